// Nothing that is typed or chosen in the job form is lost or misread.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { root, smallJob } from "./harness.mjs";
import { openForm, saveScreenshots, textFile, useScenarios } from "./scenarios.mjs";

const SIEVE = readFileSync(join(root, "examples/sieve-curve.csv"), "utf8");
const chooser = (page, path) => page.locator(`[id="${path}"] input`);

describe("typing a job", () => {
  const { server, scenario, submittedJob, inputOf } = useScenarios({ hasWebGl: false });

  scenario("brings a just-typed and a mistyped value into the text", async ({ page, visit, button, field }) => {
    const editor = page.getByLabel("The job in TOML");
    await visit("/new");
    await page.getByText("Time on one core").waitFor();
    await field("test.displacement").fill("0.123");
    await button("TOML").click();
    assert.match(await editor.inputValue(), /displacement = 0.123/);

    await button("Form").click();
    await field("material.tensile_strength").fill("3.5 MPaa");
    await field("specimen.size[1]").fill("5o");
    await button("TOML").click();
    const text = await editor.inputValue();
    assert.match(text, /size = \[\d+, "5o", \d+][^]*tensile_strength = "3.5 MPaa"/);
    await editor.fill(text.replace("MPaa", "MPa").replace('"5o"', "50"));
    await button("Form").click();
    assert.equal(await field("material.tensile_strength").inputValue(), "3.5");
    assert.equal(await field("specimen.size[1]").inputValue(), "50");
    assert.equal(await field("test.displacement").inputValue(), "0.123");
  });

  scenario("keeps bars and notches through another preset and shape, and does not run them there", async (tools) => {
    const { page, button, field } = tools;
    const bar = "bars = [{ points = [[5, 20, 20], [35, 20, 20]], diameter = 6, yield_stress = 500 }]";
    await openForm(tools, smallJob("Kept", bar).replace("40] }", '40], notches = [{ face = "left", depth = 8 }] }'));
    await field("specimen.shape").selectOption({ label: "cylinder" });
    await field("preset").selectOption("voronoi-concrete");
    await page.getByText(/Set aside.*bars.*specimen.size/).waitFor();
    await saveScreenshots(page, "set-aside");
    await button("TOML").click();
    const editor = page.getByLabel("The job in TOML");
    assert.doesNotMatch(await editor.inputValue(), /bars|size/);
    await editor.fill((await editor.inputValue()).replace("Kept", "Still kept"));
    await page.reload();
    await button("Form").click();
    await field("specimen.shape").selectOption({ label: "box" });
    await field("preset").selectOption("concrete-benchmark");
    const { spec } = await submittedJob(tools);
    assert.deepEqual(
      [spec.name, spec.specimen.size, spec.specimen.notches[0].depth, spec.bars[0].points],
      ["Still kept", [40, 40, 40], 8, [5, 20, 20, 35, 20, 20]],
    );
  });

  scenario("runs nothing on Enter, and takes no decimal comma for two numbers", async (tools) => {
    const { page, button, field } = tools;
    const count = async () => (await server.json("jobs")).jobs?.length ?? 0;
    const before = await count();
    await openForm(tools, smallJob("Lists").replace("0.3 }", "0.3, history = [1] }"));
    await page.getByText("Time on one core").waitFor();
    await field("name").press("Enter");
    await page.getByLabel("Priority").press("Enter");
    for (const [typed, doubtful] of [
      ["0,5", "0,5"],
      ["1; 0,25; 2", "0,25"],
      ["1,000,000", "1,000,000"],
    ]) {
      await field("test.history").fill(typed);
      await page
        .locator('[id="test.history-note"]')
        .getByText(`"${doubtful}", which may be one number or two`)
        .waitFor();
    }
    await field("test.history").fill("0.5,1.5, 1,0,2");
    await button("Add sweep").click();
    await page.getByLabel("Key of sweep 1").fill("material.tensile_strength");
    await page.getByLabel("Values of sweep 1").fill("3,5");
    await button("Run study").click();
    await page.getByText("correct the values of sweep 1").waitFor();
    assert.equal(await count(), before);
    await button("Remove").click();
    assert.deepEqual((await submittedJob(tools)).spec.test.history, [0.5, 1.5, 1, 0, 2]);
  });

  scenario("cannot run the last start while the next one loads", async (tools) => {
    const { page, visit, button } = tools;
    await visit("/new?example=gone");
    await page.getByText('There is no example "gone"').waitFor();
    await visit("/new?example=splitting");
    await page.getByText("Results on disk").waitFor();
    const held = new Promise((resolve) => void page.route("**/examples/*/files/*", resolve));
    await visit("/new?example=sieve-curve");
    const route = await held;
    assert.equal(await button("Run job").count(), 0);
    await route.continue();
    assert.equal((await submittedJob(tools)).spec.mix.sieve_file, "sieve-curve.csv");
  });

  scenario("names and marks a faulty file, and keeps two of one name and one that changes on disk", async (tools) => {
    const { page, button } = tools;
    await openForm(tools, smallJob("Files", 'mix = { sieve_file = "none.csv" }').replaceAll("40", "70"));
    const twoGradings = "Sieve (mm),Passing A (%),Passing B (%)\n16,100,100\n8,70,61\n4,45,35\n2,30,20\n";
    await chooser(page, "mix.sieve_file").setInputFiles(textFile("two.csv", twoGradings));
    await page.getByRole("group", { name: "Choose a reading" }).getByText("Passing B").click();
    await page.locator(".grading").getByText("61%").waitFor();
    await tools.field("mix.sieve_column").fill("");

    const path = join(server.folder, "data.txt");
    writeFileSync(path, SIEVE);
    await chooser(page, "mix.sieve_file").setInputFiles(path);
    await page.locator(".grading").getByText("86.5%").waitFor();
    writeFileSync(path, "changed");

    await chooser(page, "material_file").setInputFiles(textFile("m.toml", "[material]\n\ntensile_strenght = 3"));
    await page.getByRole("button", { name: /^m.toml, line 3: .*tensile_strenght/ }).click();
    assert.equal(await page.locator(".upload[aria-invalid=true]:focus").getAttribute("id"), "material_file");
    await saveScreenshots(page, "faulty-file");
    await button("TOML").click();
    const lines = (await page.getByLabel("The job in TOML").inputValue()).split("\n");
    assert.match(lines[(await page.locator(".editor .fault").innerText()) - 1], /^material_file/);
    await button("Form").click();

    const material = "[material]\ntensile_strength = 3.21";
    await chooser(page, "material_file").setInputFiles(textFile("data.txt", material));
    const job = await submittedJob(tools);
    assert.equal(job.spec.material.tensile_strength, 3.21);
    assert.deepEqual([await inputOf(job, "data.txt"), await inputOf(job, "data (2).txt")], [SIEVE, material]);
  });
});
