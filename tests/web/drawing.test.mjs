import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe } from "node:test";

import { smallJob, waitUntil } from "./harness.mjs";
import { saveScreenshots, useScenarios } from "./scenarios.mjs";

const setUp = (page) => page.getByRole("region", { name: "Set-up" });
const legendOf = (page) => setUp(page).locator("li").allTextContents();

/** The box around the canvas's opaque pixels of each colour, in shares of its size. */
const painted = (page) =>
  setUp(page)
    .locator("canvas")
    .evaluate((canvas) => {
      const { width, height } = canvas;
      const copy = new OffscreenCanvas(width, height).getContext("2d");
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, width, height);
      const boxes = {};
      for (let pixel = 0; pixel < width * height; pixel++) {
        const [red, green, blue, alpha] = data.subarray(4 * pixel, 4 * pixel + 4);
        const colour = red > 2 * green ? "load" : blue > 2 * red ? "gauge" : "rest";
        if (alpha < 100) continue;
        const [x, y] = [(pixel % width) / width, Math.floor(pixel / width) / height];
        const { left = x, right = x, top = y } = boxes[colour] ?? {};
        boxes[colour] = { left: Math.min(left, x), right: Math.max(right, x), top, bottom: y };
      }
      return boxes;
    });

describe("the set-up and the gallery", () => {
  const { server, scenario } = useScenarios();

  scenario("draws the job as it is edited, before it is checked", async ({ page, visit, field, button }) => {
    await page.route("**/api/validate", () => {});
    await visit("/new?example=three-point-bending");
    const beam = await waitUntil(async () => (await painted(page)).gauge && painted(page));
    assert.ok(beam.load.top < beam.rest.top && beam.load.bottom < beam.gauge.top, "the load is above the notch");
    assert.ok(beam.rest.left > 0 && beam.rest.right < 0.99 && beam.rest.bottom < 0.99, "all of it is in view");
    assert.match((await legendOf(page)).join(), /top: bearing platen.*left: .*free in ux ry.*cmod: extensometer/);

    await field("specimen.size[0]").fill("900");
    await setUp(page).getByText("900 × 40 × 100 mm").waitFor();
    const heightOf = ({ rest }) => rest.bottom - rest.top;
    await waitUntil(async () => heightOf(await painted(page)) < 0.8 * heightOf(beam));

    const [download] = await Promise.all([page.waitForEvent("download"), button("Save SVG").click()]);
    assert.match(readFileSync(await download.path(), "utf8"), /^<svg.*900 × 40 × 100 mm/s);
  });

  scenario("turns by the keyboard, and keeps the view over an edit", async ({ page, visit, field }) => {
    await visit("/new?example=splitting");
    const sideOfLoad = async () => Math.sign((await painted(page)).load?.left - 0.5);
    await waitUntil(async () => (await sideOfLoad()) === 1);
    await setUp(page).locator("canvas").focus();
    for (let press = 0; press < 21; press++) await page.keyboard.press("ArrowLeft");
    await waitUntil(async () => (await sideOfLoad()) === -1);
    await field("specimen.height").fill("80");
    await setUp(page).getByText("100 × 100 × 80 mm").waitFor();
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 150))));
    assert.equal(await sideOfLoad(), -1);
  });

  scenario("says when the picture is not of the job, and keeps names as text", async ({ page, visit, button }) => {
    await visit("/new");
    await button("TOML").click();
    const editor = page.getByLabel("The job in TOML");
    const job = smallJob("Marked", 'regions = [{ name = "<img src=x>", box = [0, 0, 0, 40, 40, 20] }]');
    await editor.fill(job);
    await waitUntil(async () => (await legendOf(page)).includes("<img src=x>: region"));
    await editor.fill(job.replace("size = [40,", "size = [-40,"));
    await setUp(page).getByText("how it was before the last edit").waitFor();
    assert.equal(await button("Save SVG").count(), 0);
    await editor.fill(job.replace('"compression"', '"three-point-bending", span = 90'));
    await setUp(page).getByText("Not all is drawn: test.span is longer than the beam").waitFor();
  });

  scenario(
    "shows a still picture without WebGL",
    async ({ page, visit }) => {
      await page.evaluate(() => (HTMLCanvasElement.prototype.getContext = () => null));
      await visit("/new");
      const picture = page.getByAltText("The set-up");
      await picture.evaluate((image) => image.decode());
      assert.ok(await picture.isVisible());
    },
    /WebGL/,
  );

  scenario("has a picture and a purpose for every example", async ({ page, visit, button, field }) => {
    const { examples } = await server.json("examples");
    await visit("/new");
    await button("Start from…").click();
    const gallery = page.getByRole("dialog", { name: "Gallery" });
    await waitUntil(async () => (await gallery.locator("img").count()) === examples.length);
    await gallery.locator("img").evaluateAll((images) => Promise.all(images.map((image) => image.decode())));
    assert.equal(await gallery.getByText("More examples").count(), 0);
    const standards = await gallery.getByRole("region", { name: "Lab standards" }).innerText();
    for (const name of ["ASTM C39", "ASTM C496", "ASTM C78", "EN 12390-3", "EN 14651"])
      assert.equal(standards.split(name).length, 2, name);
    await saveScreenshots(page, "gallery", { fullPage: false });

    await gallery.getByRole("link", { name: "Reinforced beam" }).click();
    await waitUntil(async () => (await field("name").inputValue()) === "Reinforced beam");
    await waitUntil(async () => (await legendOf(page)).includes("stirrups: 13 × Ø4 mm"));
    assert.ok(await gallery.isHidden());
    assert.equal(await field("preset").locator(":checked").textContent(), "C30/37");
    await page.getByText("Time on one core").waitFor();
    await setUp(page).locator("summary").click();
    await saveScreenshots(page, "set-up", { fullPage: false });
  });
});
