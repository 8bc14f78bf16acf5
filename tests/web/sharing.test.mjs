// A second user who is no admin, before, during and after sharing.
import assert from "node:assert/strict";
import { before, describe } from "node:test";

import { smallJob, waitUntil } from "./harness.mjs";
import { saveScreenshots, textFile, useScenarios } from "./scenarios.mjs";

const REFUSALS = /status of 40[349]/;
const FIT = `name = "Shared fit"
preset = "concrete-benchmark"
seeds = 2
[[tests]]
job = { specimen = { shape = "box", size = [40, 40, 40] }, test = { kind = "compression", displacement = 0.3 } }
measured = { compressive_strength = 50 }
`;

describe("sharing", () => {
  const { server, scenario } = useScenarios({ hasWebGl: false });
  const tokens = {};
  const ids = {};

  const call = (user, method, path, body) =>
    fetch(`${server.url}/api/${path}`, { method, body, headers: { Authorization: `Bearer ${tokens[user]}` } });
  const made = async (path, body) => (await (await call("alice", "POST", path, body)).json()).id;
  const signIn = async ({ page, visit }, user) => {
    await visit(`token=${tokens[user]}`);
    await page.locator(".user", { hasText: user }).waitFor();
  };

  before(async () => {
    await waitUntil(() => server.token);
    for (const user of ["alice", "bob"]) tokens[user] = server.addUser(user);
    ids.jobs = await made("jobs", smallJob("Shared job"));
    ids.studies = await made("studies?seeds=1-2", smallJob("Shared study"));
    ids.fits = await made("fits", FIT);
    await waitUntil(async () => (await server.json(`fits/${ids.fits}`)).end_time);
    ids.concretes = await made(`concretes?name=Shared+concrete&fit=${ids.fits}`, "");
    ids.comparisons = await made("comparisons", JSON.stringify({ name: "Shared comparison" }));
  });

  /** The status of every route that the server lists for the collection, as the page's own user gets it. */
  const statuses = (page, collection) =>
    page.evaluate(
      async ([prefix, id]) => {
        const { routes } = await (await fetch("/api")).json();
        const files = { jobs: "curve.csv", studies: "results.csv", fits: "fit.json", concretes: "material.toml" };
        const found = {};
        for (const { method, path } of routes.filter((route) => route.path.startsWith(`/api/${prefix}/ID`))) {
          const options = { method, body: method === "POST" ? "{}" : undefined, headers: { "X-Ldpm-Request": "1" } };
          const response = await fetch(path.replace("ID", id).replace("NAME", files[prefix]), options);
          await response.arrayBuffer();
          found[`${method} ${path}`] = response.status;
        }
        return found;
      },
      [collection, ids[collection]],
    );

  const PAGES = { jobs: "jobs", studies: "studies", fits: "fits", concretes: undefined, comparisons: "compare" };
  for (const [collection, address] of Object.entries(PAGES)) {
    scenario(
      `of ${collection} opens every reading route, and no other, until it is taken back`,
      async (tools) => {
        const { page, visit, button } = tools;
        const open = () => visit(address ? `/${address}/${ids[collection]}` : "/library");
        const isHidden = async () => {
          await signIn(tools, "bob");
          for (const [route, status] of Object.entries(await statuses(page, collection)))
            assert.equal(status, 404, route);
          await open();
          await page.getByText(address ? "cannot be shown" : "Save a fit as a concrete").waitFor();
          await visit("/library");
          await page.getByText("Nothing is shared with you.").waitFor();
        };
        const asOwner = async (work) => {
          await signIn(tools, "alice");
          await open();
          await button("Share").click();
          await work();
        };
        await isHidden();
        await asOwner(async () => {
          await page.getByLabel("Users").fill("bob");
          await button("Add").click();
          await button("Remove bob").waitFor();
          await saveScreenshots(page, `share-${collection}`);
        });

        await signIn(tools, "bob");
        const routes = Object.entries(await statuses(page, collection));
        assert.ok(routes.length >= 4);
        for (const [route, status] of routes)
          assert.equal(status, route.startsWith("GET") && !route.endsWith("sharing") ? 200 : 403, route);
        await visit("/library");
        const listed = page.getByRole("region", { name: "Shared with you" }).getByText(/^Shared (?!with)/);
        await (address ? listed.click() : listed.waitFor());
        if (address) await page.getByRole("heading", { name: /^Shared/, level: 1 }).waitFor();
        if (collection === "studies") await page.getByText("seed 2").waitFor();
        assert.equal((await button("Share").count()) + (await button("Delete").count()), 0);

        await asOwner(async () => {
          await button("Remove bob").click();
          await button("Remove bob").waitFor({ state: "detached" });
        });
        await isHidden();
      },
      REFUSALS,
    );
  }

  scenario(
    "of a comparison brings its jobs, its measured curves and its axes",
    async (tools) => {
      const { page, visit, button } = tools;
      const points = () => page.locator(".plot").getAttribute("data-points");
      await signIn(tools, "alice");
      await visit(`/compare?jobs=${ids.jobs}&studies=${ids.studies}`);
      await page.getByLabel("Vertical axis").selectOption("stress_MPa");
      await page
        .getByLabel("Add a CSV")
        .setInputFiles(textFile("lab.csv", "Strain (%),Stress (MPa)\n0,0\n0.1,30\n0.2,45\n"));
      await page.getByText("3 of 3 rows plotted").waitFor();
      await waitUntil(async () => (await page.locator(".legend li").count()) === 3);
      const drawn = await points();
      await button("Save comparison").click();
      await page.getByLabel("Save as").fill("<b>For Bob</b>");
      await button("Save").click();
      await button("Share").click();
      await page.getByLabel("Everyone on this server").click();
      const address = new URL(page.url()).hash.slice(1);
      await waitUntil(async () => (await call("bob", "GET", `jobs/${ids.jobs}`)).ok);

      await signIn(tools, "bob");
      await visit(address);
      await page.getByRole("heading", { name: "<b>For Bob</b>" }).waitFor();
      await waitUntil(async () => (await points()) === drawn);
      assert.equal(await page.getByLabel("Horizontal axis").inputValue(), "strain");
      await saveScreenshots(page, "shared-comparison");
      await call("alice", "DELETE", address.replace("/compare", "comparisons"));
      assert.equal((await call("bob", "GET", `studies/${ids.studies}`)).status, 404);
    },
    REFUSALS,
  );
});
