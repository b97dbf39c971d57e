// A schedule, arranged so that drawing and pointing touch only what is in view.

/**
 * @typedef {object} Bar An operation, or a time when its machine is closed or broken.
 * @property {number} machine
 * @property {number} from
 * @property {number} to
 * @property {string} style
 * @property {number} work When its set-up ends.
 * @property {number} job -1 for downtime.
 * @property {number} number
 */

/** Those that overlap a stretch of time. @param {Bar[]} bars In order, and apart.
 * @param {number} from @param {number} to */
function barsWithin(bars, from, to) {
  return bars.slice(
    d3.bisector((/** @type {Bar} */ bar) => bar.to).left(bars, from),
    d3.bisector((/** @type {Bar} */ bar) => bar.from).right(bars, to),
  );
}

class Schedule {
  /** @param {GanttData} data */
  constructor(data) {
    this.data = data;
    /** @type {Record<"work" | "broken" | "closed", Bar[]>[]} */
    this.rows = data.machines.map(() => ({ work: [], broken: [], closed: [] }));
    /** @type {Bar[][]} */
    this.barsOfJob = data.jobs.map(() => []);
    for (const [job, number, machine, from, work, to] of data.operations.concat(data.holdings)) {
      const style = ["on-time", "late", "cancelled"][data.jobs[job][3]];
      const bar = { machine, from, to, style, work, job, number };
      this.rows[machine].work.push(bar);
      this.barsOfJob[job].push(bar);
    }
    for (const row of this.rows) row.work.sort((a, b) => a.from - b.from || a.to - b.to);
    for (const [machine, from, to, broken] of data.downtimes) {
      const style = broken ? "broken" : "closed";
      this.rows[machine][style].push({ machine, from, to, style, work: from, job: -1, number: 0 });
    }
  }

  /** Dates are on the shop's wall clock, which UTC stands in for. @param {number} time */
  dateOf(time) {
    const { origin, unitSeconds, leads } = this.data;
    const lead = leads.filter(([from]) => from <= time).pop()?.[1] ?? 0;
    return new Date(Math.round(1000 * ((origin ?? 0) + (time + lead) * unitSeconds)));
  }

  /** @param {Date} date */
  timeOf(date) {
    const { origin, unitSeconds, leads } = this.data;
    const wall = (date.getTime() / 1000 - (origin ?? 0)) / unitSeconds;
    return wall - (leads.filter(([from, lead]) => from + lead <= wall).pop()?.[1] ?? 0);
  }

  /** @param {number} time */
  formatTime(time) {
    const date = this.dateOf(time);
    if (this.data.origin === null || isNaN(date.getTime())) return d3.format(",.2~f")(time);
    return d3.utcFormat(`%a %Y-%m-%d %H:%M${date.getUTCSeconds() ? ":%S" : ""}`)(date);
  }

  /** @param {number} duration */
  formatDuration(duration) {
    return `${formatNumber(duration)} ${this.data.unit}`.trim();
  }

  /** What is on top at that time, or within `slack` of it.
   * @param {number} machine @param {number} time @param {number} slack @returns {Bar | undefined} */
  barAt(machine, time, slack) {
    const row = this.rows[machine];
    if (!row) return undefined;
    const near = (/** @type {number} */ reach) =>
      [row.closed, row.broken, row.work].flatMap((bars) =>
        barsWithin(bars, time - reach, time + reach),
      )[0];
    return near(0) ?? near(slack);
  }

  /** @param {Bar} bar */
  describe(bar) {
    const isMember = bar.machine >= this.data.firstMember;
    const machine = `${isMember ? "" : "machine "}${this.data.machines[bar.machine]}`;
    const span = `${this.formatTime(bar.from)} to ${this.formatTime(bar.to)}`;
    if (bar.job < 0) {
      return `${bar.style === "broken" ? "Breakdown of" : "Closed:"} ${machine}\n${span}`;
    }
    const [name, release, due, outcome, tardiness] = this.data.jobs[bar.job];
    const result = ["On time", `Late by ${this.formatDuration(tardiness)}`, "Cancelled"][outcome];
    return [
      `Job ${name}, operation ${bar.number}, ${isMember ? "with" : "on"} ${machine}`,
      span,
      ...(bar.work > bar.from ? [`Set-up until ${this.formatTime(bar.work)}`] : []),
      `Released ${this.formatTime(release)}, due ${this.formatTime(due)}`,
      result,
    ].join("\n");
  }
}
