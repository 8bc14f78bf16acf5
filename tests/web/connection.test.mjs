// Outages, failures of the server, hidden tabs, and the session that all tabs share.
import assert from "node:assert/strict";
import { describe } from "node:test";

import { openPage, smallJob, waitUntil } from "./harness.mjs";
import { saveScreenshots, useScenarios } from "./scenarios.mjs";

const ENDLESS = smallJob("Endless", "solver = { steps = 1000000 }");
const LONGER_THAN_ANY_PAUSE_MS = 30_000;

/** Runs the page's timers ahead until `condition` holds. */
const hurryUntil = (page, condition) => waitUntil(() => page.clock.runFor(1000).then(condition));

describe("the connection", () => {
  const { server, scenario } = useScenarios({ hasWebGl: false });

  scenario(
    "ends each error with its outage",
    async ({ page, visit, button, field }) => {
      await visit("/new");
      await page.getByText("Time on one core").waitFor();
      await page.route("**/api/**", (route) => route.abort());
      await field("test.displacement").fill("0.25");
      await button("Run job").click();
      await waitUntil(async () => (await page.getByRole("alert").count()) === 2);
      await button("TOML").click();
      assert.match(await page.getByLabel("The job in TOML").inputValue(), /displacement = 0.25/);
      await page.unroute("**/api/**");
      await waitUntil(async () => (await page.locator("[role=alert], .offline").count()) === 0);

      await page.route("**/api/**", (route) => route.abort());
      await page.reload();
      await page.locator(".offline").waitFor();
      await page.unroute("**/api/**");
      await button("Run job").waitFor();
    },
    /net::ERR_/,
  );

  scenario(
    "gives up on a failing request or stream, until it is told to try again",
    async ({ page, visit, button }) => {
      const { id } = await server.json("jobs?threads=1", ENDLESS);
      await page.clock.install();
      for (const [path, failing, status, shown] of [
        ["/new", "**/api/validate", 500, "Time on one core"],
        ["/studies", "**/api/studies?*", 504, "No studies yet"],
        ["/fits", "**/api/fits?*", 429, "No fits yet"],
        [`/jobs/${id}`, "**/events*", 500, "Cancelled"],
      ]) {
        let tries = 0;
        await page.route(failing, (route) => route.fulfill({ status, json: { error: `failure ${++tries}` } }));
        await visit(path);
        await hurryUntil(page, () => button("Try again").isVisible());
        await page.clock.fastForward(LONGER_THAN_ANY_PAUSE_MS);
        await saveScreenshots(page, `given-up-${status}`, {});
        if (shown === "Cancelled") await server.call(`jobs/${id}/cancel`, "");
        assert.equal(tries, 4);
        await page.unroute(failing);
        await button("Try again").click();
        await page.getByText(shown, { exact: true }).waitFor();
        assert.equal(await page.locator("[role=alert], .offline").count(), 0);
      }

      await page.route("**/api/**", (route) => route.fulfill({ status: 500 }));
      await hurryUntil(page, () => button("Try again").isVisible());
      await page.unroute("**/api/**");
      await hurryUntil(page, () => button("Try again").isHidden());
    },
    /status of (500|504|429)/,
  );

  scenario("holds no stream in a tab that opens hidden, or is hidden later", async ({ page, visit, button }) => {
    await page.addInitScript(() => {
      globalThis.streams = [];
      globalThis.EventSource = class extends EventSource {
        constructor(address) {
          super(address);
          globalThis.streams.push(this);
        }
      };
      Object.defineProperty(document, "hidden", { value: true, writable: true });
    });
    const openStreams = () =>
      page.evaluate(() => globalThis.streams.filter((one) => one.readyState !== one.CLOSED).length);
    const setHidden = (...states) =>
      page.evaluate((all) => {
        for (const hidden of all) Object.assign(document, { hidden }).dispatchEvent(new Event("visibilitychange"));
      }, states);
    const { id } = await server.json("jobs?threads=1", ENDLESS);
    await visit(`/jobs/${id}`);
    await page.reload();
    await button("Cancel job").waitFor();
    assert.equal(await openStreams(), 0);
    await setHidden(false);
    await waitUntil(async () => (await openStreams()) === 1);
    await Promise.all([page.waitForResponse(`**/api/jobs/${id}`), setHidden(true, false, true)]);
    await server.call(`jobs/${id}/cancel`, "");
    assert.equal(await openStreams(), 0);
    await setHidden(false);
    await page.locator(".heading .badge", { hasText: "Cancelled" }).waitFor();
  });

  scenario(
    "follows a sign-in and a sign-out in another tab",
    async ({ page, visit, button, field }) => {
      await visit("/new");
      await field("name").fill("The admin's");
      const other = await openPage(page.context());
      await other.goto(`${server.url}/#token=${server.addUser("bea")}`);
      await page.getByText("Another tab has signed in as bea").waitFor();
      assert.equal(await page.locator(".user").innerText(), "bea");
      assert.equal(await field("name").inputValue(), "Cube in compression");

      await other.getByRole("button", { name: "Sign out" }).click();
      await button("Sign in").waitFor();
      await other.goto(`${server.url}/#token=${server.token}`);
      assert.equal(await field("name").inputValue(), "The admin's");
    },
    /status of 401/,
  );
});
