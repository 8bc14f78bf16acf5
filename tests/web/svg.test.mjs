import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { smallJob, waitUntil } from "./harness.mjs";
import { useScenarios } from "./scenarios.mjs";

/** Saves the page's first plot, and reads the file with the browser's XML parser. */
async function savedSvg(page, name) {
  const control = page.getByRole("button", { name: "Save SVG" }).first();
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  const path = await file.path();
  if (process.env.LDPM_SCREENSHOTS) copyFileSync(path, join(process.env.LDPM_SCREENSHOTS, `${name}.svg`));
  const text = readFileSync(path, "utf8");
  const content = await page.evaluate((source) => {
    const svg = new DOMParser().parseFromString(source, "image/svg+xml");
    const all = (selector) => [...svg.querySelectorAll(selector)];
    const attributesOf = (node) => Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value]));
    return {
      strays: all("parsererror, image, b, script").length,
      labels: all("#axes text").map((node) => ({ text: node.textContent, ...attributesOf(node) })),
      legend: all("#legend text").map((node) => node.textContent),
      curves: all("#curves path").map(attributesOf),
    };
  }, text);
  assert.equal(content.strays, 0, text);
  return { text, ...content };
}

const pointsOf = ({ d }) => [...d.matchAll(/[ML](\S+) ([^ML]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);

describe("plots as SVG", () => {
  const { server, scenario, finishedJob } = useScenarios();

  scenario("draws a job's curve to the scale of its axes, in either theme and zoomed", async ({ page, visit }) => {
    const id = await finishedJob(smallJob("Cube"));
    const summary = await server.json(`jobs/${id}/files/summary.json`);
    await visit(`/compare?jobs=${id}`);
    const whole = await savedSvg(page, "job");
    const texts = whole.labels.map(({ text }) => text);
    assert.deepEqual(texts.slice(-2), ["Displacement (mm)", "Load (kN)"]);
    const [zero, next] = whole.labels.filter((label) => label["text-anchor"] === "end");
    const heights = pointsOf(whole.curves.at(-1)).map(([, y]) => y);
    const peak = ((heights[0] - Math.min(...heights)) / (zero.y - next.y)) * next.text * 1000;
    assert.ok(Math.abs(peak / summary.peak_load_N - 1) < 0.005, `${peak} N`);

    await page.emulateMedia({ colorScheme: "dark" });
    assert.equal((await savedSvg(page, "job")).text, whole.text);

    for (let step = 0; step < 3; ++step) await page.locator(".plot-area").press("+");
    await page.locator(".plot-area").press("ArrowLeft");
    await page.locator(".plot-area").press("ArrowUp");
    const zoomed = await savedSvg(page, "zoomed");
    assert.ok(!zoomed.labels.some(({ text }) => text === "0"));
    const points = zoomed.curves.flatMap(pointsOf);
    assert.ok(points.length > 1 && points.length < heights.length, "what is out of sight is left out");
  });

  scenario("holds a study's band, a measured curve's dashes, and any name", async ({ page, visit }) => {
    const { id } = await server.json("studies?seeds=1-2", smallJob(`<b>&"]]> ${"a long name ".repeat(12)}`));
    await waitUntil(async () => (await server.json(`studies/${id}`)).succeeded === 2);
    await visit(`/compare?studies=${id}`);
    const buffer = Buffer.from("Displacement (mm),Load (kN)\n0,0\n0.1,60\n0.3,40\n");
    await page.getByLabel("Add a CSV").setInputFiles({ name: "lab\u0001\uffff.csv", mimeType: "text/csv", buffer });
    await waitUntil(async () => (await page.locator(".legend li").count()) === 2);
    const { legend, curves } = await savedSvg(page, "study");
    assert.ok(legend[0].startsWith('<b>&"]]> a long name'), legend[0]);
    assert.equal(legend.at(-1), "lab\ufffd\ufffd.csv");
    assert.equal(curves[0]["fill-opacity"], "0.2");
    assert.deepEqual([curves.at(-1)["stroke-dasharray"], pointsOf(curves.at(-1)).length], ["6 4", 3]);
  });
});
