// Machines against time. Each kind of bar is one path, in which bars that are too small to tell
// apart are joined, so the cost of drawing follows the pixels and not the operations.

const barLabels = {
  "on-time": "job on time",
  late: "job late",
  cancelled: "job cancelled",
  setup: "set-up",
  broken: "breakdown",
  closed: "closed",
};

/** @typedef {keyof typeof barLabels} BarStyle */

class GanttPlot {
  /** @param {Drawing} drawing @param {number} width @param {Schedule} schedule */
  constructor(drawing, width, schedule) {
    const { machines, operations, jobs, downtimes } = schedule.data;
    const present = {
      "on-time": true,
      late: true,
      cancelled: jobs.some((job) => job[3] === 2),
      setup: operations.some((operation) => operation[4] > operation[3]),
      broken: downtimes.some((downtime) => downtime[3]),
      closed: downtimes.some((downtime) => !downtime[3]),
    };
    this.styles = /** @type {BarStyle[]} */ (Object.keys(barLabels)).filter((key) => present[key]);
    this.schedule = schedule;
    this.left = Math.min(widestOf([...machines, "Machine"]) + 12, width * 0.3);
    this.right = width - 12;
    this.rowHeight = clamp(Math.floor(560 / machines.length), 20, 40);
    const keys = this.styles.map((style) => ({
      label: barLabels[style],
      drawKey: (/** @type {Drawing} */ at) => drawPath(at, style, boxOutline(-9, -6, 18, 12)),
    }));
    this.top = drawLegend(drawing, keys, this.left, width) + 18;
    this.bottom = this.top + machines.length * this.rowHeight;
    this.x = d3.scaleLinear().range([this.left, this.right]);
    drawText(drawing, "Machine", this.left - 8, this.top - 6, "end");
    machines.forEach((name, i) => {
      const y = this.top + (i + 0.5) * this.rowHeight + 4;
      drawText(drawing, shortened(name, this.left - 10), this.left - 8, y, "end");
    });
    this.view = drawing.append("g");
    this.marks = drawing.append("g");
  }

  /** Round times, with their labels. @returns {[number, string][]} */
  ticks() {
    const { schedule, x } = this;
    if (schedule.data.origin === null) {
      return ticksOf(x, 110).map((tick) => [tick, d3.format(",.12~r")(tick)]);
    }
    const dates = d3
      .scaleUtc()
      .domain(x.domain().map((time) => schedule.dateOf(time)))
      .ticks(Math.max(2, (this.right - this.left) / 150));
    const clock = dates.some((date) => +date % 60000) ? "%H:%M:%S" : "%H:%M";
    const format = d3.utcFormat(dates.some((d) => +d % 86400000) ? `%d %b ${clock}` : "%Y-%m-%d");
    return dates.map((date) => [schedule.timeOf(date), format(date)]);
  }

  drawAxis() {
    const { view, top, bottom, right } = this;
    const { unit, origin } = this.schedule.data;
    let free = 0;
    for (const [time, label] of this.ticks()) {
      const [x, half] = [this.x(time) ?? 0, textWidth(label) / 2];
      drawPath(view, "rule", `M${x} ${top}V${bottom + 4}`);
      if (x - half < Math.max(free, this.left - 6) || x + half > right + 12) continue;
      for (const y of [top - 6, bottom + 17]) drawText(view, label, x, y).attr("class", "faint");
      free = x + half + 8;
    }
    const label = origin === null && unit ? `Time in ${unit}` : "Time";
    drawText(view, label, (this.left + right) / 2, bottom + 35);
  }

  /** @param {number} time */
  pixelOf(time) {
    return clamp(this.x(time) ?? 0, this.left, this.right);
  }

  /** @param {number} machine @param {number} from @param {number} to @param {number} inset */
  outline(machine, from, to, inset) {
    const y = this.top + machine * this.rowHeight + inset;
    return boxOutline(from, y, Math.max(to - from, 0.2), this.rowHeight - 2 * inset);
  }

  /** The stretches of pixels that each style takes in one row. @param {Bar[]} bars */
  stretchesOf(bars) {
    /** @type {Map<string, number[][]>} */
    const stretches = new Map(this.styles.map((style) => [style, []]));
    const cover = (/** @type {string} */ style, /** @type {number[]} */ [from, to]) => {
      const own = stretches.get(style) ?? [];
      const last = own.at(-1);
      if (last && from - last[1] < 0.2) last[1] = to;
      else own.push([from, to]);
    };
    for (const bar of bars) {
      const [from, work, to] = [bar.from, bar.work, bar.to].map((time) => this.pixelOf(time));
      const seam = bar.job >= 0 && to - work > 3 ? 0.8 : 0;
      if (work > from) cover("setup", [from, work]);
      if (to > work || work === from) cover(bar.style, [work, to - seam]);
    }
    return stretches;
  }

  /** Puts the job's name in the longest part of the bar that no downtime hides. @param {Bar} bar */
  drawName(bar) {
    if (this.pixelOf(bar.to) - this.pixelOf(bar.work) < 14) return;
    const { closed, broken } = this.schedule.rows[bar.machine];
    const breaks = [closed, broken].flatMap((bars) => barsWithin(bars, bar.work, bar.to));
    let [start, widest, middle] = [bar.work, 0, 0];
    for (const stop of [...breaks.sort((a, b) => a.from - b.from), { from: bar.to, to: bar.to }]) {
      const [from, to] = [this.pixelOf(start), this.pixelOf(stop.from)];
      if (to - from > widest) [widest, middle] = [to - from, (from + to) / 2];
      start = Math.max(start, stop.to);
    }
    const name = this.schedule.data.jobs[bar.job][0];
    if (textWidth(name) < widest) {
      const y = this.top + (bar.machine + 0.5) * this.rowHeight + 4;
      drawText(this.view, name, middle, y).attr("class", "bar-name").attr("fill", "#000");
    }
  }

  /** @param {number} from @param {number} to */
  show(from, to) {
    this.x.domain([from, to]);
    this.view.selectAll("*").remove();
    this.drawAxis();
    const rows = this.schedule.rows.map((row) =>
      [row.work, row.broken, row.closed].flatMap((bars) => barsWithin(bars, from, to)),
    );
    const stretches = rows.map((bars) => this.stretchesOf(bars));
    for (const style of this.styles) {
      const inset = { setup: this.rowHeight * 0.3, broken: 0, closed: 0 }[String(style)] ?? 3;
      const outlines = stretches.flatMap((row, machine) =>
        (row.get(style) ?? []).map(([a, b]) => this.outline(machine, a, b, inset)),
      );
      drawPath(this.view, `bars ${style}`, outlines.join(""));
    }
    for (const bar of rows.flat()) if (bar.job >= 0) this.drawName(bar);
  }

  /** Outlines the bar, and less boldly the rest of its job. @param {Bar | undefined} bar */
  mark(bar) {
    this.marks.selectAll("*").remove();
    const [from, to] = this.x.domain();
    for (const other of bar ? (this.schedule.barsOfJob[bar.job] ?? [bar]) : []) {
      if (other.to < from || other.from > to) continue;
      const outline = this.outline(
        other.machine,
        this.pixelOf(other.from),
        this.pixelOf(other.to),
        2,
      );
      drawPath(this.marks, "job-outline", outline).style("stroke-width", other === bar ? 3 : 1.5);
    }
  }
}
