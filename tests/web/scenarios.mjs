// What the test files of single features share.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, it } from "node:test";

import { launchBrowser, openPage, Server, waitUntil } from "./harness.mjs";

/** Saves NAME-light.png and NAME-dark.png in the folder LDPM_SCREENSHOTS, if that is set. */
export async function saveScreenshots(page, name, options = { fullPage: true }) {
  const folder = process.env.LDPM_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`), ...options });
  }
}

export const textFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
export const holds = (input, text) => waitUntil(async () => (await input.inputValue()) === text);

/** Opens the job form with this text in it. */
export async function openForm({ page, visit, button }, toml) {
  await visit("/new");
  await button("TOML").click();
  await page.getByLabel("The job in TOML").fill(toml);
  await button("Form").click();
}

/**
 * Gives the enclosing `describe` a server and a browser. Each `scenario` has a signed-in page with storage of its own,
 * whose console may hold no error but the `expected` one. Without WebGL, the form opens much sooner.
 */
export function useScenarios({ hasWebGl = true } = {}) {
  const server = new Server();
  let browser;
  before(async () => {
    [browser] = await Promise.all([launchBrowser({ hasWebGl }), server.start()]);
  });
  after(() => Promise.all([browser?.close(), server.dispose()]));

  const scenario = (name, body, expected) =>
    it(name, async () => {
      const context = await browser.newContext({ viewport: { width: 1280, height: 900 } });
      const page = await openPage(context);
      const visit = (path) => page.goto(`${server.url}/#${path}`);
      const button = (label) => page.getByRole("button", { name: label, exact: true });
      const field = (path) => page.locator(`[name="${path}"]`);
      try {
        await visit(`token=${server.token}`);
        await button("Sign out").waitFor();
        await body({ page, visit, button, field });
        assert.deepEqual(
          page.faults.filter((fault) => !expected?.test(fault) && (hasWebGl || !fault.includes("WebGL"))),
          [],
        );
      } finally {
        await context.close();
      }
    });

  const finishedJob = async (toml) => {
    const { id } = await server.json("jobs", toml);
    await waitUntil(async () => (await server.json(`jobs/${id}`)).state === "SUCCEEDED");
    return id;
  };
  /** Presses "Run job", and returns the job as the server has taken it. It is cancelled. */
  const submittedJob = async ({ page, button }) => {
    await button("Run job").click();
    await page.waitForURL(/jobs\/\d+$/);
    const path = `jobs/${page.url().split("/").at(-1)}`;
    await server.call(`${path}/cancel`, "");
    return server.json(path);
  };
  const inputOf = async (job, name) =>
    (await server.call(`jobs/${job.id}/files/inputs/${encodeURIComponent(name)}`)).text();
  return { server, scenario, finishedJob, submittedJob, inputOf };
}
