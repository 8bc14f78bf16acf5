// Starts a real server on loopback, and Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const clientPackage = createRequire(join(root, "client/web/package.json"));
const binaries = process.env.LDPM_BIN ?? join(root, "build/bin");
// Only a test that has already failed waits this long.
const PATIENCE_MS = Number(process.env.LDPM_PATIENCE ?? 60) * 1000;

/** It keeps its address and data over restarts. */
export class Server {
  folder = mkdtempSync(join(tmpdir(), "ldpm-web-"));
  url = "http://127.0.0.1:0";

  async start() {
    const flags = ["--data", join(this.folder, "data"), "--listen", "127.0.0.1:0", "--http", new URL(this.url).host];
    // One core for the solver leaves the other to the browser.
    this.process = spawn(join(binaries, "ldpm-server"), [...flags, "--cores", "1"]);
    let log = "";
    this.process.stderr.on("data", (text) => (log += text));
    for await (const line of createInterface(this.process.stdout)) {
      if (line.startsWith("listening on ")) this.address = line.slice("listening on ".length);
      if (!line.startsWith("web on ")) continue;
      this.url = line.slice("web on ".length);
      this.token = readFileSync(join(this.folder, "data/admin.token"), "utf8").trim();
      return this;
    }
    assert.fail(`the server did not start: ${log}`);
  }

  async stop() {
    if (this.process.kill()) await once(this.process, "exit");
  }

  async dispose() {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }

  /** Returns the user's token. */
  addUser(name) {
    const options = {
      env: { ...process.env, LDPM_SERVER: this.address, LDPM_TOKEN: this.token },
      encoding: "utf8",
      stdio: "pipe",
    };
    return execFileSync(join(binaries, "ldpm"), ["user", "add", name], options).trim();
  }

  async call(path, body) {
    const headers = { Authorization: `Bearer ${this.token}` };
    const response = await fetch(`${this.url}/api/${path}`, {
      method: body === undefined ? "GET" : "POST",
      headers,
      body,
    });
    assert.ok(response.ok, await response.clone().text());
    return response;
  }

  async json(path, body) {
    return (await this.call(path, body)).json();
  }
}

export function launchBrowser({ hasWebGl = true } = {}) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "chromium is not on PATH; run deploy/install-packages.sh test");
  // WebGL is drawn in software, so that no GPU is needed.
  const graphics = hasWebGl ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] : ["--disable-3d-apis"];
  const args = ["--disable-quic", "--disable-sync", ...graphics];
  return clientPackage("playwright-core").chromium.launch({ executablePath, args });
}

/** `page.faults` collects script errors, console errors (which include breaches of the policy) and pop-ups. */
export async function openPage(browser, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.stack));
  page.on("dialog", (dialog) => page.faults.push(`dialog: ${dialog.message()}`));
  page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
  return page;
}

export const smallJob = (name, more = "") => `name = ${JSON.stringify(name)}
preset = "concrete-benchmark"
specimen = { shape = "box", size = [40, 40, 40] }
test = { kind = "compression", displacement = 0.3 }
${more}`;

/** Returns the first true value of condition(). */
export async function waitUntil(condition) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const value = await condition();
    if (value) return value;
    assert.ok(Date.now() < deadline, `gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
