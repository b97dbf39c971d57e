import assert from "node:assert/strict";
import { test } from "node:test";
import * as support from "./support.js";

const { centreOf, figure, jitshop, markup, withPage, write } = support;

// After a set-up of 5, A runs from 5 to 19 around a breakdown. The other job is set up until 24,
// and ends at 34, which is 4 late.
write(
  "jobs.csv",
  "job,release,due,family,operation,machine,processing_time\n" +
    `A,0,50,Red,1,<b>M,10\n${markup},1,30,White,1,<b>M,10\n`,
);
write("shop.json", JSON.stringify({ setups: [{ time: 5 }], breakdowns: [{ from: 8, to: 12 }] }));
for (const file of ["two.html", "two.svg"]) {
  jitshop("simulate", "jobs.csv", "--shop", "shop.json", "--jsr", "FCFS", "--gantt", file);
}

const status = (page) => page.locator("output").textContent();

test("late jobs, set-ups and breakdowns are drawn at their times", () =>
  withPage("two.html", {}, async (page) => {
    const boxOf = (style) => page.locator(`.bars.${style}`).evaluate((e) => e.getBBox().x);
    const [zero, five] = [await boxOf("setup"), await boxOf("on-time")];
    const timeOf = async (style) => Math.round((5 * ((await boxOf(style)) - zero)) / (five - zero));
    assert.equal(await timeOf("broken"), 8);
    assert.equal(await timeOf("late"), 24);
  }));

test("names stay text in tooltips, by keyboard and in the saved plot", () =>
  withPage("two.html", {}, async (page) => {
    await page.mouse.move(...(await centreOf(page.locator(".bars.late"))));
    const tooltip = await page.locator(".tooltip").textContent();
    assert.ok(tooltip.includes(markup), tooltip);
    assert.match(tooltip, /late by 4/i);
    await page.locator("svg").press("ArrowRight");
    assert.match(await status(page), /^Job A\b/);
    await page.keyboard.press("ArrowRight");
    assert.ok((await status(page)).includes(markup));
    const { texts } = await support.savedSvg(page, figure(page, "Schedule"));
    for (const label of ["<b>M", "Time", "Machine"]) assert.ok(texts.includes(label), label);
  }));

test("names stay text in the SVG file", () =>
  withPage("two.svg", {}, async (page) => {
    assert.equal(await page.locator("parsererror").count(), 0);
    assert.equal(
      await page.locator("rect.late title").textContent(),
      `Job ${markup}, operation 1; late by 4\n24 to 34`,
    );
  }));

test("20,000 operations take few elements, and zoom down to one job", async () => {
  write("many.csv", jitshop("generate", "10-f-U-4-90-1", "--jobs", "2000"));
  jitshop("simulate", "many.csv", "--jsr", "SPT", "--gantt", "many.html");
  await withPage("many.html", {}, async (page) => {
    assert.match(await page.locator("p.note").textContent(), /^20,000 operations of 2,000 jobs/);
    assert.ok((await page.locator("svg *").count()) < 200);
    assert.equal(await page.locator(".bar-name").count(), 0);
    await page.getByLabel("Find a job").fill("1234");
    await page.keyboard.press("Enter");
    assert.match(await status(page), /^Job 1234\b/);
    assert.equal(await page.locator(".job-outline").count(), 10);
    assert.ok((await page.locator(".bar-name").count()) > 0);
    await page.locator("svg").press("0");
    assert.equal(await page.locator(".bar-name").count(), 0);
    await page.mouse.move(...(await centreOf(page.locator("svg"))));
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -2000);
    await page.locator(".bar-name").first().waitFor();
  });
  await support.assertFitsNarrowDarkScreen("many.html");
});
