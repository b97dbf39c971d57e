// Each order's range of completion, against its due date.

const mostDrawnOrders = 300;
const rangeRowHeight = 17;

/** @param {Calendar} calendar @param {Scale} x @returns {{time: number, label: string}[]} */
function rangeTicks(calendar, x) {
  if (!calendar.hasDates) return ticksOf(x, 90).map((time) => ({ time, label: formatTick(time) }));
  const [left, right] = x.range();
  const scale = d3.scaleUtc().domain(x.domain().map((time) => calendar.dateOf(time)));
  return scale.ticks(Math.max(2, (right - left) / 110)).map((date) => ({
    time: calendar.timeOf(date),
    label: +date % 86400000 ? d3.utcFormat("%H:%M")(date) : calendar.formatDay(date),
  }));
}

/** @param {Calendar} calendar @param {OrderForecast} order */
function describeRange(calendar, { name, due, range, chance }) {
  const [p10, p50, p90] = range.map((time) => calendar.formatMinute(time));
  return (
    `${name}\nDue ${calendar.formatMinute(due)}\nLikely ${p50}\n` +
    `Four times in five from ${p10} to ${p90}\nOn time: ${formatChance(chance)}`
  );
}

/** @param {Drawing} row @param {Scale} x @param {OrderForecast} order @param {boolean} isAtRisk */
function drawRange(row, x, { due, range }, isAtRisk) {
  const [p10, p50, p90] = range.map((time) => x(time) ?? 0);
  const [left, right] = x.range();
  const style = isAtRisk ? "range at-risk" : "range";
  drawPath(row, style, boxOutline(p10, -5, Math.max(p90 - p10, 2), 10));
  drawPath(row, "median", `M${p50} -5v10`);
  if (due !== null) {
    const at = clamp(x(due) ?? 0, left, right);
    const beyond = Math.sign((x(due) ?? 0) - at);
    drawPath(row, "due", beyond ? `M${at} -4l${6 * beyond} 4l${-6 * beyond} 4z` : dueMark(at));
  }
}

/** @param {number} x */
function dueMark(x) {
  return `M${x} -5l4 5l-4 5l-4 -5z`;
}

/** @type {LegendEntry[]} */
const rangeLegend = [
  { label: "p10 to p90", drawKey: (at) => drawPath(at, "range", boxOutline(-10, -5, 20, 10)) },
  { label: "at risk", drawKey: (at) => drawPath(at, "range at-risk", boxOutline(-10, -5, 20, 10)) },
  { label: "p50", drawKey: (at) => drawPath(at, "median", "M0 -5v10") },
  { label: "due", drawKey: (at) => drawPath(at, "due", dueMark(0)) },
];

/** @param {Drawing} drawing @param {number} width @param {Calendar} calendar
 * @param {ForecastData} data @param {OrderForecast[]} orders @returns {[number, number]} */
function drawRanges(drawing, width, calendar, data, orders) {
  const nameWidth = Math.min(widestOf(orders.map(({ name }) => name)), width / 4);
  const [left, right] = [nameWidth + 18, width - 70];
  const [now] = data.span;
  const end = d3.max(orders, ({ range }) => range[2]) ?? now;
  const x = d3
    .scaleLinear()
    .domain([now, now + 1.15 * (end - now || 1)])
    .range([left, right]);
  const top = drawLegend(drawing, rangeLegend, 0, width) + 20;
  const bottom = top + orders.length * rangeRowHeight;
  const ticks = rangeTicks(calendar, x);
  drawPath(drawing, "rule", ticks.map(({ time }) => `M${x(time)} ${top - 3}V${bottom}`).join(""));
  for (const { time, label } of ticks.filter(({ time }) => (x(time) ?? 0) < right - 30)) {
    for (const y of [top - 7, bottom + 15]) {
      drawText(drawing, label, x(time) ?? 0, y).attr("class", "faint");
    }
  }
  drawText(drawing, "On time", width - 12, top - 7, "end").attr("class", "faint");
  orders.forEach((order, i) => {
    const row = drawing
      .append("g")
      .attr("transform", `translate(0 ${top + (i + 0.5) * rangeRowHeight})`);
    drawPath(row, "row-ground", boxOutline(0, -rangeRowHeight / 2, width, rangeRowHeight));
    drawText(row, shortened(order.name, nameWidth), 0, 4, "start");
    drawText(row, formatChance(order.chance), width - 12, 4, "end");
    drawRange(row, x, order, order.chance < data.confidence);
    const element = /** @type {SVGGElement} */ (row.node());
    element.addEventListener("pointermove", (event) => {
      showTooltip(describeRange(calendar, order), event);
    });
    element.addEventListener("pointerleave", (event) => showTooltip("", event));
  });
  return [width, bottom + 22];
}

/** @param {Element} parent @param {Calendar} calendar @param {ForecastData} data
 * @param {OrderForecast[]} orders The least likely first. */
function addOrderRanges(parent, calendar, data, orders) {
  add(parent, "h2", "When each order will be done");
  const controls = add(parent, "div", "", "controls");
  const search = add(add(controls, "label", "Find an order "), "input");
  const status = add(controls, "span", "", "note");
  search.type = "search";
  status.setAttribute("role", "status");
  const draw = (/** @type {Drawing} */ drawing, /** @type {number} */ width) => {
    const wanted = search.value.trim().toLowerCase();
    const found = orders.filter(({ name }) => name.toLowerCase().includes(wanted));
    status.textContent =
      found.length > mostDrawnOrders
        ? `These are the ${mostDrawnOrders} least likely of ${counted(found.length, "order")}.`
        : counted(found.length, "order");
    if (found.length === 1)
      status.textContent = describeRange(calendar, found[0]).replaceAll("\n", ". ");
    return drawRanges(drawing, width - 16, calendar, data, found.slice(0, mostDrawnOrders));
  };
  const figure = addFigure(parent, "Completion and due date", draw, true);
  search.addEventListener("input", figure.redraw);
}
