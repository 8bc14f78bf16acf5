// Bundles the client into the folder given as the argument.
import { cpSync } from "node:fs";

import { build } from "esbuild";

const outdir = process.argv[2] ?? "../../build/share/ldpm/web";
await build({
  entryPoints: { app: "src/main.tsx" },
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
});
cpSync("static", outdir, { recursive: true });
