// A schedule, arranged so that drawing and pointing touch only what is in view.

/**
 * @typedef {object} Bar An operation, or a time when its machine cannot work.
 * @property {number} row
 * @property {number} from
 * @property {number} to
 * @property {number} work When its set-up ends.
 * @property {"work" | Downtime} kind
 * @property {Job} [job]
 * @property {string} [name] Of the operation.
 * @property {number} [family]
 * @property {Value} [back] When its job returns from the outside steps after it.
 * @property {number} [priority] Its place on its work centre's list.
 * @property {boolean} [waitsForSoonest] It is left to the machine that would finish it first.
 * @property {GanttRow[]} [candidates] With a priority: the machines that can do it.
 * @property {string[]} [carried] A text for each of the carried columns.
 * @property {Change} [change] Against the earlier plan.
 *
 * @typedef {{machine: GanttRow | undefined, start: Value, reason: string}} Change
 * @typedef {{from: number, to: number}} Span
 *
 * @typedef {"closed" | "broken" | "maintenance"} Downtime
 *
 * @typedef {Record<"work" | Downtime, Bar[]> & RowLabel} GanttRow
 * @typedef {object} RowLabel
 * @property {string} name
 * @property {"heading" | "machine" | "place" | "member"} role A place is one more in a batch.
 * @property {Span[]} stops When it is closed or down, or its operation has paused.
 * @property {GanttRow[]} parts A heading's machines, or a machine's places with itself.
 *
 * @typedef {object} Job
 * @property {number} number
 * @property {string} name
 * @property {number} release
 * @property {Value} due
 * @property {"on-time" | "late" | "cancelled" | "endangered"} outcome
 * @property {number} tardiness
 * @property {boolean} isUrgent
 * @property {Value} chance Of being on time.
 * @property {Value} complete After any outside steps.
 * @property {Bar[]} route
 * @property {Bar[]} holdings Of operators and tools.
 * @property {number} work
 * @property {number} setup
 * @property {GanttData["waits"]} waits
 * @property {Value} latestStart
 * @property {boolean} becameLate Since the earlier plan.
 */

/** Those that overlap a stretch of time. @template {Span} T @param {T[]} bars In order, and apart.
 * @param {number} from @param {number} to */
function barsWithin(bars, from, to) {
  return bars.slice(
    d3.bisector((/** @type {Span} */ bar) => bar.to).left(bars, from),
    d3.bisector((/** @type {Span} */ bar) => bar.from).right(bars, to),
  );
}

/** @param {Span[]} bars @param {number} from @param {number} to */
function timeCovered(bars, from, to) {
  const overlap = (/** @type {Span} */ bar) => Math.min(bar.to, to) - Math.max(bar.from, from);
  return from < to ? d3.sum(barsWithin(bars, from, to), overlap) : 0;
}

/** In order, and apart. @param {Span[]} spans */
function joinSpans(spans) {
  /** @type {Span[]} */
  const joined = [];
  for (const { from, to } of [...spans].sort((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else joined.push({ from, to });
  }
  return joined;
}

/** The time within a stretch in which a machine works. @param {GanttRow} row
 * @param {number} from @param {number} to */
function timeWorked(row, from, to) {
  return d3.sum(barsWithin(row.work, from, to), (bar) => {
    const [first, last] = [Math.max(bar.from, from), Math.min(bar.to, to)];
    return Math.max(last - first, 0) - timeCovered(row.stops, first, last);
  });
}

/** Whether one time is before another by more than rounding. @param {number} a @param {number} b */
function isBefore(a, b) {
  return b - a > 1e-10 * (1 + Math.min(Math.abs(a), Math.abs(b)));
}

/** @param {string} name @param {GanttRow["role"]} role @param {GanttRow[]} parts @returns {GanttRow} */
function emptyRow(name, role, parts = []) {
  return { name, role, parts, work: [], stops: [], closed: [], broken: [], maintenance: [] };
}

/** Each machine goes under the smallest group that it is in.
 * @param {GanttData} data @param {GanttRow[]} given @returns {GanttRow[]} */
function arrangeRows({ groups, firstRows }, given) {
  const machines = firstRows.slice(0, -1).map((first, i) => {
    given[first].role = "machine";
    given[first].parts = given.slice(first, firstRows[i + 1]);
    return given[first];
  });
  const members = given.slice(firstRows.at(-1));
  for (const row of members) row.role = "member";
  /** @type {Map<number, GanttData["groups"][0]>} */
  const homes = new Map();
  for (const group of [...groups].sort((a, b) => b.length - a.length)) {
    const [, ...numbers] = group;
    for (const number of numbers) homes.set(number, group);
  }
  const headings = [...groups, undefined].map((group) =>
    emptyRow(
      group?.[0] ?? "Other machines",
      "heading",
      machines.filter((_, i) => homes.get(i) === group),
    ),
  );
  const rows = headings.flatMap((heading) => [
    ...(groups.length > 0 && heading.parts.length > 0 ? [heading] : []),
    ...heading.parts.flatMap((machine) => machine.parts),
  ]);
  return members.length > 0
    ? [...rows, emptyRow("Operators and tools", "heading", members), ...members]
    : rows;
}

class Schedule {
  /** @param {GanttData} data */
  constructor(data) {
    this.data = data;
    this.calendar = new Calendar(data);
    const given = data.machines.map((name) => emptyRow(name, "place"));
    this.rows = arrangeRows(data, given);
    this.machines = this.rows.filter((row) => row.role === "machine");
    const places = new Map(this.rows.map((row, place) => [row, place]));
    const put = (/** @type {number} */ number, /** @type {Omit<Bar, "row">} */ facts) => {
      const bar = { row: places.get(given[number]) ?? 0, ...facts };
      given[number][bar.kind].push(bar);
      return bar;
    };
    /** @type {Job[]} */
    this.jobs = data.jobs.map((row, number) => {
      const [name, release, due, result, tardiness, urgent, chance, ...rest] = row;
      const [complete, work, setup, latestStart, becameLate] = rest;
      const calm = chance !== null && chance < data.safeChance ? "endangered" : "on-time";
      const outcome = /** @type {const} */ ([calm, "late", "cancelled"])[result];
      return {
        ...{ number, name, release, due, outcome, tardiness, chance, complete, work, setup },
        ...{ latestStart, becameLate: becameLate > 0, isUrgent: urgent > 0 },
        ...{ route: [], holdings: [], waits: [] },
      };
    });
    /** In the order of the data. */
    this.numberedMachines = data.firstRows.slice(0, -1).map((first) => given[first]);
    /** @type {string[]} */
    let carried = [];
    data.operations.forEach(([number, name, row, from, work, to, family, back], i) => {
      const job = this.jobs[number];
      const bar = put(row, { kind: "work", job, name, from, work, to, family, back });
      job.route.push(bar);
      bar.carried = carried = data.carried[i]?.map((text, k) => text ?? carried[k]) ?? carried;
      if (data.priorities.length > 0) {
        const [priority, waitsForSoonest, ...candidates] = data.priorities[i];
        bar.priority = priority;
        bar.waitsForSoonest = waitsForSoonest > 0;
        bar.candidates = candidates.map((machine) => this.numberedMachines[machine]);
      }
    });
    for (const wait of data.waits) this.jobs[wait[0]].waits.push(wait);
    this.changed = data.changes.map(([job, step, machine, start, reason]) => {
      const change = { machine: this.numberedMachines[machine ?? -1], start, reason };
      return Object.assign(this.jobs[job].route[step], { change });
    });
    for (const [number, name, row, from, to] of data.holdings) {
      const job = this.jobs[number];
      const family = job.route.find((bar) => bar.name === name)?.family;
      job.holdings.push(put(row, { kind: "work", job, name, from, work: from, to, family }));
    }
    for (const row of this.rows) row.work.sort((a, b) => a.from - b.from || a.to - b.to);
    for (const [row, from, to, number] of data.downtimes) {
      const kind = /** @type {const} */ (["closed", "broken", "maintenance"])[number];
      put(row, { kind, from, to, work: from });
    }
    for (const [row, from, to] of data.pauses) given[row].stops.push({ from, to });
    for (const row of given) row.stops = joinSpans([...row.stops, ...row.closed, ...row.broken]);
  }

  /** That of --now, or else the reader's if the schedule is under way; or null. */
  present() {
    const { calendar, data } = this;
    const today = calendar.hasDates ? calendar.today() : NaN;
    return data.now ?? (today >= data.span[0] && today < data.span[1] ? today : null);
  }

  /** The first moment within a stretch at which the bar's machine is open for it, if there is one.
   * @param {Bar} bar @param {number} from @param {number} to */
  firstOpenMoment(bar, from, to) {
    if (bar.from === bar.to) {
      return !isBefore(bar.from, from) && isBefore(bar.from, to) ? bar.from : undefined;
    }
    const first = Math.max(bar.from, from);
    const closed = barsWithin(this.rows[bar.row].closed, first, first)[0];
    const moment = closed?.to ?? first;
    return (bar.from >= from && bar.to <= to) || isBefore(moment, Math.min(bar.to, to))
      ? Math.min(moment, bar.to)
      : undefined;
  }

  /** The machine whose row, or one of whose places, a bar is in. @param {Bar} bar */
  machineOf(bar) {
    let row = bar.row;
    while (this.rows[row].role === "place") row--;
    return this.rows[row];
  }

  /** The operators and tools that serve an operation. @param {Bar} bar */
  membersOf(bar) {
    const held = bar.job?.holdings.filter((other) => other.name === bar.name) ?? [];
    return distinct(held.map((other) => this.rows[other.row].name));
  }

  /** The share of its open time in which it works; NaN if it is never open.
   * @param {GanttRow} row @param {number} from @param {number} to */
  loadOf(row, from, to) {
    const { span, now } = this.data;
    const [first, last] = [Math.max(from, now ?? span[0]), Math.min(to, span[1])];
    const own = row.role === "heading" ? row.parts : [row];
    const open = d3.sum(own, (part) => last - first - timeCovered(part.closed, first, last));
    const busy = d3.sum(own, (part) => timeWorked(part, first, last));
    return open > 1e-9 * Math.abs(last) ? busy / open : NaN;
  }

  /** What is on top at that time, or within `slack` of it.
   * @param {number} number @param {number} time @param {number} slack @returns {Bar | undefined} */
  barAt(number, time, slack) {
    const row = this.rows[number];
    if (!row) return undefined;
    const near = (/** @type {number} */ reach) =>
      [row.maintenance, row.closed, row.broken, row.work].flatMap((bars) =>
        barsWithin(bars, time - reach, time + reach),
      )[0];
    return near(0) ?? near(slack);
  }

  /** @param {Job} job */
  describeOutcome(job) {
    if (job.outcome === "cancelled") return "Cancelled";
    const late = job.outcome === "late" && `Late by ${this.calendar.formatDuration(job.tardiness)}`;
    const news = job.becameLate ? ", which it was not in the earlier plan" : "";
    const chance =
      job.chance === null ? "" : `; chance of being on time ${formatChance(job.chance)}`;
    return (late ? late + news : "On time") + chance;
  }

  /** @param {Job} job */
  describeCompletion(job) {
    const { calendar } = this;
    const complete =
      job.outcome === "cancelled" ? "" : `Complete ${calendar.formatTime(job.complete)}, `;
    const due = job.due === null ? "no due date" : `due ${calendar.formatTime(job.due)}`;
    return `${complete ? `${complete + due}. ` : ""}${this.describeOutcome(job)}.`;
  }

  /** What the earlier plan had. @param {Change} change */
  describeChange({ machine, start, reason }) {
    const where = machine ? ` on ${machine.name}` : "";
    const before =
      start === null ? "Not in the earlier plan" : `Was ${this.calendar.formatTime(start)}${where}`;
    return reason ? `${before}: ${reason}` : before;
  }

  /** Each carried column that any of the bars has, with its texts. @param {Bar[]} bars */
  describeCarried(bars) {
    return this.data.carriedTitles.flatMap((title, i) => {
      const texts = distinct(bars.flatMap((bar) => bar.carried?.[i] || []));
      return texts.length > 0 ? `${title}: ${someOf(texts)}` : [];
    });
  }

  /** @param {Bar} bar */
  describe(bar) {
    const { calendar } = this;
    const { job } = bar;
    const { name, role } = this.rows[bar.row];
    const machine = `${role === "member" ? "" : "machine "}${name}`;
    const span = `${calendar.formatTime(bar.from)} to ${calendar.formatTime(bar.to)}`;
    if (!job) {
      const leads = {
        broken: "Breakdown of",
        maintenance: "Maintenance of",
        closed: "Closed:",
        work: "",
      };
      return `${leads[bar.kind]} ${machine}\n${span}`;
    }
    return [
      `Job ${job.name}, operation ${bar.name}, ${role === "member" ? "with" : "on"} ${machine}`,
      span,
      bar.work > bar.from && `Set-up until ${calendar.formatTime(bar.work)}`,
      bar.back && `Then outside until ${calendar.formatTime(bar.back)}`,
      bar.priority && `Priority ${bar.priority}`,
      bar.change && this.describeChange(bar.change),
      ...this.describeCarried([bar]),
      bar.family && `Family ${this.data.families[bar.family]}`,
      job.isUrgent && "Rush order",
      `Released ${calendar.formatTime(job.release)}, due ${calendar.formatTime(job.due)}`,
      this.describeOutcome(job),
    ]
      .filter(Boolean)
      .join("\n");
  }
}
