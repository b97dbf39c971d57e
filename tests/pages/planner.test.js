// The page of a plan, as a planner uses it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as support from "./support.js";

const { assertShows, cellsOf, jitshop, markup, press, withPage, write } = support;

// The day shift is 06:00 to 14:00, and 2 March 2026 is a Monday. Long is on the saw until Tuesday
// at 08:00. The late order then has it for two hours, travels for one, and waits for the lathe's
// maintenance, which ends at 12:00.
const late = `=${markup}`;
write(
  "jobs.csv",
  "job,release,due,family,urgent,operation,machine,processing_time\n" +
    "Long,2026-03-02 06:00,2026-03-03 09:00,Red,yes,10,Saw,10\n" +
    `"${late}",2026-03-02 07:00,2026-03-03 12:00,Blue,,10,Saw,2\n"${late}",,,,,20,Lathe 1,2\n` +
    "Later,2026-03-18 06:00,2026-03-30 00:00,Red,,10,Lathe 2,4\n",
);
const shop = {
  time_unit: "hours",
  start: "2026-03-02 00:00",
  groups: { Turning: ["Lathe 1", "Lathe 2"] },
  shifts: [{ days: "Mon-Fri", from: "06:00", to: "14:00" }],
  transport: [{ time: 1 }],
  maintenance: [{ machines: "Lathe 1", from: "2026-03-03 10:00", to: "2026-03-03 12:00" }],
};
const rules = ["--jsr", "FCFS", "--shop", write("shop.json", JSON.stringify(shop))];
jitshop("simulate", "jobs.csv", ...rules, "--gantt", "week.html");

const widthOf = (page, style) => page.locator(`.bars.${style}`).evaluate((e) => e.getBBox().width);

test("it opens on the first week, and turns by days and weeks", () =>
  withPage("week.html", {}, async (page) => {
    await assertShows(page, "Mon 2 Mar 2026 to Sun 8 Mar 2026");
    await assertShows(page, "Wed 4 Mar");
    await press(page, "Day");
    await assertShows(page, "Mon 2 Mar 2026");
    await press(page, "Later");
    await assertShows(page, "Tue 3 Mar 2026");
    await press(page, "Week");
    for (let i = 0; i < 3; i++) await press(page, "Later");
    await assertShows(page, "Mon 16 Mar 2026 to Sun 22 Mar 2026");
  }));

test("it opens on the week of today, or of --now", async () => {
  await withPage("week.html", {}, async (page) => {
    await page.clock.setFixedTime(new Date(2026, 2, 17, 12));
    await page.reload();
    await assertShows(page, "Mon 16 Mar 2026 to Sun 22 Mar 2026");
  });
  jitshop(
    "plan",
    "jobs.csv",
    ...rules,
    "--now",
    "2026-03-07 12:00",
    "--evaluations",
    "100",
    "--gantt",
    "now.html",
  );
  await withPage("now.html", {}, (page) => assertShows(page, "Mon 9 Mar 2026 to Sun 15 Mar 2026"));
});

test("machines are listed by work centre, with their load in view", () =>
  withPage("week.html", {}, async (page) => {
    await press(page, "Day");
    await press(page, "Later");
    const names = await page
      .locator("svg .heading:not(.load), svg .machine:not(.load)")
      .allTextContents();
    assert.deepEqual(names, ["Turning", "Lathe 1", "Lathe 2", "Other machines", "Saw"]);
    // On Tuesday, Lathe 1 works 2 of 6 open hours, Lathe 2 none of 8, and the saw 4 of 8.
    assert.deepEqual(await page.locator(".load").allTextContents(), [
      "14 %",
      "33 %",
      "0 %",
      "50 %",
      "50 %",
    ]);
  }));

test("folding gives the week's room to its working hours", () =>
  withPage("week.html", {}, async (page) => {
    const before = await widthOf(page, "maintenance");
    await page.getByLabel("Fold closed time").check();
    await assertShows(page, "Mon 2 Mar 2026 to Sun 8 Mar 2026");
    const gain = (await widthOf(page, "maintenance")) / before;
    assert.ok(gain > 4 && gain <= 168 / 40, String(gain));
  }));

test("a late order is traced, with what it waited for", () =>
  withPage("week.html", {}, async (page) => {
    assert.deepEqual(await cellsOf(page.locator(".orders tbody tr")), [
      [late, "Tue 2026-03-03 12:00", "Tue 2026-03-03 14:00", "2 h"],
    ]);
    await press(page, late);
    assert.equal(await page.locator(".job-outline").count(), 2);
    const waits = (await cellsOf(page.locator(".trace tbody tr"))).map((cells) => cells[4]);
    assert.deepEqual(waits, [
      "Saw busy with Long: 9 h\nSaw closed: 16 h",
      "transport: 1 h\nLathe 1 in maintenance: 1 h",
    ]);
  }));

// On Friday 6 March, A leaves the saw at 08:00, is coated until Monday at 08:00, is packed after an
// hour's transport, and is painted until Tuesday at 10:00. B is never in the shop.
test("outside steps are traced, and make an order late", () => {
  write(
    "outside.csv",
    "job,release,due,operation,machine,processing_time,Lead time (working days)\n" +
      "A,2026-03-06 06:00,2026-03-10 09:00,10,Saw,2,\nA,,,20,,,1\nA,,,30,Lathe 1,1,\nA,,,40,,,1\n" +
      "B,2026-03-06 06:00,2026-03-09 05:30,10,,,1\n",
  );
  jitshop("simulate", "outside.csv", ...rules, "--gantt", "outside.html");
  return withPage("outside.html", {}, async (page) => {
    assert.deepEqual(await cellsOf(page.locator(".orders tbody tr")), [
      ["A", "Tue 2026-03-10 09:00", "Tue 2026-03-10 10:00", "1 h"],
      ["B", "Mon 2026-03-09 05:30", "Mon 2026-03-09 06:00", "30 min"],
    ]);
    await press(page, "A");
    const waits = (await cellsOf(page.locator(".trace tbody tr"))).map((cells) => cells[4]);
    assert.deepEqual(waits, ["nothing", "an outside step: 3 d\ntransport: 1 h"]);
    await press(page, "B");
    assert.match(await page.locator(".trace").textContent(), /outside step, until Mon 2026-03-09/);
  });
});

test("bars take the colour of their order or family, and keep their marks", () =>
  withPage("week.html", {}, async (page) => {
    await press(page, "Show all");
    for (const [colouring, hues] of [
      ["order", 3],
      ["family", 2],
    ]) {
      await page.getByLabel("Colour by").selectOption(colouring);
      assert.equal(await page.locator(".bars[class*=hue-]").count(), hues);
      assert.equal(await page.locator(".bars.rush, .bars.late-mark, .bars.maintenance").count(), 3);
    }
    await assertShows(page, "Blue");
    assert.equal((await page.locator(".marks.due").getAttribute("d")).match(/M/g).length, 2);
  }));

test("work lists print one machine to a page, and nothing else", () =>
  withPage("week.html", {}, async (page) => {
    await page.evaluate(() => (window.print = () => {}));
    await press(page, "Print");
    await page.emulateMedia({ media: "print" });
    assert.equal(await page.locator("svg").isVisible(), false);
    const sheets = page.locator(".sheet");
    assert.match(
      (await sheets.locator("h3").allTextContents()).join("|"),
      /^Lathe 1, Mon 2 Mar[^|]*\|Saw,[^|]*$/,
    );
    assert.deepEqual((await cellsOf(sheets.nth(1).locator("tbody tr")))[0], [
      "Mon 2026-03-02 06:00",
      "Tue 2026-03-03 08:00",
      "Long",
      "10",
      "Tue 2026-03-03 09:00",
      "RUSH, Red",
    ]);
    const pdf = (await page.pdf()).toString("latin1");
    assert.equal(pdf.match(/\/Type \/Page\b/g).length, 2);
  }));

test("work lists are saved for a spreadsheet, with no formula, and can be frozen", async () => {
  for (const [locale, mark] of [
    ["en-GB", ","],
    ["de-DE", ";"],
  ]) {
    await withPage("week.html", { locale }, async (page) => {
      await page.getByLabel("Only the time in view").uncheck();
      const download = page.waitForEvent("download");
      await press(page, "Save for a spreadsheet");
      const text = readFileSync(await (await download).path(), "utf8");
      const times = ["12:00", "12:00", "14:00", "12:00"].map((time) => `2026-03-03 ${time}`);
      assert.equal(
        text.split("\r\n")[1],
        ["Lathe 1", `"'${late}"`, 20, ...times, "Blue", "", ""].join(mark),
      );
      const freeze = ["--freeze", write("lists.csv", text), "--freeze-for", "30 days"];
      assert.equal(
        jitshop("plan", "jobs.csv", ...rules, ...freeze, "--evaluations", "100", "--schedule", "-"),
        jitshop("simulate", "jobs.csv", ...rules, "--schedule", "-"),
      );
    });
  }
});

test("an order that chance often makes late is endangered", async () => {
  write(
    "tight.csv",
    "job,due,operation,machine,processing_time\nTight,10,1,M,10\nSafe,20,1,N,10\n",
  );
  write(
    "chance.json",
    JSON.stringify({ actual_time_factor: { distribution: "uniform", min: 0.5, max: 1.5 } }),
  );
  jitshop(
    "plan",
    "tight.csv",
    "--shop",
    "chance.json",
    "--evaluations",
    "10",
    "--gantt",
    "tight.html",
  );
  await withPage("tight.html", {}, async (page) => {
    const rows = await cellsOf(page.locator(".orders tbody tr"));
    assert.deepEqual(
      rows.map((cells) => cells[0]),
      ["Tight"],
    );
    assert.ok(Math.abs(parseInt(rows[0][4]) - 50) < 11, rows[0][4]);
    assert.equal(await page.locator(".bars.endangered").count(), 1);
  });
  await support.assertFitsNarrowDarkScreen("week.html");
});
