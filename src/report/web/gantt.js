// The page of a schedule: zooming, pointing, the keyboard, and finding a job.

class GanttView {
  /** @param {Element} parent @param {Schedule} schedule */
  constructor(parent, schedule) {
    this.schedule = schedule;
    this.from = schedule.data.span[0];
    this.to = schedule.data.span[1];
    /** @type {Bar | undefined} */
    this.chosen = undefined;
    /** @type {GanttPlot | undefined} */
    this.plot = undefined;
    /** @type {d3.ZoomBehavior<SVGSVGElement, unknown>} */
    this.zoom = d3.zoom();
    this.svg = addFigure(parent, "Schedule", (drawing, width) => this.draw(drawing, width)).svg;
    this.status = add(add(parent, "p"), "output");
    // Upright swipes are left to the page, which has to scroll on a small screen.
    d3.select(this.svg).call(this.zoom).style("touch-action", "pan-y");
    this.zoom.on("zoom", () => this.followZoom());
  }

  /** @param {Drawing} drawing @param {number} width @returns {[number, number]} */
  draw(drawing, width) {
    const plot = (this.plot = new GanttPlot(drawing, width, this.schedule));
    /** @type {[[number, number], [number, number]]} */
    const extent = [
      [plot.left, 0],
      [plot.right, 1],
    ];
    const most = Math.max(20, this.schedule.data.operations.length * 10);
    this.zoom.extent(extent).translateExtent(extent).scaleExtent([1, most]);
    this.showSpan(this.from, this.to);
    return [width, plot.bottom + 42];
  }

  /** From the whole schedule's times to pixels. @param {GanttPlot} plot */
  unzoomed(plot) {
    return d3.scaleLinear().domain(this.schedule.data.span).range([plot.left, plot.right]);
  }

  followZoom() {
    if (!this.plot) return;
    [this.from, this.to] = d3.zoomTransform(this.svg).rescaleX(this.unzoomed(this.plot)).domain();
    this.plot.show(this.from, this.to);
    this.plot.mark(this.chosen);
    tooltip.hidden = true;
  }

  /** @param {number} from @param {number} to */
  showSpan(from, to) {
    if (!this.plot) return;
    const [first, last] = this.schedule.data.span;
    const factor = clamp((last - first) / (to - from), 1, this.zoom.scaleExtent()[1]);
    const length = (last - first) / factor;
    const start = clamp((from + to - length) / 2, first, last - length);
    const shift = this.plot.left - factor * (this.unzoomed(this.plot)(start) ?? 0);
    this.zoom.transform(d3.select(this.svg), d3.zoomIdentity.translate(shift, 0).scale(factor));
  }

  /** @param {number} factor */
  magnify(factor) {
    const inView = this.chosen && this.chosen.from >= this.from && this.chosen.from <= this.to;
    const fixed = inView && this.chosen ? this.chosen.from : (this.from + this.to) / 2;
    this.showSpan(fixed - (fixed - this.from) / factor, fixed + (this.to - fixed) / factor);
  }

  /** @param {number} time */
  pan(time) {
    this.showSpan(this.from + time, this.to + time);
  }

  /** @param {Bar | undefined} bar */
  choose(bar) {
    this.chosen = bar;
    this.status.textContent = bar ? this.schedule.describe(bar).replaceAll("\n", ". ") : "";
    if (bar && (bar.from > this.to || bar.to < this.from)) {
      this.pan((bar.from + bar.to - this.from - this.to) / 2);
    }
    this.plot?.mark(bar);
  }

  /** Moves the choice along its machine, or to the same time on the next one that has work.
   * @param {number} places @param {number} machines */
  step(places, machines) {
    const { rows } = this.schedule;
    const at = this.chosen;
    const direction = machines || 1;
    let machine = at ? at.machine + machines : Math.max(-machines, 0) * (rows.length - 1);
    while (rows[machine]?.work.length === 0) machine += direction;
    const bars = rows[machine]?.work;
    if (!bars) return;
    const next = at && bars.includes(at) ? bars.indexOf(at) + places : -1;
    const byTime = d3
      .bisector((/** @type {Bar} */ bar) => bar.to)
      .right(bars, at?.from ?? this.from);
    this.choose(bars[clamp(at && bars.includes(at) ? next : byTime, 0, bars.length - 1)]);
  }

  /** @param {MouseEvent} event */
  barUnder(event) {
    const { x, y } = pointIn(this.svg, event);
    if (!this.plot || x < this.plot.left || x > this.plot.right) return undefined;
    const time = this.plot.x.invert(x);
    const machine = Math.floor((y - this.plot.top) / this.plot.rowHeight);
    return this.schedule.barAt(machine, time, this.plot.x.invert(x + 2) - time);
  }

  /** @param {string} wanted */
  findJob(wanted) {
    const names = this.schedule.data.jobs.map(([name]) => name);
    const job = names.includes(wanted)
      ? names.indexOf(wanted)
      : names.findIndex((name) => name.toLowerCase().includes(wanted.toLowerCase()));
    const bars = this.schedule.barsOfJob[job] ?? [];
    if (bars.length === 0) {
      this.choose(undefined);
      this.status.textContent =
        job < 0 ? `No job is called ${wanted}.` : `Job ${names[job]} never started.`;
      return;
    }
    const [from, to] = [bars[0].from, Math.max(...bars.map((bar) => bar.to))];
    this.showSpan(from - (to - from) * 0.1, to + (to - from) * 0.1);
    this.choose(bars[0]);
  }

  listen() {
    const { svg } = this;
    svg.addEventListener("pointermove", (event) => {
      const bar = event.buttons ? undefined : this.barUnder(event);
      showTooltip(bar ? this.schedule.describe(bar) : "", event);
      this.plot?.mark(bar ?? this.chosen);
    });
    svg.addEventListener("pointerleave", (event) => {
      showTooltip("", event);
      this.plot?.mark(this.chosen);
    });
    svg.addEventListener("click", (event) => this.choose(this.barUnder(event)));
    takeKeys(svg, "The arrow keys choose an operation; plus and minus zoom.", {
      ArrowLeft: () => this.step(-1, 0),
      ArrowRight: () => this.step(1, 0),
      ArrowUp: () => this.step(0, -1),
      ArrowDown: () => this.step(0, 1),
      "Shift+ArrowLeft": () => this.pan((this.from - this.to) / 4),
      "Shift+ArrowRight": () => this.pan((this.to - this.from) / 4),
      "+": () => this.magnify(2),
      "=": () => this.magnify(2),
      "-": () => this.magnify(0.5),
      0: () => this.showSpan(...this.schedule.data.span),
      Escape: () => this.choose(undefined),
    });
  }
}

/** @param {Element} parent @param {GanttView} view */
function addGanttControls(parent, view) {
  addButton(parent, "Zoom in", () => view.magnify(2));
  addButton(parent, "Zoom out", () => view.magnify(0.5));
  addButton(parent, "Show all", () => view.showSpan(...view.schedule.data.span));
  const search = add(add(parent, "label", "Find a job ", "tick"), "input");
  search.type = "search";
  search.addEventListener("change", () => {
    if (search.value.trim()) view.findJob(search.value.trim());
    else view.choose(undefined);
  });
}

{
  const data = /** @type {GanttData} */ (pageData());
  const late = data.jobs.filter((job) => job[3] === 1).length;
  add(pageBody(), "h1", document.title);
  add(
    pageBody(),
    "p",
    `${counted(data.operations.length, "operation")} of ${counted(data.jobs.length, "job")} on ` +
      `${counted(data.machineCount, "machine")}; ${counted(late, "job is", "jobs are")} late. ` +
      "Scroll or pinch to zoom, and drag to move. In the plot, the arrow keys choose an " +
      "operation, with Shift they move, and + − 0 zoom." +
      (data.downtimeIsCut ? " There is so much downtime that only the earlier part is drawn." : ""),
    "note",
  );
  const controls = add(pageBody(), "div", "", "controls");
  const view = new GanttView(pageBody(), new Schedule(data));
  addGanttControls(controls, view);
  view.listen();
  drawFigures();
}
