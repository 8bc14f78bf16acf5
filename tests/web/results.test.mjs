// What the pages of jobs, studies and Compare say about their figures and curves.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { smallJob, waitUntil } from "./harness.mjs";
import { saveScreenshots, textFile, useScenarios } from "./scenarios.mjs";

const SHORT = smallJob("Short").replace("0.3", "0.005");

/** The last point of the plot, as Save CSV writes it. */
async function lastPoint({ page, button }) {
  const [file] = await Promise.all([page.waitForEvent("download"), button("Save CSV").click()]);
  const line = readFileSync(await file.path(), "utf8")
    .trim()
    .split("\r\n")
    .at(-1);
  return line
    .split(",")
    .slice(1)
    .map((cell) => Number(Number(cell).toPrecision(6)));
}

describe("results", () => {
  const { server, scenario, finishedJob } = useScenarios({ hasWebGl: false });

  scenario("shows no strength for runs that never peaked, and shows their warnings", async ({ page, visit }) => {
    const study = await server.json("studies?seeds=1-2", SHORT);
    const ids = study.points[0].members.map(({ job_id }) => job_id);
    const warning = page.getByRole("note").getByText(new RegExp(`jobs ${ids.join(", ")}: no peak was passed`, "i"));
    await visit(`/studies/${study.id}`);
    await warning.waitFor();
    const table = page.getByRole("region", { name: "Means and standard deviations" });
    const column = (await table.locator("th").allInnerTexts()).indexOf("Compressive strength");
    assert.equal(await table.locator("td").nth(column).innerText(), "no peak in 2 of 2");
    await saveScreenshots(page, "study-warnings");

    await visit(`/compare?studies=${study.id}&jobs=${ids[0]}`);
    await warning.waitFor();
    await page.getByText(`Short (job ${ids[0]}): no peak was passed`).waitFor();
    await page.getByLabel("Vertical axis").selectOption("kinetic_energy_Nmm");
    await page.getByText(`Short (study ${study.id}) is not drawn: it has no "Kinetic energy".`).waitFor();

    await visit(`/jobs/${ids[0]}`);
    assert.match(await page.locator(".gauge", { hasText: "Peak load" }).innerText(), /kN so far/);
    assert.equal(await page.getByText("Compressive strength").count(), 0);
    assert.ok((await server.json(`jobs/${ids[0]}/files/summary.json`)).compressive_strength_MPa > 0);
  });

  scenario("shows a broken bar", async ({ page, visit }) => {
    const id = await finishedJob(`preset = "concrete-benchmark"
specimen = { shape = "box", size = [40, 40, 40] }
bars = [{ points = [[20, 20, 0], [20, 20, 40]], diameter = 2, yield_stress = 500, rupture_strain = 0.01 }]
test = { kind = "tension", displacement = 1 }`);
    await visit(`/jobs/${id}`);
    assert.equal(await page.locator(".gauge.fault", { hasText: "Broken bars" }).locator("b").innerText(), "1");
    await saveScreenshots(page, "broken-bar", {});
  });

  scenario(
    "turns a measured load into a stress only with an area",
    async (tools) => {
      const { page, visit } = tools;
      const path = join(server.folder, "lab.csv");
      writeFileSync(path, "Displacement (mm),Load (kN)\n0,0\n0.1,20\n0.3,45\n");
      await visit("/compare");
      await page.getByLabel("Add a CSV").setInputFiles(path);
      await page.getByText("3 of 3 rows plotted").waitFor();
      writeFileSync(path, "changed");
      await visit("/jobs");
      await page.getByText("Cores in use").waitFor();
      await visit("/compare");
      await page.getByLabel("Vertical axis").selectOption("stress_MPa");
      await page.getByText(/lab.csv is not drawn: give the loaded area/).waitFor();
      await page.getByLabel("Column for Stress (MPa)").selectOption({ label: "Load (kN)" });
      await page
        .getByRole("alert")
        .getByText(/is in kN, so it is no stress/)
        .waitFor();
      await page.getByText("0 of 3 rows plotted").waitFor();
      await saveScreenshots(page, "compare-area");

      await page.getByLabel("Loaded area").fill("2500");
      await page.getByLabel("Gauge length").fill("100");
      assert.deepEqual(await lastPoint(tools), [0.003, 18]);
    },
    /status of 400/,
  );

  scenario("asks which of two columns is meant, and takes a unit", async (tools) => {
    const { page, visit, button } = tools;
    const text = "Displacement 1 (mm),Displacement 2 (mm),Load (kN)\n0,0,0\n1,0.1,20\n3,0.2,45\n";
    await visit("/compare");
    await page.getByLabel("Add a CSV").setInputFiles(textFile("two.csv", text));
    await page.getByText("two.csv is not drawn: choose its column for Displacement (mm)").waitFor();
    await saveScreenshots(page, "compare-rivals");
    await button("Displacement 2 (mm) (column 2)").click();
    assert.deepEqual(await lastPoint(tools), [0.2, 45000]);
    await page.getByLabel("Unit for Load (N)").fill("N");
    await page.keyboard.press("Enter");
    await waitUntil(async () => (await page.getByLabel("Factor for Load (N)").inputValue()) === "1");
    assert.deepEqual(await lastPoint(tools), [0.2, 45]);
  });
});
