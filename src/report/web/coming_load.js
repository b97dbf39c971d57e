// The work that each work centre will do in each of the coming periods.

const mostDrawnCentres = 24;

/** @param {CentreLoad} centre */
function shareInUse({ periods }) {
  const open = d3.sum(periods, ([, , time]) => time);
  return open > 0 ? d3.sum(periods, ([known, drawn]) => known + drawn) / open : 0;
}

/** @param {Calendar} calendar @param {ForecastData} data @param {number} period */
function periodName(calendar, data, period) {
  const from = data.edges[period];
  if (!calendar.hasDates) return formatNumber(from);
  const date = calendar.dateOf(from);
  return data.periodDays > 0 ? calendar.formatDay(date) : d3.utcFormat("%H:%M")(date);
}

/** @param {Drawing} drawing @param {number} width @param {Calendar} calendar
 * @param {ForecastData} data @param {CentreLoad} centre @returns {[number, number]} */
function drawCentreLoad(drawing, width, calendar, data, { periods }) {
  const [left, top, bottom] = [48, 8, 118];
  const scale = data.unitSeconds > 0 ? data.unitSeconds / 3600 : 1;
  const most = d3.max(periods, ([known, drawn, open]) => Math.max(known + drawn, open)) || 1;
  const y = d3
    .scaleLinear()
    .domain([0, most * scale])
    .range([bottom, top]);
  const step = (width - left) / periods.length;
  const names = periods.map((_, i) => periodName(calendar, data, i));
  const each = Math.ceil((widestOf(names) + 10) / step);
  drawLeftAxis(drawing, y, data.unitSeconds > 0 ? "Hours" : "Time", left, width);
  periods.forEach((times, i) => {
    const [known, drawn, open] = times.map((time) => time * scale);
    const x = left + i * step + 1;
    const bar = drawing.append("g");
    /** @param {string} style @param {number} from @param {number} to */
    const box = (style, from, to) =>
      drawPath(bar, style, boxOutline(x, y(to) ?? 0, step - 2, (y(from) ?? 0) - (y(to) ?? 0)));
    box("open-time", 0, open);
    box("known-work", 0, known);
    box("drawn-work", known, known + drawn);
    const [a, b, c] = [known, drawn, open].map((value) => formatNumber(+value.toPrecision(3)));
    bar.append("title").text(`${names[i]}: ${a} for known orders and ${b} for later ones, of ${c}`);
    if (i % each === 0 && x + textWidth(names[i]) < width) {
      drawText(drawing, names[i], x, bottom + 15, "start").attr("class", "faint");
    }
  });
  return [width, bottom + 22];
}

/** @param {Element} parent @param {Calendar} calendar @param {ForecastData} data */
function addComingLoad(parent, calendar, data) {
  const centres = data.centres
    .filter((centre) => shareInUse(centre) > 0)
    .sort((a, b) => shareInUse(b) - shareInUse(a));
  const period = { 1: "day", 7: "week" }[data.periodDays] ?? "period";
  add(parent, "h2", "The load to come");
  const note = add(
    parent,
    "p",
    `Work and set-ups in each ${period}, with the busiest first: `,
    "note",
  );
  add(note, "span", "known orders", "swatch known-work");
  add(note, "span", "orders still to come", "swatch drawn-work");
  add(note, "span", "idle or broken down", "swatch open-time");
  if (centres.length > mostDrawnCentres)
    note.append(` These are ${mostDrawnCentres} of ${centres.length}.`);
  const grid = add(parent, "div", "", "grid");
  for (const centre of centres.slice(0, mostDrawnCentres)) {
    const caption = `${centre.name}, ${formatShare(shareInUse(centre)).replace(" ", "\u00a0")} busy`;
    addFigure(grid, caption, (drawing, width) =>
      drawCentreLoad(drawing, width, calendar, data, centre),
    );
  }
}
