import assert from "node:assert/strict";
import { describe } from "node:test";

import { smallJob, waitUntil } from "./harness.mjs";
import { saveScreenshots, useScenarios } from "./scenarios.mjs";

const canvasOf = (page) => page.locator("canvas[data-facets-drawn]");
const drawn = async (page) => Number(await canvasOf(page).getAttribute("data-facets-drawn"));
const drawnAbove = (page, count) => waitUntil(async () => (await drawn(page)) > count && drawn(page));
const tick = (page, name) => page.getByRole("checkbox", { name });

/** Whether the view's top, left or right edge has anything drawn on it. */
function reachesEdge(canvas) {
  const { width, height } = canvas;
  const pen = new OffscreenCanvas(width, height).getContext("2d");
  pen.drawImage(canvas, 0, 0);
  pen.clearRect(1, 1, width - 2, height);
  return pen.getImageData(0, 0, width, height).data.some((value) => value > 0);
}

describe("the 3D view", () => {
  const { scenario, finishedJob } = useScenarios();

  scenario("plays an impact as a film, frame after frame", async ({ page, visit }) => {
    const job = `preset = "C30/37"
      specimen = { shape = "box", size = [100, 100, 40] }
      test = { kind = "penetration", mass = 1, diameter = 40, speed = 100, duration = "0.4 ms" }
      output = { snapshot_count = 4 }`;
    await visit(`/jobs/${await finishedJob(job)}`);
    await drawnAbove(page, 100);
    await saveScreenshots(page, "impact");
    await tick(page, "Play as a film").check();
    const slider = page.getByRole("slider", { name: "Snapshot" });
    for (const time of ["0.1 ms", "0.2 ms", "0.3 ms"])
      await waitUntil(async () => (await slider.getAttribute("aria-valuetext")).includes(time));
  });

  scenario("opens a crushed cube on its main cracks, without its fragments", async ({ page, visit }) => {
    await visit(`/jobs/${await finishedJob(smallJob("Crushed").replace("0.3", "1.5"))}`);
    const main = await drawnAbove(page, 100);
    const scale = await page.locator(".viewer-ticks span").last().innerText();
    assert.ok(
      Number(scale.replace("≥", "")) < 100 / 10,
      `the fragments fly over 100 mm, and must not set the scale: ${scale}`,
    );
    await saveScreenshots(page, "crushed");
    await canvasOf(page).screenshot();
    assert.equal(await canvasOf(page).evaluate(reachesEdge), false);

    await tick(page, "Main cracks only").uncheck();
    const attached = await drawnAbove(page, 2 * main);
    await tick(page, "Fragments").check();
    await drawnAbove(page, attached);
    await waitUntil(() => canvasOf(page).evaluate(reachesEdge));
    assert.equal(await page.locator(".viewer-ticks span").last().innerText(), scale);

    await tick(page, "Fragments").uncheck();
    await tick(page, "Main cracks only").check();
    await waitUntil(async () => (await drawn(page)) === main);
  });

  scenario("takes no half of a broken beam for a fragment", async ({ page, visit }) => {
    const id = await finishedJob(`preset = "concrete-benchmark"
specimen = { shape = "box", size = [120, 30, 40], notches = [{ face = "bottom", depth = 12 }] }
test = { kind = "three-point-bending", displacement = 1 }`);
    await visit(`/jobs/${id}`);
    assert.ok((await drawnAbove(page, 0)) > 100);
    assert.equal(await tick(page, "Fragments").count(), 0);
  });

  scenario("shows an uncracked specimen", async ({ page, visit }) => {
    await visit(`/jobs/${await finishedJob(smallJob("Elastic").replace("0.3", "0.001"))}`);
    await page.getByText("No cracks yet").waitFor();
    assert.equal(await page.getByRole("slider", { name: "Threshold" }).getAttribute("aria-valuetext"), "0");
  });
});
