import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import * as support from "./support.js";

const { assertFitsNarrowDarkScreen, figure, jitshop, markup, withPage, write } = support;

const example = (name) =>
  fileURLToPath(new URL(`../../examples/machining/${name}`, import.meta.url));
const cellsOf = (rows) =>
  rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.innerText)));

// Shortest first: the new order ends at 5, A at 15, and the one with the odd name at 35.
write("open.csv", `job,machine,duration,due\nA,M,10,100\n${markup},M,20,32\n`);
write("new.csv", "job,machine,duration\nNew,M,5\n");
jitshop("forecast", "open.csv", "SPT", "--quote", "new.csv", "--gantt", "forecast.html");

test("a forecast shows the quote, who suffers, the risks, the ranges and the load", () =>
  withPage("forecast.html", {}, async (page) => {
    assert.match(await page.locator(".lead").innerText(), /Of 2 open orders, about 1 will be late/);
    assert.deepEqual(await cellsOf(page.locator(".quotes tbody tr")), [
      ["New", "5", "100\u00a0%", "5"],
      [markup, "5", "0", "100\u00a0%", "0\u00a0%"],
      ["A", "5", "0", "100\u00a0%", "100\u00a0%"],
    ]);
    assert.deepEqual(await cellsOf(page.locator(".risks tbody tr")), [
      [markup, "0\u00a0%", "32", "35", "35"],
    ]);
    const ranges = figure(page, "Completion and due date").locator("g:has(> .row-ground)");
    assert.equal(await ranges.count(), 3);
    assert.equal(await ranges.locator(".at-risk").count(), 1);
    await page.getByLabel("Find an order").fill("new");
    assert.equal(await ranges.count(), 1);
    assert.ok(await page.locator("figure .known-work").first().isVisible());
  }));

test("a forecast shows 100 % only for what is certain, or full", () => {
  const name = support.withData("forecast.html", "nearly.html", ({ orders, centres }) => {
    for (const order of orders) order.chance = order.request ? 0.995 : 0.002;
    centres[0].periods = centres[0].periods.map(() => [9.96, 0, 10]);
  });
  return withPage(name, {}, async (page) => {
    assert.equal((await cellsOf(page.locator(".quotes tbody tr")))[0][2], "99\u00a0%");
    assert.equal((await cellsOf(page.locator(".risks tbody tr")))[0][1], "<1\u00a0%");
    assert.equal(await figure(page, "M, 99\u00a0% busy").count(), 1);
  });
});

test("a what-if says in words and figures what an option saves", async () => {
  const name = markup.replace(";", ""); // that would make it a list of machines
  write("two.csv", `job,machine,duration,due\nA,${name},10,10\nB,${name},2,11\n`);
  jitshop(
    "what-if",
    "two.csv",
    "EDD",
    "--option",
    `add=${name}`,
    "--option",
    "policy=EDD",
    "--page",
    "options.html",
  );
  await withPage("options.html", {}, async (page) => {
    assert.equal(
      await page.locator(".lead").innerText(),
      `As things are, 1 of 2 orders are late. “One more: ${name}” helps most, and leaves 0.`,
    );
    const rows = await cellsOf(page.locator("tbody tr"));
    assert.deepEqual(
      rows.map((row) => row[4]),
      ["11.0", "6.0\n−5.0", "11.0\nthe same"],
    );
  });
});

test("the bottlenecks of a real shop fit on one screen", async () => {
  jitshop(
    "what-if",
    example("orders.csv"),
    "--shop",
    example("shop.json"),
    "--replications",
    "4",
    "--page",
    "bottlenecks.html",
  );
  await withPage("bottlenecks.html", { viewport: { width: 1366, height: 768 } }, async (page) => {
    assert.equal(await page.locator("tbody tr:visible").count(), 9);
    assert.ok((await page.evaluate(() => document.documentElement.scrollHeight)) <= 768);
  });
});

test("a run's report puts the plant beside the simulation", async () => {
  const shop = ["--shop", example("shop.json")];
  jitshop("simulate", example("orders.csv"), "EDD:EFT:pull", ...shop, "--schedule", "booked.csv");
  jitshop(
    ...[
      "train",
      "--instance",
      example("orders.csv"),
      ...shop,
      "--bookings",
      "booked.csv",
      "--out",
      "run",
    ],
    ...[
      "--set",
      "baseline=LPT:WQT",
      "--set",
      "population=4",
      "--set",
      "generations=1",
      "--set",
      "method=ccgp-nsga2",
    ],
  );
  await withPage("run/report.html", {}, async (page) => {
    assert.ok(await page.getByText("the baseline does not match the plant").first().isVisible());
    assert.equal(await page.locator("tr", { hasText: "mean wait" }).count(), 9);
  });
});

test("both pages fit a narrow, dark screen", async () => {
  await assertFitsNarrowDarkScreen("forecast.html");
  await assertFitsNarrowDarkScreen("bottlenecks.html");
});
