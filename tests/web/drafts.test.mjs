import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";

import { openPage, root, smallJob } from "./harness.mjs";
import { holds, saveScreenshots, useScenarios } from "./scenarios.mjs";

const buffer = readFileSync(join(root, "examples/sieve-curve.csv"));
const restored = (page) => page.getByText("Your draft is restored");
const filesStored = (page) => page.locator('.drafts[aria-busy="false"]').waitFor({ state: "attached" });
const chooseSieve = (page) =>
  page
    .getByRole("region", { name: "Mix" })
    .getByLabel("Choose a file")
    .setInputFiles({ name: "my sieve.csv", mimeType: "text/csv", buffer });

describe("drafts", () => {
  const { server, scenario } = useScenarios({ hasWebGl: false });

  scenario("keeps the form, its file and its options until it is submitted", async ({ page, visit, button, field }) => {
    await visit("/new?example=sieve-curve");
    await chooseSieve(page);
    await page.getByLabel("Seeds", { exact: true }).fill("3-4");
    await page.getByLabel("Priority").fill("2");
    await filesStored(page);
    await field("name").fill("Mine");
    await page.reload();
    await restored(page).waitFor();
    await page.getByRole("link", { name: "Jobs", exact: true }).click();
    await page.getByRole("navigation").getByRole("link", { name: "New job" }).click();
    await button("Run study").click();
    await page.waitForURL(/studies/);

    const { jobs } = await server.json("jobs");
    const { spec, priority } = await server.json(`jobs/${jobs[0].id}`);
    assert.deepEqual([jobs.length, spec.name.includes("Mine"), priority], [2, true, 2]);
    const sent = await server.call(`jobs/${jobs[0].id}/files/inputs/my%20sieve.csv`);
    assert.deepEqual(Buffer.from(await sent.arrayBuffer()), buffer);
    await server.call(`studies/${jobs[0].study_id}/cancel`, "");
    assert.equal(await page.evaluate(() => localStorage.length), 0);
  });

  scenario(
    "keeps a faulty text while another start is open, until it is discarded",
    async ({ page, visit, button, field }) => {
      const editor = page.getByLabel("The job in TOML");
      const text = `# A comment\n${smallJob("<b>Typed", "seed = [")}`;
      await visit("/new");
      await button("TOML").click();
      await editor.fill(text);
      await visit("/new?example=splitting");
      await holds(field("name"), "Brazilian test");
      await field("name").fill("Second");
      await page.getByRole("link", { name: "<b>Typed" }).click();
      await holds(editor, text);
      await saveScreenshots(page, "draft");

      await button("Discard Second").click();
      await button("Discard draft").click();
      await holds(field("name"), "Cube in compression");
      assert.equal(await page.evaluate(() => localStorage.length), 0);
    },
  );

  scenario("keeps each user's draft apart", async ({ page, visit, field }) => {
    const signIn = async (name, token) => {
      await visit(`token=${token}`);
      await page.locator(".user", { hasText: name }).waitFor();
      await visit("/new");
    };
    await visit("/new");
    await field("name").fill("The admin's");
    await signIn("ann", server.addUser("ann"));
    assert.equal(await field("name").inputValue(), "Cube in compression");
    assert.equal(await page.locator(".drafts p").count(), 0);
    await field("name").fill("Ann's");
    await signIn("admin", server.token);
    assert.equal(await field("name").inputValue(), "The admin's");
  });

  scenario("opens the draft of a job that has been deleted", async ({ page, visit, button, field }) => {
    const { id } = await server.json("jobs", smallJob("Gone"));
    await server.call(`jobs/${id}/cancel`, "");
    await visit(`/new?job=${id}`);
    await field("name").fill("Its copy");
    await visit(`/jobs/${id}`);
    await button("Delete").click();
    await button("Delete for good").click();
    await page.waitForURL(/jobs$/);
    await visit("/new");
    assert.equal(await field("name").inputValue(), "Its copy");
  });

  scenario("keeps the versions of two tabs, each with its file", async ({ page, visit, button, field }) => {
    await visit("/new?example=sieve-curve");
    await chooseSieve(page);
    await page.getByText("my sieve.csv").first().waitFor();
    await field("name").fill("Here");
    await filesStored(page);
    const other = await openPage(page.context());
    await other.goto(page.url());
    await other.locator('[name="name"]').fill("There");
    await page.getByText("Another tab has changed this draft").waitFor();
    await field("name").pressSequentially("!");
    const mine = await field("name").inputValue();
    assert.match(mine, /Here/);
    await other.getByRole("link", { name: mine }).waitFor();
    await other.reload();
    await holds(other.locator('[name="name"]'), "There");
    await other.getByRole("button", { name: "Discard draft" }).click();
    await other.close();

    await page.reload();
    await holds(field("name"), mine);
    await page.getByText("Time on one core").waitFor();
    await button("Discard draft").click();
    assert.equal(await page.evaluate(() => localStorage.length), 0);
  });

  scenario("opens a draft of release 0.2.0 whole", async ({ page, visit, field }) => {
    const stored = {
      spec: {
        name: "Old",
        preset: "concrete-benchmark",
        specimen: { shape: "SHAPE_BOX", size: ["70", "7 cm", 70] },
        mix: { sieve_file: "old.csv" },
        test: { kind: "KIND_COMPRESSION", displacement: "0.3", history: "1,0,2" },
      },
      view: "form",
      plan: { seeds: "1-2", sweeps: [{ key: "test.ends", values: "fixed,sliding" }] },
      options: { priority: "3", threads: "", timeLimit: "2h" },
      fileIds: { "old.csv": "1-2-3-4" },
      edited: 1.7e12,
    };
    const store = ([draft, sieve]) => {
      const key = "draft admin /new?example=splitting";
      localStorage.setItem(key, JSON.stringify(draft));
      const opening = indexedDB.open("ldpm-drafts");
      opening.onupgradeneeded = () =>
        opening.result.createObjectStore("files").put(new Map([["1-2-3-4", new File([sieve], "old.csv")]]), key);
      return new Promise((resolve) => (opening.onsuccess = () => resolve(opening.result.close())));
    };
    await page.evaluate(store, [stored, String(buffer)]);
    await visit("/new");
    await page.locator(".grading").getByText("86.5%").waitFor();
    const inputs = ["name", "specimen.size[1]", "test.history", "sweep-1", "run-timeLimit"].map(field);
    assert.deepEqual(await Promise.all(inputs.map((input) => input.inputValue())), [
      "Old",
      "7 cm",
      "1,0,2",
      "fixed,sliding",
      "2h",
    ]);
  });

  scenario("works with damaged, full and blocked storage, and says what is lost", async ({ page, visit, field }) => {
    await visit("/new?example=sieve-curve");
    for (const damage of ["{", '{"toml": "", "edited": 1, "fileIds": {}, "plan": {"sweeps": 3}}']) {
      await field("name").fill("Mine");
      await page.evaluate((text) => localStorage.setItem(localStorage.key(0), text), damage);
      await page.reload();
      await page.getByText("Your draft was damaged").waitFor();
    }

    const block = (name) => Object.defineProperty(window, name, { get: () => atob("?") });
    await page.evaluate(block, "indexedDB");
    await chooseSieve(page);
    await page.getByText("cannot store the draft's files").waitFor();
    await page.reload();
    await page.getByText(/choose them again: .*my sieve.csv/).waitFor();

    await page.evaluate(() => {
      for (let size = 1 << 23; size >= 1; size /= 2) {
        try {
          localStorage.setItem(`filler ${size}`, "x".repeat(size));
        } catch {
          // A smaller one may still fit.
        }
      }
    });
    await field("name").fill("A long name ".repeat(50));
    await page.getByText("storage is full or blocked").waitFor();

    await page.addInitScript(block, "localStorage");
    await page.reload();
    await field("name").fill("Mine");
    await page.getByText("storage is full or blocked").waitFor();
    await page.getByText("Time on one core").waitFor();
  });

  scenario(
    "keeps a fit and its files",
    async ({ page, visit, button, field }) => {
      await visit("/fits/new");
      await page.getByLabel("Choose files").setInputFiles({ name: "lab.csv", mimeType: "text/csv", buffer });
      await button("Remove lab.csv").waitFor();
      await filesStored(page);
      await field("datasheet.cube_strength").fill("45");
      await page.reload();
      await button("Remove lab.csv").waitFor();
      assert.equal(await field("datasheet.cube_strength").inputValue(), "45");
    },
    /status of 400/,
  );
});
