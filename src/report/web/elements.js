// Building a page. Text only ever becomes text nodes, so a name can never act as markup.
"use strict";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function add(parent, tag, text = "", className = "") {
  const element = document.createElement(tag);
  element.textContent = text;
  if (className) element.className = className;
  return parent.appendChild(element);
}

/** @param {Element} parent @param {string} text @param {() => void} action */
function addButton(parent, text, action) {
  const button = add(parent, "button", text);
  button.type = "button";
  button.addEventListener("click", action);
  return button;
}

/**
 * @param {Element} parent
 * @param {string} label
 * @param {string[]} options
 * @param {(index: number) => void} onChoice
 */
function addSelect(parent, label, options, onChoice) {
  const select = add(add(parent, "label", label), "select");
  for (const option of options) add(select, "option", option);
  select.addEventListener("change", () => onChoice(select.selectedIndex));
  return select;
}

/** @param {Element} parent @param {string} label @param {(on: boolean) => void} onChange */
function addTick(parent, label, onChange) {
  const holder = add(parent, "label", "", "tick");
  const box = add(holder, "input");
  holder.append(` ${label}`);
  box.type = "checkbox";
  box.addEventListener("change", () => onChange(box.checked));
  return box;
}

/** A box that may scroll, which the keyboard has to reach for that.
 * @param {Element} parent @param {string} label */
function addScroller(parent, label) {
  const box = add(parent, "div", "", "scrolls");
  box.tabIndex = 0;
  box.setAttribute("role", "group");
  box.setAttribute("aria-label", label);
  return box;
}

/** @param {Element} parent @param {string[]} headings @param {(string | Value)[][]} rows */
function addTable(parent, headings, rows) {
  const table = add(addScroller(parent, `Table of ${headings.join(", ")}`), "table");
  const styles = headings.map((_, i) => (typeof rows[0]?.[i] === "string" ? "" : "number"));
  const head = add(add(table, "thead"), "tr");
  headings.forEach((heading, i) => (add(head, "th", heading, styles[i]).scope = "col"));
  const body = add(table, "tbody");
  for (const row of rows) {
    const line = add(body, "tr");
    row.forEach((cell, i) => {
      add(line, "td", typeof cell === "string" ? cell : formatNumber(cell), styles[i]);
    });
  }
  return body;
}

/** One whose texts wrap where room is short, but not within a date or an order's number.
 * @param {Element} parent @param {string[]} headings @param {string[][]} rows */
function addWrappingTable(parent, headings, rows) {
  const body = addTable(parent, headings, rows);
  body.parentElement?.classList.add("wraps");
  const styleOf = (/** @type {string} */ word) =>
    word.length > 16 ? "long-word" : word.includes("-") ? "whole" : "";
  for (const cell of body.querySelectorAll("td")) {
    const words = cell.textContent?.split(/(\s+)/) ?? [];
    if (!words.some(styleOf)) continue;
    cell.replaceChildren();
    for (const word of words) {
      if (styleOf(word)) add(cell, "span", word, styleOf(word));
      else cell.append(word);
    }
  }
  return body;
}

/** Four digits, but all of a whole part. @param {Value} value */
function formatNumber(value, missing = "–") {
  if (value === null) return missing;
  const size = Math.abs(value);
  if (size > 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(1);
  return d3.format(size >= 1000 ? ",.0f" : ".4~r")(value);
}

/** Rounded, but only all reads 100, and only nothing 0. @param {number} share */
function formatShare(share) {
  if (isNaN(share)) return "";
  const isPart = share > 1e-9 && share < 1 - 1e-9;
  const percent = Math.round(100 * share);
  return isPart && percent < 1 ? "<1 %" : `${isPart ? Math.min(percent, 99) : percent} %`;
}

/** Rounded down, since it may be a promise. @param {Value} chance */
function formatChance(chance) {
  if (chance === null) return "–";
  const shown = chance < 0.01 ? Math.min(chance, 0.001) : Math.floor(100 * chance + 1e-9) / 100;
  return formatShare(shown).replace(" ", "\u00a0");
}

/** The first few, and how many more. @param {string[]} names */
function someOf(names, most = 3) {
  const more = names.length > most ? ` and ${formatNumber(names.length - most)} more` : "";
  return names.slice(0, most).join(", ") + more;
}

/** @param {number} count @param {string} one */
function counted(count, one, many = `${one}s`) {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** @template T @param {T[]} items */
function distinct(items) {
  return [...new Set(items)];
}

/** The values that are not null, least first. @param {Value[]} values */
function sortedNumbers(values) {
  return values.filter((value) => value !== null).sort((a, b) => a - b);
}

/** @param {number[]} sorted @param {number} share */
function quantile(sorted, share) {
  return d3.quantile(sorted, share) ?? 0;
}

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/** @returns {unknown} */
function pageData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "");
}

function pageBody() {
  return document.querySelector("main") ?? document.body;
}

const tooltip = add(document.body, "div", "", "tooltip");
tooltip.hidden = true;
addEventListener("keydown", (event) => {
  if (event.key === "Escape") tooltip.hidden = true;
});
addEventListener("scroll", () => (tooltip.hidden = true));

/** No text hides it. @param {string} text @param {{clientX: number, clientY: number}} at */
function showTooltip(text, at) {
  tooltip.hidden = text === "";
  tooltip.textContent = text;
  tooltip.style.left = "0";
  const { width, height } = tooltip.getBoundingClientRect();
  const below = at.clientY + 16 + height < innerHeight;
  const room = document.documentElement.clientWidth - width - 4;
  tooltip.style.left = `${clamp(at.clientX + 12, 0, room)}px`;
  tooltip.style.top = `${below ? at.clientY + 16 : at.clientY - 12 - height}px`;
}
