import assert from "node:assert/strict";
import { test } from "node:test";
import * as support from "./support.js";

const { centreOf, figure, jitshop, markup, read, rowsOf, shortRuns, withPage, write } = support;

const small = ["--method", "ttgp-nsga2", "--set", "population=60", "--set", "generations=6"];
const folder = "it's a run";
const report = `${folder}/report.html`;
jitshop("train", "--out", folder, ...small, "--set", "measured_jobs=500");
const front = JSON.parse(read(`${folder}/front.json`)).policies;
const scored = rowsOf(
  jitshop(
    ...["evaluate", "--scenarios", `${folder}/run.json`, "--front", `${folder}/front.json`],
    ...["--benchmarks", "--replications", "2", "--format", "csv"],
  ),
);
const plots = ["t_max against wt_mean", "f_mean against wt_mean", "f_mean against t_max"];

const shown = (page, part) => page.locator(`.details ${part}`).textContent();
const policyList = (page) => page.getByRole("combobox", { name: /^Policy/ });
const chosenId = async (page) => (await shown(page, "h3")).split(" ")[0];

test("every plot of the front has a mark for each policy", () =>
  withPage(report, {}, async (page) => {
    assert.ok(front.length > 2);
    for (const caption of [...plots, "Parallel coordinates"]) {
      const plot = figure(page, caption);
      assert.equal(await plot.locator(".policy.classic").count(), 320);
      assert.equal(await plot.locator(".policy:not(.classic)").count(), front.length);
    }
  }));

test("choosing a policy shows its formulas, and a command that exports it", () =>
  withPage(report, {}, async (page) => {
    for (const [index, policy] of front.entries()) {
      await policyList(page).selectOption({ index });
      assert.equal(await shown(page, ".jsr"), policy.jsr);
      assert.equal(await shown(page, ".mar"), policy.mar);
      const trees = page.locator("figure", { hasText: "as a tree" }).locator("svg text");
      assert.equal(await trees.count(), Number(scored[index].nodes));
    }
    support.shell((await shown(page, ".command")).replace("policy.so", "policy.c"));
    assert.ok(read("policy.c").includes(front.at(-1).jsr));
  }));

test("pointing at a policy marks it in every plot, and a click keeps it", () =>
  withPage(report, {}, async (page) => {
    const first = await chosenId(page);
    const other = front.findIndex(({ id }) => id !== first);
    const mark = figure(page, plots[0])
      .locator(".policy")
      .nth(-1 - other);
    await page.mouse.move(...(await centreOf(mark)));
    assert.equal(await shown(page, ".jsr"), front[other].jsr);
    assert.equal(await page.locator('.highlight.hovered:not([d=""])').count(), 4);
    await page.mouse.move(1, 1);
    assert.equal(await chosenId(page), first);
    await page.mouse.click(...(await centreOf(mark)));
    await page.mouse.move(1, 1);
    assert.equal(await chosenId(page), front[other].id);
  }));

test("the keyboard chooses policies and sets bounds", () =>
  withPage(report, {}, async (page) => {
    const stable = scored.filter((row) => row.wt_mean !== "unstable");
    const order = stable.sort((a, b) => a.wt_mean - b.wt_mean);
    const plot = figure(page, plots[0]);
    await plot.locator("svg").press("Home");
    assert.equal(await chosenId(page), order[0].id);
    await page.keyboard.press("ArrowRight");
    assert.equal(await chosenId(page), order[1].id);

    await page.getByRole("slider").first().press("Home");
    const best = order.filter((row) => row.wt_mean === order[0].wt_mean);
    assert.equal(await plot.locator(".policy:not(.excluded)").count(), best.length);
  }));

test("the summary has the one score that evaluate and the plots give a policy", () =>
  withPage(report, {}, async (page) => {
    const card = await page.locator(".cards .panel").nth(2).innerText();
    const [, policy, ours, theirs, classic] = card.match(
      /(\S+) has ([\d.]+), against ([\d.]+) for (\S+)/,
    );
    const flowTime = (id) => Number(scored.find((row) => row.id === id).f_mean);
    const least = Math.min(...front.map(({ objectives }) => objectives.f_mean));
    assert.equal(front.find(({ id }) => id === policy).objectives.f_mean, least);
    assert.ok(Math.abs(flowTime(policy) - ours) <= 0.05);
    assert.ok(Math.abs(flowTime(classic) - theirs) <= 0.05);
    assert.match(card, /95 % interval/);
    assert.ok(
      (await figure(page, plots[1]).locator(".rival-name").allTextContents()).includes(classic),
    );
    await page.locator(".cards .panel").nth(2).getByRole("button").click();
    assert.equal(await page.locator(".details td").last().textContent(), ours);
  }));

test("a policy is held against the baseline, in late orders and hours", async () => {
  // Four orders of 90 minutes come together each day, and all are due after two hours. Under any
  // rule three are late, by 1, 2.5 and 4 hours.
  const rows = Array.from({ length: 80 }, (_, job) => {
    const release = 1440 * Math.floor(job / 4);
    return `${job},${release},${release + 120},1,Saw,90`;
  });
  write("orders.csv", ["job,release,due,operation,machine,duration (min)", ...rows].join("\n"));
  jitshop(
    "train",
    "--instance",
    "orders.csv",
    "--holdout",
    "25",
    "--baseline",
    "FCFS",
    "--out",
    "own",
    ...small,
  );
  await withPage("own/report.html", {}, async (page) => {
    const cells = (row) =>
      page.locator(".head-to-head tr").nth(row).locator("th, td").allTextContents();
    assert.equal((await cells(0))[2], "FCFS:WQT");
    assert.deepEqual((await cells(1)).slice(0, 4), ["late orders, of 20", "15", "15", "0"]);
    assert.deepEqual((await cells(2)).slice(0, 3), [
      "lateness of all orders, hours",
      "37.5",
      "37.5",
    ]);
    await policyList(page).selectOption({ label: "FCFS:WQT (in use now)" });
    assert.match(await shown(page, ".names"), /first to join the queue/);
  });
});

test("a saved plot has labelled axes and dark ink, also from a dark page", () =>
  withPage(report, { colorScheme: "dark" }, async (page) => {
    const { texts, ink } = await support.savedSvg(page, figure(page, plots[0]));
    assert.ok(texts.includes("wt_mean: mean weighted tardiness"));
    assert.ok(texts.includes("t_max: maximum tardiness"));
    assert.ok(Math.max(...ink.match(/\d+/g)) < 100, ink);
  }));

test("it fits a narrow, dark screen", () => support.assertFitsNarrowDarkScreen(report));

test("one objective gets one scatter plot, and five get ten", async () => {
  const counts = { t_mean: 1, "wt_mean,t_max,f_mean,t_mean,f_max": 10 };
  for (const [objectives, count] of Object.entries(counts)) {
    const choice = ["--set", `objectives=${objectives}`];
    jitshop("train", "--out", `of-${count}`, ...small, ...shortRuns, ...choice);
    await withPage(`of-${count}/report.html`, {}, async (page) => {
      assert.equal(await page.locator("figcaption", { hasText: "against" }).count(), count);
    });
  }
});

test("names stay text", async () => {
  write("named.json", JSON.stringify({ description: markup, scenarios: [{ name: markup }] }));
  jitshop("train", "named.json", "--out", "named", ...small, ...shortRuns);
  const stored = JSON.parse(read("named/front.json"));
  stored.policies[0].id = markup;
  write("named/front.json", JSON.stringify(stored));
  jitshop("report", "named", "--replications", "0");
  await withPage("named/report.html", {}, async (page) => {
    await policyList(page).selectOption({ index: 0 });
    assert.ok((await shown(page, "h3")).startsWith(markup));
    assert.ok((await page.locator("td").allTextContents()).includes(markup));
    assert.equal(await page.locator(".policy.classic").count(), 0);
  });
});

test("a history without the use of terminals still has a report", async () => {
  jitshop("train", "--out", "plain", "--no-report", ...small, ...shortRuns);
  const lines = read("plain/history.csv").split("\n");
  write("plain/history.csv", lines.map((line) => line.split(",", 10).join(",")).join("\n"));
  jitshop("report", "plain");
  await withPage("plain/report.html", {}, async (page) => {
    assert.equal(await figure(page, "Terminal use").count(), 0);
    assert.equal(await figure(page, "Rule size").count(), 1);
  });
});

test("the policy under Compare is the one that every export command names", () =>
  withPage(report, {}, async (page) => {
    const compare = page.getByRole("combobox", { name: /^Compare/ });
    const titles = await compare.locator("option").allTextContents();
    assert.ok(titles.length > 1);
    for (const label of titles.reverse()) {
      await compare.selectOption({ label });
      const commands = await page.locator(".command").allTextContents();
      assert.equal(commands.length, 2);
      for (const text of commands) assert.ok(text.includes(`:${label.split(" ")[0]}'`), text);
    }
    await policyList(page).selectOption({ label: titles[0] });
    assert.equal(await compare.inputValue(), titles[0]);
  }));

test("cards lead with the baseline, and use hours and orders against a base near 0", async () => {
  const objectives = ["--set", "objectives=wt_mean,f_mean,tardy_share"];
  const own = ["--instance", "orders.csv", "--holdout", "25", "--baseline", "LPT"];
  jitshop("train", ...own, ...objectives, "--out", "based", ...small);
  // In minutes, and of 20 orders. The baseline is twice as good as the classic pairs.
  const name = support.withData("based/report.html", "based.html", ({ run }) => {
    for (const pairing of run.pairings) {
      const times = pairing.rival === run.baseline ? 1 : 2;
      pairing.gains = [
        [33, 3 * times, 6],
        [150, 200 * times, 10],
        [0.25, 0.05 * times, 0.05],
        [5, times, 1],
        [660, 60 * times, 120],
      ];
    }
  });
  await withPage(name, {}, async (page) => {
    const plain = (texts) => texts.map((text) => text.replaceAll("\u00a0", " "));
    assert.deepEqual(plain(await page.locator(".gain").allTextContents()), [
      "0.5 hours worse",
      "25.0 % better",
      "4 orders worse",
    ]);
    const [first, second] = plain(await page.locator(".cards .panel").allTextContents());
    assert.match(first, /has 0.55 hours, against 0.05 for LPT:WQT, which is in use now/);
    assert.match(first, /Late orders: 5 against 1, of 20.*0.4 hours to 0.6 hours worse/);
    assert.match(second, /the best classic pair: 62.5 % better/);
  });
});
