import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, describe, it } from "node:test";

import { launchBrowser, openPage, Server, smallJob, waitUntil } from "./harness.mjs";
import { saveScreenshots } from "./scenarios.mjs";

const MARKUP = '<img src=x onerror="alert(1)">';
const server = new Server();
let browser;
let page;

const visit = (path) => page.goto(`${server.url}/#${path}`);
const button = (name) => page.getByRole("button", { name, exact: true });
const link = (name) => page.getByRole("link", { name, exact: true });
const field = (path) => page.locator(`[name="${path}"]`);
const editor = () => page.getByLabel("The fit in TOML");
const legend = (text) => page.locator(".legend").getByText(text).first().waitFor();
const state = (word) => page.locator(".heading .badge", { hasText: word }).waitFor();
const shownId = () => page.url().split("/").at(-1);
const tinyFit = (more) =>
  `parameters = ["tensile_strength", "shear_strength_ratio"]\nseeds = 2\nmax_runs = 14\n${more}`;
const figuresTest = '[[tests]]\njob = "cube.toml"\nmeasured = { compressive_strength = 30 }\n';

/** `files` holds texts by name. */
async function drop(files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.locator(".drop").dispatchEvent("drop", { dataTransfer });
}

/** A run's curve as a machine would export it: in kN, and with an offset. */
async function labCurve() {
  const { id } = await server.json("jobs", smallJob("lab", "material = { tensile_strength = 3.4 }"));
  await waitUntil(async () => (await server.json(`jobs/${id}`)).state === "SUCCEEDED");
  const text = await (await server.call(`jobs/${id}/files/curve.csv`)).text();
  const [header, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const [x, y] = ["displacement_mm", "load_N"].map((name) => header.indexOf(name));
  return ["Displacement (mm),Load (kN)", ...rows.map((row) => `${Number(row[x]) + 0.02},${row[y] / 1000}`)].join("\n");
}

describe("fits in the web client", () => {
  before(async () => {
    await server.start();
    browser = await launchBrowser();
  });
  after(() => Promise.all([browser?.close(), server.dispose()]));
  beforeEach(async () => {
    page = await openPage(browser);
    await visit(`token=${server.token}`);
    await link("Fits").click();
    await link("New fit").click();
  });
  afterEach(async () => {
    await page.close();
    // The server answers a draft that has problems with 400.
    assert.deepEqual(
      page.faults.filter((fault) => !fault.includes("status of 400")),
      [],
    );
  });

  it("pairs dropped files, fits them, and starts a job with the material", async () => {
    await editor().fill(tinyFit(""));
    await field("name").fill(MARKUP);
    await drop({ "cube.toml": smallJob(MARKUP), "cube <b>1.csv": await labCurve() });
    await button("Add test").click();
    assert.match(await editor().inputValue(), /\[\[tests]]\njob = "cube.toml"\ncurve = "cube <b>1.csv"/);
    await legend("As in the file");
    await legend("Measured, as fitted");
    assert.equal(await page.locator("main img, main b").count(), 0);
    await saveScreenshots(page, "fit-new");

    await button("Start fit").click();
    await legend("Latest runs");
    await saveScreenshots(page, "fit-running");
    await state("Succeeded");
    const fit = await server.json(`fits/${shownId()}`);
    await state(fit.matches ? "Matches the data" : "Misses the data");
    assert.deepEqual(await page.getByRole("heading", { name: MARKUP }).allInnerTexts(), [MARKUP, MARKUP]);
    assert.equal(await page.locator("main img, main b").count(), 0);
    const row = await page.locator("tr", { hasText: "Tensile strength (MPa)" }).innerText();
    assert.ok(row.includes(`${Number(fit.parameters[0].value.toPrecision(4))} ± `), row);
    await page.getByRole("heading", { name: "Correlations" }).waitFor();
    await saveScreenshots(page, "fit-done");
    const [plot] = await Promise.all([page.waitForEvent("download"), button("Save SVG").first().click()]);
    assert.match(readFileSync(await plot.path(), "utf8"), />Measured, as fitted<.*>Latest runs</);
    const [file] = await Promise.all([page.waitForEvent("download"), link("material.toml").click()]);
    assert.match(readFileSync(await file.path(), "utf8"), /\[material]/);

    await button("Show the runs").click();
    await page.locator(".jobs td.name a").first().click();
    await link("Download all").waitFor();
    assert.equal(await button("Delete").count(), 0);
    await link(`fit ${fit.id}`).click();

    await link("New job with this material").click();
    await button("Start from…").click();
    await link("lab (job 1)").click();
    await waitUntil(async () => (await field("name").inputValue()) === "lab");
    await button("Run job").click();
    await state("Succeeded");
    const { spec } = await server.json(`jobs/${shownId()}`);
    assert.deepEqual([spec.preset, spec.material, spec.mix], [undefined, fit.material.material, fit.material.mix]);
  });

  it("takes a dropped fit file, asks for its job, and cancels and deletes the fit", async () => {
    await drop({ "batch.toml": tinyFit(`name = "Batch 3"\n${figuresTest}`).replaceAll("\n", "\r\n") });
    await page.getByText(/Line 6: .*cube.toml, which was not uploaded/).waitFor();
    assert.ok(await button("Start fit").isDisabled());
    // Large enough to be running still when it is cancelled.
    const buffer = Buffer.from(smallJob("Cube").replace("40, 40, 40", "150, 150, 150"));
    await page.getByLabel("Choose files").setInputFiles({ name: "cube.toml", mimeType: "text/plain", buffer });
    await button("Start fit").click();
    await button("Cancel fit").click();
    await state("Cancelled");
    await link("Fits").click();
    await link("Batch 3").waitFor();
    await saveScreenshots(page, "fit-list");
    await link("Batch 3").click();
    await button("Delete").click();
    await button("Delete for good").click();
    await link("New fit").waitFor();
    assert.ok(!(await server.json("fits")).fits?.some(({ name }) => name === "Batch 3"));
  });

  it("writes the datasheet into the text, and keeps the rest of it", async () => {
    await editor().fill("# Ours\n[datasheet]\ncube_strength = 45  # at 28 days\n");
    await field("datasheet.cube_strength").press("End");
    await page.keyboard.type(".5");
    await field("datasheet.young_modulus").pressSequentially("31 GPa");
    await field("mix.max_size").fill("-2");
    await page.locator('[name="mix.max_size"][aria-invalid=true]').waitFor();
    await field("mix.max_size").fill("");
    const expected = '# Ours\n[datasheet]\ncube_strength = 45.5  # at 28 days\nyoung_modulus = "31 GPa"';
    assert.equal((await editor().inputValue()).trim(), expected);
    await page.getByText("tensile_strength is assumed").waitFor();
  });

  it("starts from each example", async () => {
    const { fits } = await server.json("examples");
    assert.ok(fits.length > 0);
    for (const { id, toml } of fits) {
      await page.getByLabel("Start from").selectOption(id);
      await waitUntil(async () => (await editor().inputValue()) === toml);
      await page.getByText("Time on one core").waitFor();
    }
  });
});
