// The page of a what-if: one table that fits a screen.

const mostShownBottlenecks = 8;

/** @typedef {{key: string, title: string, scale: number, isCost?: boolean}} Column */

/** Three digits, and no more decimals than the larger value needs.
 * @param {number} value @param {number} size */
function formatLike(value, size, sign = "") {
  return d3
    .format(`${sign},.${size >= 100 ? 0 : size >= 1 ? 1 : 2}f`)(value)
    .replace("-", "−");
}

/** @param {WhatIfData} data @returns {Column[]} */
function columnsOf(data) {
  const hours = data.unitSeconds / 3600 || 1;
  const weeks = (data.span[1] * data.unitSeconds) / (7 * 86400);
  const largest = (/** @type {string} */ key) =>
    d3.max(data.rows, (row) => row.figures[key][0]) ?? 0;
  /** @param {string} key @param {string} title @returns {Column} */
  const time = (key, title) => {
    if (!data.unitSeconds) return { key, title, scale: 1 };
    return data.rows[0].figures[key][0] * hours > 48
      ? { key, title: `${title}, days`, scale: hours / 24 }
      : { key, title: `${title}, hours`, scale: hours };
  };
  /** @param {string} key @param {string} title @returns {Column[]} */
  const overtime = (key, title) =>
    largest(key) > 0
      ? [
          {
            key,
            title: `${title}, hours${weeks >= 1 ? " a week" : ""}`,
            scale: hours / Math.max(weeks, 1),
            isCost: true,
          },
        ]
      : [];
  return [
    { key: "late_orders", title: "Late orders", scale: 1 },
    time("wt_mean", "Weighted lateness of an order"),
    time("f_mean", "Time in the shop"),
    { key: "wip", title: "Orders in the shop", scale: 1 },
    ...overtime("overtime", "Overtime"),
    ...overtime("operator_overtime", "Operators' overtime"),
  ];
}

/** @param {WhatIfRow} row */
function optionTitle({ name }) {
  return name
    .replace(/(^|, )add=/g, "$1One more: ")
    .replace(/(^|, )hour=/g, "$1An hour more a day: ")
    .replace(/(^|, )orders=([^,]*)/g, "$1Orders $2")
    .replace(/(^|, )policy=/g, "$1Policy ");
}

/** "better", "worse", or "" if it could be chance. @param {WhatIfFigure} figure */
function directionOf([, change, margin]) {
  if (Math.abs(change) <= margin) return "";
  return change < 0 ? "better" : "worse";
}

/** @param {WhatIfData} data */
function headline({ rows, findsBottlenecks, objective }) {
  const [today, ...options] = rows;
  const hasLate = today.figures.late_orders[0] >= 0.5;
  const key = findsBottlenecks ? objective : hasLate ? "late_orders" : "f_mean";
  const [best] = options
    .filter((row) => directionOf(row.figures[key]) === "better")
    .sort((a, b) => a.figures[key][1] - b.figures[key][1]);
  const late = (/** @type {WhatIfRow} */ row) =>
    formatNumber(Math.round(row.figures.late_orders[0]));
  const orders = counted(Math.round(today.figures.orders[0]), "order");
  const now = `As things are, ${late(today)} of ${orders} are late.`;
  return best
    ? `${now} “${optionTitle(best)}” helps most, and leaves ${late(best)}.`
    : `${now} No option clearly helps.`;
}

/** The change and its interval, on a scale that all rows share.
 * @param {Element} cell @param {WhatIfFigure} figure @param {[number, number]} extent */
function addChangeBar(cell, figure, extent) {
  const [, change, margin] = figure;
  const x = d3.scaleLinear().domain(extent).range([2, 158]);
  const [zero, end, low, high] = [0, change, change - margin, change + margin].map(
    (v) => x(v) ?? 0,
  );
  const svg = d3.select(cell).append("svg").attr("width", 160).attr("height", 24);
  const drawing = svg.attr("aria-hidden", "true").append("g");
  const bar = boxOutline(Math.min(zero, end), 4, Math.abs(end - zero), 16);
  drawPath(drawing, `change ${directionOf(figure)}`, bar);
  drawPath(drawing, "datum-line", `M${zero} 0v24`);
  if (margin > 0) drawPath(drawing, "median", `M${low} 8v8m0 -4H${high}m0 -4v8`);
}

/** @param {Element} line @param {Column} column @param {WhatIfRow} row @param {WhatIfData} data */
function addFigureCell(line, { key, scale, isCost }, row, data) {
  const [value, change, margin] = row.figures[key].map((number) => number * scale);
  const size = (d3.max(data.rows, (each) => each.figures[key][0]) ?? 0) * scale;
  const cell = add(line, "td", formatLike(value, size), "number");
  if (row === data.rows[0] || isCost) return;
  const fine = Math.min(size, 10 * Math.max(Math.abs(change), margin));
  const interval = margin > 0 ? ` ± ${formatLike(margin, fine)}` : "";
  const text = change === 0 && margin === 0 ? "the same" : formatLike(change, fine, "+") + interval;
  add(cell, "small", text, directionOf(row.figures[key]));
}

/** @param {Element} parent @param {WhatIfData} data @param {WhatIfRow[]} rows */
function addOptionTable(parent, data, rows) {
  const columns = columnsOf(data);
  const ends = data.rows.flatMap(({ figures: { late_orders: late } }) => [
    late[1] - late[2],
    late[1] + late[2],
  ]);
  /** @type {[number, number]} */
  const extent = [d3.min(ends) ?? 0, d3.max(ends) ?? 0];
  if (extent[0] === extent[1]) extent[1] += 1;
  const table = add(add(parent, "div", "", "sideways"), "table", "", "options");
  const head = add(add(table, "thead"), "tr");
  add(head, "th", "Option").scope = "col";
  add(head, "th", "Fewer or more late orders", "bars").scope = "col";
  for (const { title } of columns) add(head, "th", title, "number").scope = "col";
  const body = add(table, "tbody");
  for (const row of rows) {
    const isToday = row === data.rows[0];
    const line = add(body, "tr");
    const name = add(line, "th", isToday ? "Today" : optionTitle(row));
    name.scope = "row";
    add(name, "small", isToday ? `dispatched by ${data.policy}` : row.changes || "no change");
    const bar = add(line, "td", "", "bars");
    if (!isToday) addChangeBar(bar, row.figures.late_orders, extent);
    for (const column of columns) addFigureCell(line, column, row, data);
  }
}

/** @param {WhatIfData} data */
function describeMethod({ span, unitSeconds, runs, replays, findsBottlenecks, meaning }) {
  const weeks = (span[1] * unitSeconds) / (7 * 86400);
  const period = weeks >= 2 ? `${Math.round(weeks)} weeks of ` : "";
  const orders = replays ? "the very same orders" : "orders like the past ones";
  return [
    `Each row is ${runs > 1 ? `the mean of ${runs} simulations` : "one simulation"} of ${period}${orders}.`,
    "Small figures are the change from today.",
    runs > 1 && "± is its 95\u00a0% interval, and a grey change could be chance.",
    findsBottlenecks && `The options are ranked by ${meaning}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

{
  const data = /** @type {WhatIfData} */ (pageData());
  const main = pageBody();
  const shown = data.findsBottlenecks ? 1 + mostShownBottlenecks : data.rows.length;
  document.body.classList.add("one-screen");
  add(main, "h1", document.title);
  add(main, "p", headline(data), "lead");
  addWarnings(main, data);
  addOptionTable(main, data, data.rows.slice(0, shown));
  add(main, "p", describeMethod(data), "note");
  if (data.rows.length > shown) {
    const rest = add(main, "details");
    add(rest, "summary", `The other ${counted(data.rows.length - shown, "option")}`);
    addOptionTable(rest, data, data.rows.slice(shown));
  }
}
