// The part of a schedule that is in view: zooming, pointing and the keyboard.

class GanttView {
  /** @param {Element} parent @param {Schedule} schedule */
  constructor(parent, schedule) {
    this.schedule = schedule;
    const { calendar, data } = schedule;
    const weeks = data.span.map((time) => calendar.spanOf(d3.utcMonday, time));
    /** @type {[number, number]} */
    this.extent = calendar.hasDays ? [weeks[0][0], weeks[1][1]] : data.span;
    const first = this.firstSpan();
    this.from = first[0];
    this.to = first[1];
    /** @type {Scale} */
    this.placeOf = d3.scaleLinear();
    /** @type {(typeof colourings)[number]} */
    this.colouring = "lateness";
    /** @type {(job: Job | undefined) => void} */
    this.onChoice = () => {};
    /** @type {Bar | undefined} */
    this.chosen = undefined;
    /** @type {GanttPlot | undefined} */
    this.plot = undefined;
    /** @type {d3.ZoomBehavior<SVGSVGElement, unknown>} */
    this.zoom = d3.zoom();
    this.figure = addFigure(parent, "Schedule", (drawing, width) => this.draw(drawing, width));
    this.svg = this.figure.svg;
    this.status = add(add(parent, "p"), "output");
    d3.select(this.svg).call(this.zoom.touchable(false));
    this.zoom.on("zoom", () => this.followZoom());
  }

  /** The week of the next work after --now, or else after today if the schedule is under way.
   * @returns {[number, number]} */
  firstSpan() {
    const { calendar, data } = this.schedule;
    const [first, last] = data.span;
    if (!calendar.hasDays || (last - first) * data.unitSeconds < 3 * 86400) return data.span;
    const now = this.schedule.present() ?? first;
    const next = d3.min(data.operations, ([, , , from, , to]) =>
      to > now ? Math.max(from, now) : undefined,
    );
    return calendar.spanOf(d3.utcMonday, next ?? now);
  }

  /** @param {boolean} folds */
  fold(folds) {
    this.placeOf = folds ? foldingScale(this.schedule, this.extent) : d3.scaleLinear();
    this.figure.redraw();
  }

  /** @param {Drawing} drawing @param {number} width @returns {[number, number]} */
  draw(drawing, width) {
    const plot = (this.plot = new GanttPlot(
      drawing,
      width,
      this.schedule,
      this.placeOf,
      this.colouring,
    ));
    /** @type {[[number, number], [number, number]]} */
    const extent = [
      [plot.left, 0],
      [plot.right, 1],
    ];
    const most =
      Math.max(20, this.schedule.data.operations.length * 10) *
      (this.schedule.calendar.hasDays ? 1000 : 1);
    this.zoom.extent(extent).translateExtent(extent).scaleExtent([1, most]);
    this.showSpan(this.from, this.to);
    return [width, plot.bottom + 42];
  }

  /** From the places of the whole extent to pixels. @param {GanttPlot} plot */
  unzoomed(plot) {
    return d3.scaleLinear().domain(this.placesOf(this.extent)).range([plot.left, plot.right]);
  }

  /** @param {number[]} times */
  placesOf(times) {
    return times.map((time) => this.placeOf(time) ?? 0);
  }

  followZoom() {
    if (!this.plot) return;
    const places = d3.zoomTransform(this.svg).rescaleX(this.unzoomed(this.plot)).domain();
    [this.from, this.to] = places.map((place) => this.placeOf.invert(place));
    this.plot.show(this.from, this.to);
    this.plot.mark(this.chosen);
    tooltip.hidden = true;
  }

  /** @param {number[]} span Its first time and its last. */
  showSpan(...span) {
    if (!this.plot) return;
    const [first, last, from, to] = this.placesOf([...this.extent, ...span]);
    const factor = clamp((last - first) / (to - from), 1, this.zoom.scaleExtent()[1]);
    const length = (last - first) / factor;
    const start = clamp((from + to - length) / 2, first, last - length);
    const shift = this.plot.left - factor * (this.unzoomed(this.plot)(start) ?? 0);
    this.zoom.transform(d3.select(this.svg), d3.zoomIdentity.translate(shift, 0).scale(factor));
  }

  /** The whole days that the view touches. @returns {[number, number]} */
  daysInView() {
    const { calendar, data } = this.schedule;
    const edge = Math.min(1 / data.unitSeconds, (this.to - this.from) / 2);
    return [
      calendar.spanOf(d3.utcDay, this.from + edge)[0],
      calendar.spanOf(d3.utcDay, this.to - edge)[1],
    ];
  }

  /** That of the chosen bar, or else of the first work in view. Neither counts before the present,
   * unless all in view is past. @param {d3.TimeInterval} period */
  showPeriod(period) {
    const { schedule, to } = this;
    const second = 1 / schedule.data.unitSeconds;
    const present = schedule.present() ?? -Infinity;
    const from = present + second < to ? Math.max(this.from, present) : this.from;
    const firstOf = (/** @type {Bar[]} */ bars) =>
      d3.min(bars, (bar) => schedule.firstOpenMoment(bar, from + second, to));
    const time =
      firstOf(this.chosen?.job ? [this.chosen] : []) ??
      firstOf(this.chosen?.job?.route ?? []) ??
      firstOf(schedule.machines.flatMap((row) => barsWithin(row.work, from, to)));
    this.showSpan(...schedule.calendar.spanOf(period, time ?? from + second));
  }

  /** False if the chart does not have that day, and then it shows the nearest. @param {number} time */
  showDay(time) {
    const { calendar, data } = this.schedule;
    const isThere = time >= this.extent[0] && time < this.extent[1];
    const nearest = clamp(time, data.span[0], data.span[1] - 1 / data.unitSeconds);
    this.showSpan(...calendar.spanOf(d3.utcDay, isThere ? time : nearest));
    return isThere;
  }

  /** By as much as is in view, and from day to day or week to week if that is one. @param {number} direction */
  turn(direction) {
    const { calendar, data } = this.schedule;
    const spans = (calendar.hasDays ? [d3.utcDay, d3.utcMonday] : [])
      .map((period) =>
        [0, direction].map((offset) => calendar.spanOf(period, (this.from + this.to) / 2, offset)),
      )
      .find(
        ([own]) =>
          (Math.abs(own[0] - this.from) + Math.abs(own[1] - this.to)) * data.unitSeconds < 60,
      );
    if (!spans) this.pan(direction * (this.to - this.from));
    else if (spans[1][0] >= this.extent[0] && spans[1][1] <= this.extent[1])
      this.showSpan(...spans[1]);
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
    this.onChoice(bar?.job);
  }

  /** Moves the choice along its machine, or to the same time on the next one that has work.
   * @param {number} places @param {number} machines */
  step(places, machines) {
    const { rows } = this.schedule;
    const at = this.chosen;
    const direction = machines || 1;
    let machine = at ? at.row + machines : Math.max(-machines, 0) * (rows.length - 1);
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
    const time = this.plot.timeAt(x);
    const machine = Math.floor((y - this.plot.top) / this.plot.rowHeight);
    return this.schedule.barAt(machine, time, this.plot.timeAt(x + 2) - time);
  }

  /** Shows it from when it could begin, and chooses its first operation that is not past.
   * @param {Job} job */
  trace(job) {
    const begun = Math.max(job.release, this.schedule.data.now ?? 0);
    const from = Math.min(job.route[0]?.from ?? begun, begun);
    const to = job.complete ?? d3.max(job.route, (bar) => bar.to) ?? from;
    const present = this.schedule.present() ?? -Infinity;
    if (to > from) this.showSpan(from - (to - from) * 0.1, to + (to - from) * 0.1);
    this.choose(job.route.find((bar) => bar.to > present) ?? job.route[0]);
    if (job.route.length === 0) this.onChoice(job);
  }

  listen() {
    const { svg } = this;
    followGestures(this);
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
