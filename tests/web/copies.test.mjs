// Copies of jobs and fits, and how the fit form reads a lab's files.
import assert from "node:assert/strict";
import { describe } from "node:test";

import { smallJob, waitUntil } from "./harness.mjs";
import { holds, saveScreenshots, textFile, useScenarios } from "./scenarios.mjs";

const BEAM = `preset = "C50/60"
material_file = "first.toml"
specimen = { shape = "box", size = [200, 40, 50], notches = [{ face = "bottom", depth = 15 }] }
test = { kind = "three-point-bending", displacement = 0.1 }`;
const CUBE = smallJob("Cube").replace("displacement", 'ends = "sliding", displacement');
const FIBRES = "fibres = [{ volume_fraction = 0.01, length = 15, diameter = 0.3, bond_stress = 4 }]";
const FIT = 'parameters = ["shear_strength_ratio"]\nseeds = 2\nmax_runs = 14\n';

/** A rise to `peak` and a fall, against a column for each of `scales`. */
function curve(heading, peak, scales = [1]) {
  const rows = Array.from({ length: 41 }, (_, i) => [
    ...scales.map((scale) => (scale * i) / 400),
    peak * Math.sin(i / 16),
  ]);
  return [heading, ...rows.map((row) => row.join(","))].join("\n");
}
const PLAIN = "Displacement (mm),Load (kN)";

function formOf(part, toml, files) {
  const body = new FormData();
  body.append(part, toml);
  for (const [name, text] of Object.entries(files)) body.append("file", new Blob([text]), name);
  return body;
}

/** Answers as for what release 0.2.0 has left. */
const asOlder = (page, pattern, strip) =>
  page.route(pattern, async (route) => route.fulfill({ json: strip(await (await route.fetch()).json()) }));

describe("copies, and a fit's files", () => {
  const { server, scenario, submittedJob } = useScenarios({ hasWebGl: false });
  const cancelled = async (collection, body) => {
    const { id } = await server.json(collection, body);
    await server.call(`${collection}/${id}/cancel`, "");
    return server.json(`${collection}/${id}`);
  };

  scenario("copies a job as it was typed, and says if it cannot", async (tools) => {
    const { page, visit, field } = tools;
    const [first, second] = [3.1, 2.2].map((value) => `[material]\ntensile_strength = ${value}`);
    const { id } = await cancelled("jobs", formOf("job", BEAM, { "first.toml": first }));
    await visit(`/jobs/${id}`);
    await page.getByRole("link", { name: "Edit a copy" }).click();
    await field("preset").selectOption("c20/25");
    await field("specimen.size[0]").fill("300");
    await page.locator("#material_file input").setInputFiles(textFile("second.toml", second));
    assert.equal(await page.getByText("An earlier release").count(), 0);
    const copy = await submittedJob(tools);
    const typed = BEAM.replace("C50/60", "C20/25").replace("200", "300").replace("first", "second");
    const { resolved } = await server.json("validate", formOf("job", typed, { "second.toml": second }));
    assert.equal(copy.spec.material.tensile_strength, 2.2);
    assert.deepEqual(copy.spec, resolved);

    await asOlder(page, `**/api/jobs/${id}`, (job) => ({ ...job, given: undefined }));
    await visit(`/new?job=${id}`);
    await field("name").fill("Older");
    await page.reload();
    await page.getByText("An earlier release ran this job").waitFor();
    assert.equal(await field("material.tensile_strength").inputValue(), "3.1");
    await page.getByText("A value under Material overrides the datasheet.").waitFor();
    await tools.button("Use the datasheet alone").click();
    assert.equal(await field("material.tensile_strength").inputValue(), "");
  });

  scenario("starts a job from a fit's test with its fibres, and copies the fit", async (tools) => {
    const { page, visit, button, field } = tools;
    const text = `name = "Batch"\n${FIT}[[tests]]\njob = "cube.toml"\ncurve = "lab.csv"\n`;
    const fit = await cancelled(
      "fits",
      formOf("fit", text, { "cube.toml": CUBE + FIBRES, "lab.csv": curve(PLAIN, 50) }),
    );
    await visit(`/new?fit=${fit.id}`);
    const { spec } = await submittedJob(tools);
    assert.deepEqual([spec.test.ends, spec.specimen.size], ["ENDS_SLIDING", [40, 40, 40]]);
    assert.deepEqual([spec.fibres, spec.material], [fit.material.fibres, fit.material.material]);
    await visit(`/new?example=splitting&fit=${fit.id}`);
    await holds(field("fibres[0].length"), "15");

    await visit(`/fits/${fit.id}`);
    await page.getByRole("link", { name: "Edit a copy" }).click();
    await field("name").fill("Again");
    await page.getByText("Time on one core").waitFor();
    await saveScreenshots(page, "fit-copy");
    await button("Start fit").click();
    await button("Cancel fit").click();
    const copy = await server.json(`fits/${page.url().split("/").at(-1)}`);
    assert.deepEqual(copy.given, { ...fit.given, name: "Again" });
    assert.deepEqual(copy.tests[0].measured, fit.tests[0].measured);

    await asOlder(page, `**/api/fits/${fit.id}`, (old) => ({ ...old, given: undefined, tests: [{ name: "Cube" }] }));
    await visit(`/fits/new?fit=${fit.id}`);
    await page.getByText("did not keep its fit file").waitFor();
    await visit(`/new?fit=${fit.id}`);
    await page.getByText("did not keep its jobs").waitFor();
  });

  scenario(
    "ticks no curve by a guess, keeps two of one name, and names a faulty file",
    async ({ page, visit, button }) => {
      const add = (...files) => page.getByLabel("Choose files").setInputFiles(files);
      const editor = page.getByLabel("The fit in TOML");
      await visit("/fits/new");
      await add(textFile("cube.toml", CUBE.replace("40]", "-4]")), textFile("cube.csv", curve(PLAIN, 50)));
      await add(textFile("cube.csv", curve(PLAIN, 52)));
      await page.getByText("the new one is kept as cube (2).csv").waitFor();
      assert.equal(await page.getByRole("checkbox", { checked: true }).count(), 0);
      for (const box of await page.getByRole("checkbox").all()) await box.check();
      await button("Add test").click();
      await page.getByRole("button", { name: /^cube.toml: specimen.size/ }).waitFor();
      assert.match(await page.locator(".attached [aria-invalid=true]").innerText(), /^cube.toml/);
      await add(textFile("cube.toml", CUBE));
      await saveScreenshots(page, "fit-namesakes");
      const planned = page.waitForResponse((answer) => answer.url().endsWith("validate-fit") && answer.ok());
      await button("Replace cube.toml").click();
      const { tests } = await (await planned).json();
      assert.deepEqual(
        tests[0].raw.map(({ y }) => Math.round(Math.max(...y) / 1000)),
        [50, 52],
      );

      await editor.fill('[[tests]]\njob = "cube.toml"\ncurve = ["a/cube.csv", "b/cube.csv"]');
      await page.getByText(/names b\/cube.csv, but the uploaded cube.csv already stands for a\/cube.csv/).waitFor();

      await add(textFile("other.toml", "[datasheet]"));
      await button("Undo").click();
      assert.match(await editor.inputValue(), /b\/cube.csv/);
    },
    /status of 400/,
  );

  scenario(
    "offers the columns that could be the gauge, and takes a unit",
    async ({ page, visit, field }) => {
      const gauge =
        'gauges = [{ name = "middle", kind = "extension", from = [20, 0, 10], to = [20, 0, 30], factor = -1 }]';
      const job = CUBE.replace("displacement", `${gauge}, displacement`);
      const text = `${FIT}[[tests]] # ours\njob = "cube.toml"\ncurve = [\n  "lab.csv",\n]\nx = "middle"\n`;
      const table = curve("Travel (mm),A 17 (mm),B 4 (mm),Load (kN)", 50, [7, 0.5, 0.3]);
      const files = [textFile("fit.toml", text), textFile("cube.toml", job), textFile("lab.csv", table)];
      const plans = [];
      page.on("response", (answer) => answer.url().endsWith("validate-fit") && answer.ok() && plans.push(answer));
      const lastReading = async (count) => {
        await waitUntil(() => plans.length === count);
        return (await plans.at(-1).json()).tests[0].raw[0].x.at(-1);
      };
      await visit("/fits/new");
      await page.getByLabel("Choose files").setInputFiles(files);
      const choice = page.getByRole("group", { name: "Choose a reading" }).getByRole("button", { name: /B 4/ }).first();
      await choice.waitFor();
      assert.match(await page.locator(".attached [aria-invalid=true]").innerText(), /^lab.csv/);
      await saveScreenshots(page, "fit-rivals");
      await choice.click();
      assert.ok(Math.abs((await lastReading(1)) - 0.03) < 1e-6);
      assert.equal(await field("tests[0].x_column").inputValue(), "B 4 (mm)");
      await field("tests[0].x_unit").fill("cm");
      assert.ok(Math.abs((await lastReading(2)) - 0.3) < 1e-5);
      assert.ok((await page.getByLabel("The fit in TOML").inputValue()).startsWith(text));
    },
    /status of 400/,
  );
});
