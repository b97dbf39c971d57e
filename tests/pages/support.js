// Runs jitshop in a scratch folder, and opens what it wrote in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "jitshop-pages-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** If it ever acts as markup, the page gets an image and a console error. */
export const markup = "</script><img src=x onerror=console.error(1)><!--&amp;";

export const shortRuns = ["--set", "warmup_jobs=20", "--set", "measured_jobs=80"];

export function jitshop(...words) {
  return execFileSync(process.env.JITSHOP, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/** Runs a command as a user would paste it into a terminal. */
export function shell(command) {
  execFileSync("sh", ["-c", command], { cwd: folder, stdio: "pipe" });
}

export function write(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

export function read(name) {
  return readFileSync(join(folder, name), "utf8");
}

/** Writes a page again under another name, with data that no command would give on demand. */
export function withData(name, copy, change) {
  const data = /(?<=type="application\/json">)[^<]*/;
  const changed = (text) => {
    const values = JSON.parse(text);
    change(values);
    return JSON.stringify(values).replaceAll("<", "\\u003c");
  };
  return write(copy, read(name).replace(data, changed));
}

/** For tables without quoted fields. */
export function rowsOf(csv) {
  const [header, ...lines] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((line) => Object.fromEntries(header.map((name, i) => [name, line[i]])));
}

/** Fails on any console message, error or request while the page is in use. */
export async function withPage(name, options, use) {
  const address = pathToFileURL(join(folder, name)).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("request", (request) => request.url() === address || complaints.push(request.url()));
  try {
    await page.goto(address);
    await use(page);
    assert.equal(await page.locator("img, [d*=NaN], [x=NaN], [y=NaN]").count(), 0);
    assert.deepEqual(complaints, []);
  } finally {
    await page.close();
  }
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

export function cellsOf(rows) {
  return rows.evaluateAll((all) =>
    all.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
}

export async function assertShows(page, days) {
  const labels = await page.locator("svg text").allTextContents();
  assert.ok(labels.includes(days), labels.join("|"));
}

export function figure(page, caption) {
  return page.locator("figure", { has: page.getByText(caption, { exact: true }) });
}

export async function centreOf(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function assertFitsNarrowDarkScreen(name) {
  const options = { viewport: { width: 360, height: 700 }, colorScheme: "dark" };
  await withPage(name, options, async (page) => {
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360);
    const ink = await page.evaluate(() => getComputedStyle(document.body).color);
    assert.ok(Math.min(...ink.match(/\d+/g)) > 200, ink);
  });
}

/** Presses a figure's button, and returns the file's texts and the colour of the last. */
export async function savedSvg(page, frame) {
  const download = page.waitForEvent("download");
  await frame.getByRole("button", { name: "Save SVG" }).click();
  const source = readFileSync(await (await download).path(), "utf8");
  assert.doesNotMatch(source, /var\(|class=/);
  return page.evaluate((text) => {
    const svg = new DOMParser().parseFromString(text, "image/svg+xml");
    if (svg.querySelector("parsererror")) throw new Error("not well-formed");
    const texts = [...svg.querySelectorAll("text")];
    return {
      texts: texts.map((element) => element.textContent),
      ink: texts.at(-1).closest("[fill]").getAttribute("fill"),
    };
  }, source);
}
