// The page of a schedule on the shop floor: its traces, its days, its sheets, and on a tablet.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import * as support from "./support.js";

const { assertShows, cellsOf, jitshop, markup, press, withData, withPage, write } = support;

const example = (name) =>
  fileURLToPath(new URL(`../../examples/machining/${name}`, import.meta.url));
jitshop(
  ...["simulate", example("orders.csv"), "--shop", example("shop.json")],
  ...["--jsr", "EDD", "--mar", "WQT", "--gantt", "half-year.html"],
);

// The day shift is 06:00 to 14:00, and 6 March 2026 is a Friday. WO-1440 is set up on Friday from
// 10:00 to 12:00, and ends on Monday at 10:00. WO-1441 then has the mill until 13:00. The set-up
// of WO-2 begins on Friday at 13:00, and ends on Monday at 07:00.
write(
  "jobs.csv",
  "job,release,due,family,operation,machine,processing_time,Item,Quantity,Customer\n" +
    `WO-1440,2026-03-06 10:00,2026-03-11 12:00,Red,10,Mill,6,=Shaft,25,${markup}\n` +
    "WO-1440,,,,20,Saw,1,,,\n" +
    "WO-1441,2026-03-09 07:00,2026-03-12 12:00,Blue,10,Mill,1,Hub,4,Acme\n" +
    "WO-2,2026-03-06 13:00,2026-03-12 12:00,Red,10,Saw,1,Pin,9,\n",
);
const shop = {
  time_unit: "hours",
  start: "2026-03-02 00:00",
  groups: { Cutting: ["Mill", "Saw"] },
  shifts: [{ days: "Mon-Fri", from: "06:00", to: "14:00" }],
  setups: [{ time: 2 }],
};
const rules = ["--jsr", "FCFS", "--shop", write("shop.json", JSON.stringify(shop))];
jitshop("simulate", "jobs.csv", ...rules, "--gantt", "weekend.html");

const tablet = { viewport: { width: 800, height: 600 }, hasTouch: true, isMobile: true };
const sheetRows = (page) => cellsOf(page.locator(".sheet tbody tr"));
const answer = (page) => page.locator(".answer").textContent();
const goTo = (page, day) => page.getByLabel("Go to a day").fill(day);

async function find(page, name) {
  await page.getByLabel("Find a job").fill(name);
  await page.keyboard.press("Enter");
}

async function savedLines(page) {
  const download = page.waitForEvent("download");
  await press(page, "Save for a spreadsheet");
  return readFileSync(await (await download).path(), "utf8")
    .slice(1)
    .split("\r\n");
}

test("an order that a breakdown moved has waited at both machines, also at 800 pixels", () =>
  withPage("half-year.html", tablet, async (page) => {
    await find(page, "2149");
    const { y, height } = await page.locator(".answer").boundingBox();
    assert.ok(y >= 0 && y + height <= 600);
    assert.match(await answer(page), /^Order WO-2149\. Complete Wed 2026-05-20 12:46, due Tue/);
    // From Monday 4 May at 09:22 until Centre 2 breaks down, and on until the 14th at 10:25.
    const waits = (await cellsOf(page.locator(".trace tbody tr")))[2][4];
    assert.deepEqual(waits.replace(/ with [^:]*/g, "").split("\n"), [
      "transport to Centre 2: 10 min",
      "Centre 2 busy: 3 d 3 h 7 min",
      "moved on at Thu 2026-05-07 12:38:49, as Centre 2 was down",
      "transport to Centre 1: 10 min",
      "Centre 1 busy: 4 d 21 h 36 min",
      "Centre 1 closed: 2 d",
    ]);
    // The file's actual times add up to 2,938 minutes.
    assert.equal(
      await page.locator(".totals").first().textContent(),
      "Flow time 20 d 1 h 59 min: work 2 d 58 min, set-ups 2 h 45 min, waiting 17 d 22 h 16 min.",
    );
    const hidden = await page
      .locator(".trace .scrolls")
      .evaluate((e) => e.scrollWidth - e.clientWidth);
    assert.equal(hidden, 0);
    // No machine of this shop is ever idle while work waits for it.
    const causes = await page.evaluate(() => {
      const { waits, causes } = JSON.parse(document.getElementById("data").textContent);
      return [
        ...new Set(
          waits.flatMap((row) =>
            row
              .slice(6)
              .filter((_, i) => i % 2 === 0)
              .map((n) => causes[n]),
          ),
        ),
      ];
    });
    assert.deepEqual(
      causes.filter((cause) => !/^(busy|closed|maintenance|transport|.*down)$/.test(cause)),
      [],
    );
  }));

test("a tablet scrolls over the chart, and moves and zooms it sideways", () =>
  withPage("half-year.html", tablet, async (page) => {
    const device = await page.context().newCDPSession(page);
    const swipe = async (fingersAt) => {
      for (let i = 0; i <= 8; i++) {
        const touchPoints = fingersAt(i).map(([x, y], id) => ({ x, y, id }));
        await device.send("Input.dispatchTouchEvent", {
          type: i ? "touchMove" : "touchStart",
          touchPoints,
        });
        await page.evaluate(() => new Promise(requestAnimationFrame));
      }
      await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const days = async () =>
      (await page.locator(".sheet h3").first().textContent())
        .match(/(?<=\w{3} )\d+(?= Jan)/g)
        .map(Number);
    assert.deepEqual(await days(), [5, 11]);
    await swipe((i) => [[700 - 40 * i, 500]]);
    const [first, last] = await days();
    assert.ok(first >= 7 && last - first === 7, `${first} to ${last}`);
    await swipe((i) => [
      [400 - 20 * i, 500],
      [480 + 20 * i, 500],
    ]);
    const zoomed = await days();
    assert.ok(zoomed.at(-1) - zoomed[0] <= 3, String(zoomed));
    await swipe((i) => [[400, 550 - 25 * i]]);
    await page.waitForFunction(() => scrollY > 100);
  }));

test("the wheel scrolls the page, and zooms only with Ctrl", () =>
  withPage("weekend.html", { viewport: { width: 1280, height: 500 } }, async (page) => {
    const width = () =>
      page.locator(".bars.on-time").evaluate((e) => e.getBBox().height * e.getTotalLength());
    const before = await width();
    await page.mouse.move(...(await support.centreOf(page.locator("svg"))));
    await page.mouse.wheel(0, 60);
    await page.waitForFunction(() => scrollY > 0);
    assert.equal(await width(), before);
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -1000);
    await page
      .locator("svg text", { hasText: /^\w{3} \d\d:00$/ })
      .first()
      .waitFor();
  }));

test("a list that is headed with a day has all of that day, also in print", () =>
  withPage("weekend.html", {}, async (page) => {
    await goTo(page, "2026-03-09");
    const whole = await sheetRows(page);
    assert.equal(whole.length, 4);
    for (let i = 0; i < 4; i++) await press(page, "Zoom in");
    assert.deepEqual(await sheetRows(page), whole);
    await page.evaluate(() => (window.print = () => {}));
    await press(page, "Print");
    assert.deepEqual(await sheetRows(page), whole);
    assert.equal(await page.locator(".sheet h3").first().textContent(), "Mill, Mon 9 Mar 2026");
  }));

test("the browser's own printing has every row", () =>
  withPage("half-year.html", {}, async (page) => {
    await goTo(page, "2026-02-02");
    await press(page, "Week");
    await press(page, "Zoom out");
    assert.equal(await page.locator(".sheet tbody tr").count(), 500);
    const all = (await savedLines(page)).length - 2;
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    assert.ok(all > 500);
    assert.equal(await page.locator(".sheet tbody tr").count(), all);
  }));

test("sheets know a set-up that is done, and a closed machine gets none", () =>
  withPage("weekend.html", {}, async (page) => {
    const notes = async () => (await sheetRows(page)).map((cells) => `${cells[2]} ${cells.at(-1)}`);
    await goTo(page, "2026-03-06");
    assert.deepEqual(await notes(), ["WO-1440 Red, set-up first", "WO-2 Red, set-up first"]);
    await press(page, "Later");
    await assertShows(page, "Sat 7 Mar 2026");
    assert.equal(await page.getByLabel("Go to a day").inputValue(), "2026-03-07");
    assert.equal(await page.locator(".sheet").count(), 0);
    await goTo(page, "2026-03-09");
    assert.deepEqual(await notes(), [
      "WO-1440 Red, already begun",
      "WO-1441 Blue, set-up first",
      "WO-2 Red, finish the set-up",
      "WO-1440 Red",
    ]);
  }));

test("item, quantity and customer are on sheets, in saved lists and in the trace, as text", () =>
  withPage("weekend.html", {}, async (page) => {
    const [titles, first] = await cellsOf(page.locator(".sheet").first().locator("tr"));
    assert.deepEqual(titles.slice(4, 7), ["Item", "Quantity", "Customer"]);
    assert.deepEqual(first.slice(4, 7), ["=Shaft", "25", markup]);
    const lines = await savedLines(page);
    assert.ok(lines[0].endsWith(",resources,Item,Quantity,Customer"), lines[0]);
    assert.ok(lines[1].endsWith(`,'=Shaft,25,"${markup}"`), lines[1]);
    await find(page, "acme");
    await press(page, "WO-1441");
    assert.match(
      await page.locator(".trace").textContent(),
      /Item: Hub · Quantity: 4 · Customer: Acme/,
    );
  }));

test("a search takes no other number for the one that was typed", () =>
  withPage("weekend.html", {}, async (page) => {
    await find(page, "144");
    assert.match(await answer(page), /^No job is called 144\./);
    assert.deepEqual(await page.locator(".answer button").allTextContents(), [
      "WO-1440",
      "WO-1441",
    ]);
    assert.equal(await page.locator(".job-outline").count(), 0);
    await find(page, "wo 1440");
    assert.match(await answer(page), /^Order WO-1440\. Complete Mon 2026-03-09 11:00, due Wed/);
  }));

test("Day and Today show the present, also after a search", async () => {
  write(
    "open.csv",
    "job,release,due,operation,machine,processing_time,actual_start\n" +
      "A,2026-03-06 06:00,2026-03-20 12:00,10,Mill,30,2026-03-06 10:00\n",
  );
  jitshop("simulate", "open.csv", ...rules, "--now", "2026-03-09 06:00", "--gantt", "open.html");
  await withPage("open.html", {}, async (page) => {
    await find(page, "A");
    await press(page, "Day");
    await assertShows(page, "Mon 9 Mar 2026");
    await page.clock.setFixedTime(new Date(2026, 2, 11, 23, 30));
    await press(page, "Today");
    await assertShows(page, "Wed 11 Mar 2026");
    await page.clock.setFixedTime(new Date(2027, 0, 4, 12));
    await press(page, "Today");
    await assertShows(page, "Mon 9 Mar 2026");
    assert.match(await answer(page), /does not have Mon 4 Jan 2027, so this is Mon 9 Mar 2026/);
    await goTo(page, "2026-03-06");
    await press(page, "Day");
    await assertShows(page, "Fri 6 Mar 2026");
  });
});

// Of 20 hours, M works 10 around a breakdown of 10, and N works 5 and pauses for 10.
test("load counts neither a breakdown nor a pause as work", () => {
  write(
    "load.csv",
    "job,due,operation,machine,processing_time,needs\nA,99,1,M,10,\nB,99,1,N,5,Crew\n",
  );
  write(
    "load.json",
    JSON.stringify({
      time_unit: "hours",
      breakdowns: [{ machines: "M", from: 5, to: 15 }],
      resources: { Crew: ["Ann"] },
      shifts: [
        { resources: "Ann", days: "Mon", from: "00:00", to: "02:00" },
        { resources: "Ann", days: "Mon", from: "12:00", to: "20:00" },
      ],
    }),
  );
  jitshop("simulate", "load.csv", "--shop", "load.json", "--jsr", "FCFS", "--gantt", "load.html");
  return withPage("load.html", {}, async (page) => {
    assert.deepEqual(await page.locator(".load.machine").allTextContents(), ["50 %", "25 %"]);
    await find(page, "B");
    const [cells] = await cellsOf(page.locator(".trace tbody tr"));
    assert.equal(cells[4], "an operator or tool after it began: 10 h");
  });
});

test("material that comes late is named", () => {
  write(
    "late.csv",
    "job,due,operation,machine,processing_time,available_at\nA,9,1,M,2,\nA,,2,M,1,6\n",
  );
  jitshop("plan", "late.csv", "--evaluations", "10", "--gantt", "material.html");
  return withPage("material.html", {}, async (page) => {
    await find(page, "A");
    assert.equal((await cellsOf(page.locator(".trace tbody tr")))[1][4], "material: 4");
  });
});

// In Berlin, the hour from 02:00 comes twice on 25 October 2026.
test("a saved list says which of two hours of one name it means", () => {
  write(
    "autumn.csv",
    "job,release,due,operation,machine,duration (min)\nA,2026-10-25 01:30,2026-10-26 12:00,1,M,60\nA,,,2,M,60\nA,,,3,M,60\n",
  );
  write("berlin.json", JSON.stringify({ time_zone: "Europe/Berlin" }));
  jitshop(
    "simulate",
    "autumn.csv",
    "--shop",
    "berlin.json",
    "--jsr",
    "FCFS",
    "--gantt",
    "autumn.html",
  );
  return withPage("autumn.html", {}, async (page) => {
    const ends = (await savedLines(page)).slice(1, 4).map((line) => line.split(",")[5]);
    assert.deepEqual(ends, [
      "2026-10-25 02:30+02:00",
      "2026-10-25 02:30+01:00",
      "2026-10-25 03:30",
    ]);
  });
});

test("only a certain order has a chance of 100 %", () => {
  const chances = [0.995, 0.004, 1];
  const name = withData("weekend.html", "chances.html", ({ jobs }) =>
    jobs.forEach((job, i) => (job[6] = chances[i])),
  );
  return withPage(name, {}, async (page) => {
    for (const [job, chance] of [
      ["1440", "99"],
      ["2", "<1"],
      ["1441", "100"],
    ]) {
      await find(page, job);
      assert.ok((await answer(page)).includes(`on time ${chance}\u00a0%`), await answer(page));
    }
  });
});

// The operations are WO-1440's two, WO-2's and WO-1441's. The mill is machine 0.
const planned = withData("weekend.html", "planned.html", (data) => {
  data.priorities = [
    [3, 0, 0, 1],
    [4, 0, 1],
    [1, 0, 0, 1],
    [2, 1, 0, 1],
  ];
  data.centres = [["Cutting", 0, 1]];
  data.isRepaired = true;
  data.changes = [[2, 0, 1, 7 * 24 + 8, markup]];
  data.jobs[2].splice(3, 2, 1, 2);
  data.jobs[2].splice(10, 2, 8 * 24 + 9, 1);
});

test("with priorities, each work centre has one list in their order", () =>
  withPage(planned, {}, async (page) => {
    await page.getByLabel("Only the time in view").uncheck();
    assert.deepEqual(
      (await sheetRows(page)).map((cells) => cells[0]),
      ["3", "2*", "1", "4"],
    );
    await page.getByLabel("List of").selectOption("all work centres, by priority");
    await page.evaluate(() => (window.print = () => {}));
    await press(page, "Print");
    assert.match(
      await page.locator(".sheet").textContent(),
      /^CuttingWhen work departs from the plan, an idle machine takes the waiting operation with the lowest priority number that it can do/,
    );
    const rows = await cellsOf(page.locator(".sheet tr"));
    assert.deepEqual(
      rows.map((cells) => [0, 1, 6, 7].map((i) => cells[i]).join("|")),
      [
        "Priority|Order|Planned machine|Planned start",
        "1|WO-2|Saw|Fri 2026-03-06 13:00",
        "2*|WO-1441|Mill|Mon 2026-03-09 10:00",
        "3|WO-1440|Mill|Fri 2026-03-06 10:00",
        "4|WO-1440|Saw|Mon 2026-03-09 10:00",
      ],
    );
    assert.equal(rows[4].at(-1), "Red, on Saw");
    assert.deepEqual(
      (await savedLines(page)).map((line) => line.split(",").slice(-2).join()),
      ["priority,machine_choice", "1,any", "2,soonest", "3,any", "4,any", ""],
    );
  }));

test("no table is cut off on a tablet", () =>
  withPage(planned, tablet, async (page) => {
    await find(page, "1441");
    await goTo(page, "2026-03-09");
    for (const list of ["all machines", "all work centres, by priority"]) {
      await page.getByLabel("List of").selectOption(list);
      const hidden = await page
        .locator(".scrolls")
        .evaluateAll((all) => all.map((e) => e.scrollWidth - e.clientWidth));
      assert.ok(hidden.length >= 4 && hidden.every((pixels) => pixels === 0), String(hidden));
    }
  }));

test("a repair's changes are listed and marked, and an order has its latest safe start", () =>
  withPage(planned, {}, async (page) => {
    assert.deepEqual(await cellsOf(page.locator(".changes tbody tr")), [
      [
        "WO-1441 became late",
        "10",
        "Mill",
        "Mon 2026-03-09 10:00",
        "Saw",
        "Mon 2026-03-09 08:00",
        markup,
      ],
    ]);
    assert.equal(await page.locator(".orders .has-become-late").count(), 1);
    await page.locator(".changes tbody tr").click();
    assert.equal(await page.locator(".bars.changed, .bars.became-late").count(), 2);
    assert.match(await page.locator("output").textContent(), /Was Mon 2026-03-09 08:00 on Saw/);
    assert.match(
      await page.locator(".trace").textContent(),
      /Latest safe start Tue 2026-03-10 09:00/,
    );
  }));
