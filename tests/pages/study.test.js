import assert from "node:assert/strict";
import { test } from "node:test";
import * as support from "./support.js";

const { figure, jitshop, read, rowsOf, shortRuns, withPage, write } = support;

const methods = ["ccgp-nsga2", "ttgp-spea2"];
const config = { methods, runs: 3, population: 20, generations: 3, test_replications: 0 };
jitshop("study", write("s.json", JSON.stringify(config)), "--out", "study", ...shortRuns);
jitshop(
  ...["compare", "--front", "study/front.json", "--out", "versus", "--replications", "1"],
  ...["--warmup-jobs", "20", "--measured-jobs", "80"],
);

test("a study has a box for each method, with a dot for each run", () =>
  withPage("study/report.html", {}, async (page) => {
    for (const caption of [
      "Hypervolume ratio",
      "The paper's inverted generational distance",
      "Mean distance, where worse",
      "Time",
    ]) {
      assert.equal(await figure(page, caption).locator(".box").count(), 2);
      assert.equal(await figure(page, caption).locator(".box circle").count(), 6);
    }
    for (const set of ["training", "validation"]) {
      await page.getByLabel("Set of instances").selectOption(set);
      const rows = rowsOf(read("study/ranking.csv"));
      const { median } = rows.find(
        (row) => row.set === set && row.measure === "hvr" && row.method === methods[1],
      );
      const title = figure(page, "Hypervolume ratio").locator(".box title").last();
      assert.ok(Math.abs((await title.textContent()).match(/[\d.e-]+(?=;)/)[0] - median) < 1e-3);
      const tests = rowsOf(read("study/tests.csv")).filter((row) => row.set === set);
      const table = page.locator("table", { hasText: "Median of A" });
      assert.equal(await table.locator("tbody tr").count(), tests.length);
    }
    await page.getByLabel("Against").selectOption("Evaluations");
    const { texts } = await support.savedSvg(page, figure(page, "Convergence of HVR"));
    for (const label of [...methods, "Evaluations"]) assert.ok(texts.includes(label), label);
  }));

test("a comparison has a cell for each scenario and objective, and its effects", () =>
  withPage("versus/report.html", {}, async (page) => {
    const map = figure(page, "Relative deviation by scenario");
    assert.equal(await map.locator(".cell").count(), 8 * 3);
    assert.equal(await figure(page, "Main effects on beat_all").locator(".effect").count(), 3);
  }));

test("both fit a narrow, dark screen", async () => {
  await support.assertFitsNarrowDarkScreen("study/report.html");
  await support.assertFitsNarrowDarkScreen("versus/report.html");
});
