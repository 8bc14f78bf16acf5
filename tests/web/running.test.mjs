import assert from "node:assert/strict";
import { describe } from "node:test";

import { smallJob } from "./harness.mjs";
import { useScenarios } from "./scenarios.mjs";

const focused = (page) => page.evaluate(() => document.activeElement.id);

/** The options in the query of the submission that pressing `control` makes. */
async function optionsSent(page, control) {
  const [response] = await Promise.all([page.waitForResponse(/request_id/), control.click()]);
  assert.ok(response.ok());
  const query = new URL(response.url()).searchParams;
  return ["priority", "threads", "time_limit_seconds"].map((name) => query.get(name));
}

describe("priority, threads and the time limit", () => {
  const { server, scenario } = useScenarios();

  scenario("stops at a bad value, and runs a job with good ones", async ({ page, visit, button }) => {
    await visit("/new");
    await button("TOML").click();
    await page.getByLabel("The job in TOML").fill(smallJob("Endless", "solver = { steps = 1000000 }"));
    for (const [label, bad, demand, good] of [
      ["Priority", "11", /from -10 to 10/, "-3"],
      ["Threads", "1.5", /whole number/, "1"],
      ["Time limit", "2 weeks", /such as 90s/, "0.01 min"],
    ]) {
      await page.getByLabel(label).fill(bad);
      await button("Run job").click();
      await page.getByText(`Nothing was submitted: correct the field ${label}`).waitFor();
      assert.match(await page.locator(`#${await focused(page)}-note.fault`).innerText(), demand);
      await page.getByLabel(label).fill(good);
    }
    assert.deepEqual(await optionsSent(page, button("Run job")), ["-3", "1", "0.6"]);
    await page.getByText("reached its time limit of 0.6 s").first().waitFor();
    assert.deepEqual(
      (await server.json("jobs")).jobs.map(({ priority }) => priority),
      [-3],
    );
  });

  scenario(
    "shows the server's refusal at its field",
    async ({ page, visit, button }) => {
      // The form lets nothing through that this server refuses, so the request is spoilt on its way.
      await page.route(/request_id/, (route) =>
        route.continue({ url: route.request().url().replace("priority=5", "priority=50") }),
      );
      await visit("/new");
      await page.getByLabel("Priority").fill("5");
      await button("Run job").click();
      assert.match(await page.locator("#run-priority-note.fault").innerText(), /priority must be from -10 to 10/);
      assert.equal(await focused(page), "run-priority");
      await page.getByLabel("Priority").fill("4");
      assert.equal(await page.getByLabel("Priority").getAttribute("aria-invalid"), "false");
    },
    /status of 400/,
  );

  scenario("gives them to a fit", async ({ page, visit, button, field }) => {
    await visit("/fits/new");
    await field("datasheet.cube_strength").fill("45");
    await page.getByLabel("Time limit").fill("2h");
    assert.deepEqual(await optionsSent(page, button("Start fit")), [null, null, "7200"]);
    await button("Cancel fit").click();
    assert.equal(await page.evaluate(() => localStorage.length), 0, "the draft is cleared");
  });
});
