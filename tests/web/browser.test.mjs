import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { launchBrowser, openPage, root, Server, smallJob, waitUntil } from "./harness.mjs";

const server = new Server();
let browser;
let page;

const visit = (path) => page.goto(`${server.url}/#${path}`);
const button = (name) => page.getByRole("button", { name, exact: true });
const field = (path) => page.locator(`[name="${path}"]`);
const state = (word) => page.locator(".heading .badge", { hasText: word }).waitFor();
const points = async () => Number(await page.locator(".plot").first().getAttribute("data-points"));
const shownId = () => page.url().split("/").at(-1);
const curveRows = async (id) =>
  (await (await server.call(`jobs/${id}/files/curve.csv`)).text()).trim().split("\n").slice(1);

async function download(control) {
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await file.path());
}

async function finishedJob(name) {
  const { id } = await server.json("jobs", smallJob(name));
  await waitUntil(async () => (await server.json(`jobs/${id}`)).state === "SUCCEEDED");
  return id;
}

async function startSmallForm() {
  await visit("/new");
  for (const axis of [0, 1, 2]) await field(`specimen.size[${axis}]`).fill("4 cm");
  await field("test.displacement").fill("0.3");
}

/** A test in a signed-in page of its own, whose console may hold no error but the `expected` one. */
function scenario(name, body, expected) {
  it(name, async () => {
    page = await openPage(browser);
    try {
      await visit(`token=${server.token}`);
      await button("Sign out").waitFor();
      await body();
      assert.deepEqual(
        page.faults.filter((fault) => !expected?.test(fault)),
        [],
      );
    } finally {
      await page.close();
    }
  });
}

describe("the web client", () => {
  before(async () => {
    [browser] = await Promise.all([launchBrowser(), server.start()]);
  });
  after(() => Promise.all([browser?.close(), server.dispose()]));

  scenario(
    "signs in by link and by keyboard, and keeps the token from scripts",
    async () => {
      assert.ok(!page.url().includes(server.token));
      await button("Sign out").click();
      await page.getByLabel("Token").fill("wrong");
      await page.keyboard.press("Enter");
      await page.getByText("unknown or has been revoked").waitFor();
      await page.getByLabel("Token").fill(` ${server.token} `);
      await page.keyboard.press("Enter");
      await page.getByText("No jobs yet").waitFor();
      assert.equal(await page.evaluate(() => document.cookie + localStorage.length + sessionStorage.length), "00");
    },
    /401/,
  );

  scenario("says on every page that the disk is full, until it is not", async () => {
    const notice = page.getByText("disk is full");
    await page.route("**/api/load", (route) => route.fulfill({ json: { cores: 1, disk_full: true } }));
    await visit("/new");
    await notice.waitFor();
    await page.unroute("**/api/load");
    await notice.waitFor({ state: "detached" });
  });

  scenario("submits from the form, and shows results and cracks", async () => {
    await startSmallForm();
    await field("specimen.size[2]").fill("-3");
    await page.locator('[name="specimen.size[2]"][aria-invalid=true]').waitFor();
    assert.match(await page.locator('[id="specimen.size-note"]').innerText(), /above 0/);
    await field("specimen.size[2]").fill("40");
    await button("Add notch").click();
    await field("specimen.notches[0].face").selectOption({ label: "left" });
    await field("specimen.notches[0].depth").fill("8");
    await field("material.tensile_strength").fill("3.5");
    await button("Run job").click();
    await state("Succeeded");

    const { spec } = await server.json(`jobs/${shownId()}`);
    assert.deepEqual(
      [spec.specimen.size, spec.specimen.notches[0].depth, spec.material.tensile_strength],
      [[40, 40, 40], 8, 3.5],
    );
    const summary = JSON.parse(await download(page.getByRole("link", { name: "summary.json" })));
    const shown = await page.locator(".gauge", { hasText: "Compressive strength" }).locator("b").innerText();
    assert.equal(shown, `${Number(summary.compressive_strength_MPa.toPrecision(4))} MPa`);

    const canvas = page.locator("canvas[data-facets-drawn]");
    await waitUntil(async () => Number(await canvas.getAttribute("data-facets-drawn")) > 100);
    const cracked = await canvas.screenshot();
    await page.getByRole("slider", { name: "Threshold" }).fill("100");
    await waitUntil(async () => !cracked.equals(await canvas.screenshot()));

    await page.getByRole("link", { name: "Edit a copy" }).click();
    assert.equal(await field("material.tensile_strength").inputValue(), "3.5");
    assert.equal(await field("material.normal_modulus").inputValue(), "", "the preset's values stay the preset's");
  });

  scenario("adds a region, fibres and a bar in the form, and draws them", async () => {
    await startSmallForm();
    await button("Add region").click();
    for (const [index, value] of [0, 0, 20, 40, 40, 40].entries())
      await field(`regions[0].box[${index}]`).fill(String(value));
    await field("regions[0].material.tensile_strength").fill("2.5");
    await button("Add fibres").click();
    for (const [key, value] of Object.entries({
      volume_fraction: "1%",
      length: "15",
      diameter: "0.3",
      bond_stress: "4",
    }))
      await field(`fibres[0].${key}`).fill(value);
    await button("Add bar").click();
    for (const [index, value] of [20, 20, 0, 20, 20, 40].entries())
      await field(`bars[0].points[${index}]`).fill(String(value));
    for (const [key, value] of Object.entries({ diameter: "6", yield_stress: "500" }))
      await field(`bars[0].${key}`).fill(value);
    await button("Run job").click();
    await state("Succeeded");

    for (const legend of ["Region", "Bar stress (MPa)", "Fibre stress (MPa)"])
      await page.locator(".viewer-legend", { hasText: legend }).waitFor();
    const canvas = page.locator("canvas[data-facets-drawn]");
    const tinted = await canvas.screenshot();
    await page.getByLabel("Surface").selectOption("Plain");
    await waitUntil(async () => !tinted.equals(await canvas.screenshot()));
  });

  scenario("dashes the part of a curve that depends on the pace", async () => {
    const bar = `preset = "concrete-benchmark"
material.characteristic_length = 60
specimen = { shape = "box", size = [30, 30, 500] }
test = { kind = "tension", displacement = 0.06 }`;
    await page.addInitScript(() => {
      const context = globalThis.CanvasRenderingContext2D.prototype;
      const stroke = context.stroke;
      context.stroke = function (...path) {
        if (this.getLineDash().length > 0) globalThis.dashed = true;
        stroke.apply(this, path);
      };
    });
    await visit(`/jobs/${(await server.json("jobs", bar)).id}`);
    await page.reload();
    await page.getByText("The dashed part depends on the pace of loading.").waitFor();
    await page.getByRole("note").getByText("the specimen collapses").waitFor();
    await waitUntil(() => page.evaluate(() => globalThis.dashed));
  });

  scenario("offers only the keys that apply, and drops those that no longer do", async () => {
    const table = (name) => page.getByRole("region", { name, exact: true });
    await startSmallForm();
    await field("mix.max_size").fill("10");
    assert.equal(await table("Voronoi").count(), 0);
    assert.equal(await field("specimen.diameter").count(), 0);

    await field("solver.accuracy").waitFor();
    await field("solver.mode").selectOption({ label: "dynamic" });
    await field("solver.accuracy").waitFor({ state: "detached" });

    await field("preset").selectOption("voronoi-concrete");
    await table("Voronoi").waitFor();
    assert.equal(await table("Mix").count(), 0);
    assert.equal(await field("solver.mode").count(), 0);
    await field("solver.accuracy").waitFor();
    await page.locator('[name="voronoi.min_distance"][placeholder="10"]').waitFor();
  });

  scenario("shows a key that does not apply if the text gives it, with its fault", async () => {
    await visit("/new");
    await button("TOML").click();
    await page.getByLabel("The job in TOML").fill(smallJob("Stray", "voronoi = { min_distance = 5 }"));
    await button("Form").click();
    await page.locator('[name="voronoi.min_distance"][aria-invalid=true]').waitFor();
  });

  scenario("keeps the form and the text in step", async () => {
    await startSmallForm();
    await page.getByText("Time on one core").waitFor();
    await button("TOML").click();
    const editor = page.getByLabel("The job in TOML");
    await waitUntil(async () => /size = \[ ?40(\.0)?, 40(\.0)?, 40/.test(await editor.inputValue()));
    await editor.fill(smallJob("Typed", "sead = 2"));
    await page.getByRole("button", { name: /Line 5.*sead/ }).waitFor();
    await editor.fill(smallJob("Typed", "seed = 7"));
    await button("Form").click();
    assert.equal(await field("seed").inputValue(), "7");
  });

  scenario("uploads a file, and carries it into a copy of the job", async () => {
    await visit("/new?example=sieve-curve");
    for (const axis of [0, 1, 2]) await field(`specimen.size[${axis}]`).fill("70");
    const buffer = readFileSync(join(root, "examples/sieve-curve.csv"));
    await page
      .getByRole("region", { name: "Mix" })
      .getByLabel("Choose a file")
      .setInputFiles({ name: "my sieve.csv", mimeType: "text/csv", buffer });
    await button("Run job").click();
    await state("Succeeded");
    await page.getByRole("link", { name: "Edit a copy" }).click();
    await button("Run job").click();
    assert.deepEqual(await download(page.getByRole("link", { name: "inputs/my sieve.csv" })), buffer);
  });

  scenario("uploads the wanted files of a folder", async () => {
    const { id } = await server.json("jobs", smallJob("Mesh", "output = { mesh_only = true }"));
    await waitUntil(async () => (await server.json(`jobs/${id}`)).state === "SUCCEEDED");
    const folder = join(server.folder, "cube");
    const names = ["mesh-data-particles.dat", "mesh-data-tets.dat", "mesh.cwPar"];
    mkdirSync(folder);
    for (const name of [...names, "summary.json"])
      writeFileSync(join(folder, name), await (await server.call(`jobs/${id}/files/${name}`)).text());
    await visit("/new");
    await button("TOML").click();
    await page.getByLabel("The job in TOML").fill(smallJob("Imported"));
    await button("Form").click();
    await field("specimen.shape").selectOption({ label: "imported" });
    await page.getByLabel("Choose a folder").setInputFiles(folder);
    await button("Run job").click();
    await state("Succeeded");
    const { files } = await server.json(`jobs/${shownId()}/files`);
    assert.deepEqual(
      files
        .map(({ name }) => name)
        .filter((name) => name.startsWith("inputs/"))
        .sort(),
      names.map((name) => `inputs/cube/${name}`),
    );
  });

  scenario(
    "follows a running job through a reload and a restart, and cancels it",
    async () => {
      const { id } = await server.json("jobs?threads=1", smallJob("Long", "solver = { steps = 1000000 }"));
      const growsBeyond = (count) => waitUntil(async () => ((await points()) > count ? points() : 0));
      await visit(`/jobs/${id}`);
      const beforeReload = await growsBeyond(await growsBeyond(0));
      await page.reload();
      await growsBeyond(beforeReload);
      await state("Running");

      await server.stop();
      await page.getByText("The server does not answer. Trying again").waitFor();
      const beforeRestart = await points();
      await server.start();
      await growsBeyond(beforeRestart);
      await page.locator(".offline").waitFor({ state: "detached" });

      await button("Cancel job").click();
      await state("Cancelled");
      const rows = await curveRows(id);
      await waitUntil(async () => (await points()) === rows.length);
      const plotted = String(await download(button("Save CSV").first()))
        .trim()
        .split("\r\n")
        .slice(1);
      const loads = (lines) => lines.map((line) => Number(line.split(",")[2]).toPrecision(5));
      assert.deepEqual(loads(plotted), loads(rows), "no row is lost or doubled");

      await button("Delete").click();
      await button("Delete for good").click();
      await page.getByRole("heading", { name: "Jobs" }).waitFor();
      assert.ok(!(await server.json("jobs")).jobs?.some((job) => job.id === id));
    },
    /net::ERR_|503/,
  );

  scenario("plots the record of a machine's export, and says what it chose", async () => {
    const peaks = "Ch 1 Weg\tCh 1 Kraft\nmm\tkN\n0\t0\n-7\t-30\n";
    const names = "Datum\tCh 1 Kraft Sollwert\tCh 1 Kraft\tCh 1 Weg\nd\tkN\tkN\tmm\n";
    const rows = "42000\t-2\t-1\t-0,01\n42000\t-31\t-30\t-0,5\n42000\t-40\t-2,5\t-7\n";
    await visit("/compare");
    const buffer = Buffer.from(`Prüfer:\t<b>Kh</b>\n\n${peaks}\n${names}${rows}`, "latin1");
    await page.getByLabel("Add a CSV").setInputFiles({ name: "press.dat", mimeType: "text/plain", buffer });
    await page.getByText("is passed over as a set point").waitFor();
    await waitUntil(async () => (await points()) === 3);
    const lines = String(await download(button("Save CSV")))
      .trim()
      .split("\r\n");
    assert.deepEqual(lines.slice(1), ["press.dat,0.01,1000", "press.dat,0.5,30000", "press.dat,7,2500"]);

    await page.getByLabel("Block of press.dat").selectOption("1");
    await waitUntil(async () => (await points()) === 2);
  });

  scenario("shows the grading that was read", async () => {
    await visit("/new?example=sieve-curve");
    await page.locator(".grading").getByText("86.5%").waitFor();
    await page.locator(".grading").getByText("is read as the share passing").waitFor();
  });

  scenario("shows a name full of HTML as text, and compares with a measured curve", async () => {
    const name = `=1+1<img src=x onerror=alert(1)><script>alert(2)</script>"'&amp;`;
    const id = await finishedJob(name);
    await page.getByLabel("Search by name").fill("<IMG");
    await waitUntil(async () => (await page.locator("tbody tr").count()) === 1);
    await page.getByRole("link", { name, exact: true }).click();
    assert.equal(await page.locator(".heading h1").textContent(), name);

    await page.getByRole("main").getByRole("link", { name: "Compare" }).click();
    await page.locator(".legend").getByText(name).waitFor();
    const buffer = Buffer.from("\ufeffProbe 7\r\nWeg [mm];Kraft [kN]\r\n0;0\r\n0,1;42,5\r\n0,05;10\r\n", "utf16le");
    await page.getByLabel("Add a CSV").setInputFiles({ name: "lab.csv", mimeType: "text/csv", buffer });
    const expected = (await curveRows(id)).length + 3;
    await waitUntil(async () => (await points()) === expected);
    assert.equal(await page.locator("main img, main script").count(), 0);

    const lines = String(await download(button("Save CSV")))
      .trim()
      .split("\r\n");
    assert.ok(lines[1].startsWith(`"'=1+1`), lines[1]);
    assert.deepEqual(lines.slice(-2), ["lab.csv,0.1,42500", "lab.csv,0.05,10000"]);
    assert.equal(String((await download(button("Save PNG"))).subarray(1, 4)), "PNG");

    await page.locator(".plot-area").press("+");
    await button("Reset zoom").click();
  });

  scenario("runs a study of seeds and a sweep", async () => {
    await startSmallForm();
    await page.getByLabel("Seeds", { exact: true }).fill("1-2");
    await button("Add sweep").click();
    await page.getByLabel("Key of sweep 1").fill("test.ends");
    await page.getByLabel("Values of sweep 1").fill("fixed, sliding");
    await button("Run study").click();
    await page.getByText("4 succeeded").waitFor();
    for (const ends of ["fixed", "sliding"])
      await page.locator(".legend").getByText(`test.ends = ${ends} · mean of 2`).waitFor();
    assert.match(String(await download(button("Save CSV"))), /load_N_deviation/);
  });

  scenario("sets a table of jobs beside its measured values", async () => {
    await startSmallForm();
    const table = "name;test.ends;measured.young_modulus (GPa)\r\nWürfel <1>;fixed;30,5\r\nB;sliding;41\r\n";
    await page
      .getByLabel("Add a table of jobs")
      .setInputFiles({ name: "rows.csv", mimeType: "text/csv", buffer: Buffer.from(table, "latin1") });
    await page.getByText("rows.csv").waitFor();
    await button("Run study").click();
    await page.getByText(/Measured over computed has a mean of .* on 2 of 2 rows/).waitFor();
    await page.getByRole("row", { name: /Würfel <1> 30.5 GPa/ }).waitFor();
  });

  scenario("marks the refinements of an adaptive job", async () => {
    const { id } = await server.json(
      "jobs",
      `preset = "voronoi-concrete"
specimen = { shape = "box", size = [200, 40, 80], notches = [{ face = "bottom", depth = 25 }] }
voronoi = { adaptive = true, fine_radius = 30 }
test = { kind = "three-point-bending", control = "cmod", displacement = 0.02 }`,
    );
    await visit(`/jobs/${id}`);
    await state("Succeeded");
    const { refinements } = await server.json(`jobs/${id}/files/summary.json`);
    const [header] = (await (await server.call(`jobs/${id}/files/curve.csv`)).text()).split("\n");
    const counts = (await curveRows(id)).map((row) => row.split(",")[header.split(",").indexOf("refinements")]);
    assert.equal(Number(counts.at(-1)), refinements);
    await page.getByText(`Rings mark the ${new Set(counts).size - 1} steps`).waitFor();
  });
});
