// The time axis of a schedule: numbers, or days and hours.

/** @typedef {{x: number, label: string, labelX: number}} TimeTick */

/** Each day's name stands over its middle, where there is room.
 * @param {GanttPlot} plot @param {Date[]} dates @returns {TimeTick[]} */
function dayTicks(plot, [first, last]) {
  const { calendar } = plot.schedule;
  return d3.utcDay.range(d3.utcDay.floor(first), last).map((day) => {
    const [x, end] = calendar
      .spanOf(d3.utcDay, calendar.timeOf(day))
      .map((time) => plot.pixelOf(time));
    const names = [calendar.formatDay(day), d3.utcFormat("%a")(day)];
    return {
      x,
      label: names.find((name) => textWidth(name) + 8 < end - x) ?? "",
      labelX: (x + end) / 2,
    };
  });
}

/** @param {GanttPlot} plot @returns {TimeTick[]} */
function timeTicks(plot) {
  const { calendar } = plot.schedule;
  const width = plot.right - plot.left;
  const tick = (/** @type {number} */ time, /** @type {string} */ label) => {
    return { x: plot.pixelOf(time), label, labelX: plot.pixelOf(time) };
  };
  if (!calendar.hasDays) {
    const scale = d3.scaleLinear().domain([plot.from, plot.to]).range([0, width]);
    return ticksOf(scale, 110).map((time) => tick(time, d3.format(",.12~r")(time)));
  }
  const ends = [calendar.dateOf(plot.from), calendar.dateOf(plot.to)];
  const days = (+ends[1] - +ends[0]) / 86400000;
  if (days > 2.5 && days < Math.max(width / 50, 8)) return dayTicks(plot, ends);
  const dates =
    days > 2.5 && days < 400
      ? d3.utcMonday.range(ends[0], ends[1])
      : d3
          .scaleUtc()
          .domain(ends)
          .ticks(Math.max(2, width / 100));
  const clock = d3.utcFormat(dates.some((date) => +date % 60000) ? "%H:%M:%S" : "%a %H:%M");
  return dates.map((date) =>
    tick(calendar.timeOf(date), days > 2.5 ? calendar.formatDay(date) : clock(date)),
  );
}

/** The days in view, or else the unit. @param {Calendar} calendar @param {number} from @param {number} to */
function describeSpan(calendar, from, to) {
  if (!calendar.hasDays) return calendar.data.unit ? `Time in ${calendar.data.unit}` : "Time";
  const dates = [+calendar.dateOf(from) + 1000, +calendar.dateOf(to) - 1000]
    .sort((a, b) => a - b)
    .map((time) => new Date(time));
  const year = (/** @type {Date} */ date) => (calendar.hasDates ? ` ${date.getUTCFullYear()}` : "");
  return distinct(dates.map((date) => calendar.formatDay(date) + year(date))).join(" to ");
}

/** @param {GanttPlot} plot */
function drawTimeAxis(plot) {
  const { view, top, bottom, left, right } = plot;
  const ticks = timeTicks(plot);
  let free = left - 6;
  drawPath(view, "rule", ticks.map(({ x }) => `M${x} ${top}V${bottom + 4}`).join(""));
  for (const { label, labelX } of ticks) {
    const half = textWidth(label) / 2;
    if (!label || labelX - half < free || labelX + half > right + 12) continue;
    for (const y of [top - 6, bottom + 17]) drawText(view, label, labelX, y).attr("class", "faint");
    free = labelX + half + 8;
  }
  drawText(
    view,
    describeSpan(plot.schedule.calendar, plot.from, plot.to),
    (left + right) / 2,
    bottom + 35,
  );
}
