// Machines against time. Each kind of bar is one path, in which bars that are too small to tell
// apart are joined, so the cost of drawing follows the pixels and not the operations.

const colourings = /** @type {const} */ (["lateness", "order", "family"]);
const hueCount = 10;
const mostDueMarks = 400;

/** In the order of drawing. */
const barLabels = {
  "on-time": "job on time",
  endangered: "job endangered",
  late: "job late",
  cancelled: "job cancelled",
  ...Object.fromEntries(d3.range(hueCount).map((hue) => [`hue-${hue}`, ""])),
  setup: "set-up",
  "late-mark": "job late",
  rush: "rush order",
  changed: "changed",
  "became-late": "became late",
  broken: "breakdown",
  closed: "closed",
  maintenance: "maintenance",
};

/** From where to where in a row's height, if not all but its margins. @type {Record<string, number[]>} */
const barBands = {
  setup: [0.3, 0.7],
  rush: [0.1, 0.26],
  "late-mark": [0.74, 0.92],
  changed: [0.8, 0.98],
  "became-late": [0.02, 0.2],
  broken: [0, 1],
  closed: [0, 1],
  maintenance: [0, 1],
};

/** @param {number} x @param {number} y */
function dueOutline(x, y) {
  return `M${x} ${y - 4}l4 8h-8z`;
}

class GanttPlot {
  /** @param {Drawing} drawing @param {number} width @param {Schedule} schedule
   * @param {Scale} placeOf From times to places along the plot. @param {(typeof colourings)[number]} colouring */
  constructor(drawing, width, schedule, placeOf, colouring) {
    const { rows } = schedule;
    this.schedule = schedule;
    this.placeOf = placeOf;
    this.colouring = colouring;
    const indent = rows[0].role === "heading" ? 10 : 0;
    const names = Math.min(
      widestOf([...rows.map((row) => row.name), "Machine"]) + indent + 10,
      width * 0.25,
    );
    this.left = names + 46;
    this.right = width - 12;
    this.rowHeight = clamp(Math.floor(560 / rows.length), 20, 40);
    this.top = drawLegend(drawing, this.legend(), this.left, width) + 18;
    this.bottom = this.top + rows.length * this.rowHeight;
    this.x = d3.scaleLinear().range([this.left, this.right]);
    this.from = schedule.data.span[0];
    this.to = schedule.data.span[1];
    drawText(drawing, "Machine", 0, this.top - 6, "start").attr("class", "faint");
    drawText(drawing, "Load", this.left - 8, this.top - 6, "end").attr("class", "faint");
    rows.forEach(({ name, role }, row) => {
      const x = role === "heading" ? 0 : indent;
      if (role === "heading") drawPath(drawing, "gutter", this.outline(row, 0, this.right, [0, 1]));
      drawText(drawing, shortened(name, names - x - 4), x, this.baseline(row), "start").attr(
        "class",
        role,
      );
    });
    this.view = drawing.append("g");
    this.marks = drawing.append("g");
  }

  /** @returns {LegendEntry[]} */
  legend() {
    const { rows, data, jobs } = this.schedule;
    const styles = new Set(["on-time", "late"].filter(() => this.colouring === "lateness"));
    for (const bar of rows.flatMap((row) => [
      ...row.work,
      row.closed[0],
      row.broken[0],
      row.maintenance[0],
    ])) {
      for (const [style] of bar ? this.piecesOf(bar) : []) styles.add(style);
    }
    const families = this.colouring === "family" ? data.families.slice(0, 3 * hueCount) : [];
    const entries = [
      ...families.map((name, i) => [`hue-${i % hueCount}`, shortened(name, 150)]),
      ...Object.entries(barLabels),
    ].filter(([style, label]) => label && styles.has(style));
    const keys = entries.map(([style, label]) => ({
      label,
      drawKey: (/** @type {Drawing} */ at) =>
        drawPath(
          at,
          style,
          /rush|mark|changed|became/.test(style)
            ? boxOutline(-9, -2, 18, 4)
            : boxOutline(-9, -6, 18, 12),
        ),
    }));
    const due = {
      label: "due date",
      drawKey: (/** @type {Drawing} */ at) => drawPath(at, "due", dueOutline(0, 0)),
    };
    return jobs.some((job) => job.due !== null) ? [...keys, due] : keys;
  }

  /** @param {number} time */
  pixelOf(time) {
    return clamp(this.x(this.placeOf(time) ?? 0) ?? 0, this.left, this.right);
  }

  /** @param {number} pixel */
  timeAt(pixel) {
    return this.placeOf.invert(this.x.invert(pixel));
  }

  /** @param {number} row */
  baseline(row) {
    return this.top + (row + 0.5) * this.rowHeight + 4;
  }

  /** @param {number} row @param {number} from @param {number} to @param {number[]} band */
  outline(row, from, to, [upper, lower] = [0.12, 0.88]) {
    const y = this.top + (row + upper) * this.rowHeight;
    return boxOutline(from, y, Math.max(to - from, 0.2), (lower - upper) * this.rowHeight);
  }

  /** Its styles, each with its times. @param {Bar} bar @returns {[string, number, number][]} */
  piecesOf(bar) {
    const { job, from, work, to } = bar;
    if (!job) return [[bar.kind, from, to]];
    const hue = this.colouring === "order" ? job.number : (bar.family ?? 0);
    const showsOutcome = this.colouring === "lateness" || job.outcome === "cancelled";
    /** @type {[string, number, number][]} */
    const pieces = [[showsOutcome ? job.outcome : `hue-${hue % hueCount}`, work, to]];
    if (work > from) pieces.push(["setup", from, work]);
    if (bar.change) pieces.push(["changed", from, to]);
    if (job.becameLate) pieces.push(["became-late", from, to]);
    if (job.isUrgent) pieces.push(["rush", work, to]);
    if (job.outcome === "late" && !showsOutcome) pieces.push(["late-mark", work, to]);
    return pieces;
  }

  /** The stretches of pixels that each style takes in one row. @param {Bar[]} bars */
  stretchesOf(bars) {
    /** @type {Map<string, number[][]>} */
    const stretches = new Map();
    for (const bar of bars) {
      for (const [style, ...times] of this.piecesOf(bar)) {
        if (times[1] < this.from || times[0] > this.to) continue;
        const [from, end] = times.map((time) => this.pixelOf(time));
        const to = bar.job && style !== "setup" && end - from > 3 ? end - 0.8 : end;
        const own = stretches.get(style) ?? [];
        const last = own.at(-1);
        if (last && from - last[1] < 0.2) last[1] = to;
        else stretches.set(style, own).get(style)?.push([from, to]);
      }
    }
    return stretches;
  }

  /** Puts the job's name in the longest part of the bar that no downtime hides. @param {Bar} bar */
  drawName(bar) {
    if (!bar.job || this.pixelOf(bar.to) - this.pixelOf(bar.work) < 14) return;
    const { closed, broken } = this.schedule.rows[bar.row];
    const breaks = [closed, broken].flatMap((bars) => barsWithin(bars, bar.work, bar.to));
    let [start, widest, middle] = [bar.work, 0, 0];
    for (const stop of [...breaks.sort((a, b) => a.from - b.from), { from: bar.to, to: bar.to }]) {
      const [from, to] = [this.pixelOf(start), this.pixelOf(stop.from)];
      if (to - from > widest) [widest, middle] = [to - from, (from + to) / 2];
      start = Math.max(start, stop.to);
    }
    // Order numbers share their beginning, so their end serves in a short bar.
    const name = [bar.job.name, /\D(\d{3,})$/.exec(bar.job.name)?.[1]].find(
      (text) => text && textWidth(text) < widest,
    );
    if (name)
      drawText(this.view, name, middle, this.baseline(bar.row))
        .attr("class", "bar-name")
        .attr("fill", "#000");
  }

  /** @param {Value} time */
  shows(time) {
    return time !== null && time >= this.from && time <= this.to;
  }

  /** @param {Drawing} layer @param {Value} time @param {string} label */
  drawMoment(layer, time, label) {
    if (time === null || !this.shows(time)) return;
    const x = this.pixelOf(time);
    drawPath(layer, `moment moment-${label}`, `M${x} ${this.top}V${this.bottom}`);
    drawText(layer, label, x - 4, this.top + 14, "end").attr("class", "halo");
  }

  /** Each is in the row of its job's last operation. */
  drawDueDates() {
    const due = this.schedule.jobs.filter((job) => job.route.length > 0 && this.shows(job.due));
    const outlines = due.map((job) =>
      dueOutline(
        this.pixelOf(job.due ?? 0),
        this.top + (job.route[job.route.length - 1].row + 1) * this.rowHeight - 4,
      ),
    );
    if (due.length <= mostDueMarks) drawPath(this.view, "marks due", outlines.join(""));
  }

  /** @param {number} from @param {number} to */
  show(from, to) {
    const { schedule, view } = this;
    [this.from, this.to] = [from, to];
    this.x.domain([from, to].map((time) => this.placeOf(time) ?? 0));
    view.selectAll("*").remove();
    const [first, last] = schedule.data.span.map((time) => this.pixelOf(time));
    const height = this.bottom - this.top;
    drawPath(
      view,
      "gutter",
      boxOutline(this.left, this.top, first - this.left, height) +
        boxOutline(last, this.top, this.right - last, height),
    );
    drawTimeAxis(this);
    const rows = schedule.rows.map((row) =>
      [row.work, row.broken, row.closed, row.maintenance].flatMap((bars) =>
        barsWithin(bars, from, to),
      ),
    );
    const stretches = rows.map((bars) => this.stretchesOf(bars));
    for (const style of Object.keys(barLabels)) {
      const outlines = stretches.flatMap((own, row) =>
        (own.get(style) ?? []).map(([a, b]) => this.outline(row, a, b, barBands[style])),
      );
      if (outlines.length > 0) drawPath(view, `bars ${style}`, outlines.join(""));
    }
    for (const bar of rows.flat()) this.drawName(bar);
    schedule.rows.forEach((row, number) => {
      const load = row.role === "place" ? "" : formatShare(schedule.loadOf(row, from, to));
      drawText(view, load, this.left - 8, this.baseline(number), "end").attr(
        "class",
        `load ${row.role}`,
      );
    });
    this.drawDueDates();
    this.drawMoment(view, schedule.data.now, "now");
  }

  /** Joins a job's operations in their order, and goes on to its completion. @param {Job} job */
  drawRoute(job) {
    const point = (/** @type {Bar} */ bar, /** @type {number} */ time) =>
      `${this.pixelOf(time)} ${this.baseline(bar.row) - 4}`;
    const links = job.route
      .slice(1)
      .flatMap((bar, i) =>
        bar.from < this.from || job.route[i].to > this.to
          ? []
          : `M${point(job.route[i], Math.min(job.route[i].to, bar.from))}L${point(bar, bar.from)}`,
      );
    const last = job.route.at(-1);
    if (last?.back && last.to < this.to && last.back > this.from) {
      const [from, to] = [Math.max(last.to, this.from), Math.min(last.back, this.to)];
      links.push(`M${point(last, from)}L${point(last, to)}`);
    }
    drawPath(this.marks, "route", links.join(""));
    this.drawMoment(this.marks, job.due, "due");
  }

  /** Outlines the bar, and less boldly the rest of its job. @param {Bar | undefined} bar */
  mark(bar) {
    this.marks.selectAll("*").remove();
    if (!bar) return;
    if (bar.job) this.drawRoute(bar.job);
    for (const other of bar.job ? [...bar.job.route, ...bar.job.holdings] : [bar]) {
      if (other.to < this.from || other.from > this.to) continue;
      const outline = this.outline(
        other.row,
        this.pixelOf(other.from),
        this.pixelOf(other.to),
        [0.08, 0.92],
      );
      drawPath(this.marks, "job-outline", outline).style("stroke-width", other === bar ? 3 : 1.5);
    }
  }
}
