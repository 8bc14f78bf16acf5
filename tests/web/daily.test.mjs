// What a lab does every day: lists, studies, predictions, and a fit from its exports alone.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { root, smallJob, waitUntil } from "./harness.mjs";
import { holds, openForm, saveScreenshots, textFile, useScenarios } from "./scenarios.mjs";

async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return download.path();
}

describe("daily work", () => {
  const { server, scenario } = useScenarios({ hasWebGl: false });

  scenario("the list keeps its search and ticks, and ends many jobs at once", async ({ page, visit, button }) => {
    for (const name of ["Batch a", "Batch b", "Other"])
      await server.json("jobs", smallJob(name, "solver = { steps = 5000000 }"));
    await page.getByLabel("Search by name").fill("batch");
    await waitUntil(async () => (await page.locator("tbody tr").count()) === 2);
    await page.getByLabel("Choose all on this page").check();
    await page.getByRole("link", { name: "Batch a" }).click();
    await button("Cancel job").waitFor();
    await visit("/jobs");
    await holds(page.getByLabel("Search by name"), "batch");
    await button("Cancel 2").click();
    await waitUntil(async () => (await page.locator(".badge.cancelled").count()) === 2);
    await button("Delete 2").click();
    await button("Delete for good").click();
    await page.getByText("No job matches").waitFor();
    const { jobs } = await server.json("jobs");
    assert.deepEqual(
      jobs.map(({ name, end_time: end }) => [name, end]),
      [["Other", undefined]],
    );
    await server.json(`jobs/${jobs[0].id}/cancel`, "");
  });

  scenario("a study names its jobs, plots any gauge, and is saved whole", async ({ page, visit }) => {
    const { id } = await server.json("studies?seeds=3-4&sweep=test.ends=fixed,sliding", smallJob("Ends"));
    await visit(`/studies/${id}`);
    await page.getByText("test.ends = sliding, seed 4").waitFor();
    const archive = await downloaded(page, page.getByRole("link", { name: "Download all" }));
    const names = execFileSync("python3", ["-m", "zipfile", "-l", archive], { encoding: "utf8" });
    assert.equal(names.match(/job-\d+\/curve\.csv/g).length, 4);
    assert.match(names, /results\.csv/);
    assert.match(
      readFileSync(await downloaded(page, page.getByRole("link", { name: "Save table" })), "utf8"),
      /^point,test\.ends|^point,"test\.ends"/,
    );
    await page.getByLabel("Horizontal axis").selectOption("lateral_strain");
    await waitUntil(async () => Number(await page.locator(".plot").getAttribute("data-points")) > 100);
    await page
      .getByRole("cell", { name: /^[\d.]+ MPa ± [\d.]+ MPa$/ })
      .first()
      .waitFor();
    await saveScreenshots(page, "study");
  });

  scenario("a saved concrete is predicted from the form, and reported", async (tools) => {
    const { page, visit, button, field } = tools;
    await visit("/library");
    await page.getByLabel("Name of the concrete").fill("Deck");
    await page
      .getByLabel("Save a material file")
      .setInputFiles(textFile("deck.toml", "datasheet.compressive_strength = 40\nmix.max_size = 10"));
    await page.getByRole("region", { name: "Concretes" }).getByRole("link", { name: "New job" }).click();
    await holds(field("preset"), "deck");
    await openForm(tools, smallJob("Predicted").replace("concrete-benchmark", "deck"));
    await page.getByRole("group", { name: "The mix in use" }).getByText("330 kg/m³").waitFor();
    assert.equal(await page.locator('#sweep-keys [value="test.span"], #sweep-keys [value^="voronoi"]').count(), 0);
    await page.getByLabel("Predict a real specimen").check();
    await page.getByLabel("Runs").fill("8");
    await button("Run prediction").click();
    await page.getByText("8 succeeded").waitFor();
    await page
      .getByRole("region", { name: "Prediction" })
      .getByRole("cell", { name: /kN to [\d.]+ kN/ })
      .waitFor();
    assert.match(readFileSync(await downloaded(page, button("Report")), "utf8"), /admin\/Deck@1/);
    await saveScreenshots(page, "prediction");
  });

  scenario("exports alone lead to a fit, for each standard test", async ({ page, visit, button }) => {
    const exported = (name) => ({
      name: `${name}.csv`,
      mimeType: "text/csv",
      buffer: readFileSync(join(root, `examples/fits/${name}.csv`)),
    });
    const plain = textFile(
      "plain.csv",
      `Displacement (mm),Load (kN)\n${Array.from({ length: 40 }, (_, i) => `${i / 400},${(i * (50 - i)) / 20}`).join("\n")}`,
    );
    const tests = {
      cube: exported("cube-1"),
      cylinder: exported("cube-2"),
      "notched-beam": exported("beam-1"),
      "split-cylinder": plain,
      beam: plain,
    };
    for (const [test, file] of Object.entries(tests)) {
      await visit(`/fits/new?example=&version=${test}`);
      await page.getByText("Add your tests, or fill in the datasheet.").waitFor();
      await page.getByLabel("Choose files").setInputFiles(file);
      await page.getByLabel("Standard test").selectOption(test);
      if (test === "cube") await page.getByLabel("Side (mm)").fill("80");
      await button("Add test").click();
      await page.getByRole("group", { name: "The mix in use" }).waitFor();
      await waitUntil(() => button("Start fit").isEnabled());
      assert.match(await page.getByLabel("The fit in TOML").inputValue(), new RegExp(`job = "${test}.toml"`));
    }
    await saveScreenshots(page, "written-fit");
  });
});
