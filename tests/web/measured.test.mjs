import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { clientPackage, root } from "./harness.mjs";

const contents = 'export * from "./compare/readTable"; export * from "./compare/overlay"; export * from "./ui/files";';
const stdin = { contents, resolveDir: join(root, "client/web/src") };
const [bundle] = clientPackage("esbuild").buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles;
const { decodeText, overlayTrace, readTable } = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);

function curveIn(content) {
  const table = readTable(decodeText(Buffer.from(content)), "lab.csv");
  const { x, y } = overlayTrace({ table, chosen: {} }, { x: "displacement_mm", y: "load_N" });
  return { x, y };
}

const clean = "displacement_mm,load_N\n0,0\n0.25,1500.5\n0.125,-20\n";
const forms = {
  clean,
  "a BOM and CRLF": `\ufeff${clean.replaceAll("\n", "\r\n")}`,
  "CR and blank lines": clean.replaceAll("\n", "\r\r"),
  "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
  "big-endian UTF-16 without a BOM": Buffer.from(clean, "utf16le").swap16(),
  "Windows-1252 and micrometres": Buffer.from("Weg (µm);Kraft (N)\n0;0\n250;1500,5\n125;-20\n", "latin1"),
  "a title, a footer and decimal commas": "Probe 7, 2024\nHöhe;100\n\nWeg;Kraft\n0;0\n0,25;1.500,5\n0,125;-20\nEnde;\n",
  "quoted decimal commas": 'displacement,load\n"0","0"\n"0,25","1500,5"\n"0,125","-20"\n',
  "quoted thousands": 'displacement,load\n0,0\n0.25,"1,500.5"\n0.125,-20\n',
  "tabs, a row of units and other columns":
    "Time\tLoad\tExtension\n(s)\t(kN)\t(mm)\n0\t0\t0\n1\t1.5005\t0.25\n2\t-0.02\t0.125\n",
  "spaces and no heading": " 0  0\n 2.5e-1  1500.5\n 0.125  -20\n",
  "spaces and decimal commas": "0,0 0,0\n0,25 1500,5\n0,125 -20,0\n",
  "a negative in brackets": clean.replace("-20", "(20)"),
  "trailing delimiters": clean.replaceAll("\n", ",,\n"),
};
for (const [name, content] of Object.entries(forms)) {
  test(`reads a measured curve: ${name}`, () =>
    assert.deepEqual(curveIn(content), { x: [0, 0.25, 0.125], y: [0, 1500.5, -20] }));
}

test("refuses a file without two columns of numbers", () => {
  for (const content of ["", "load\n1\n2\n", "a,b\nc,d\n"])
    assert.throws(() => curveIn(content), /lab.csv has no two columns/);
});
