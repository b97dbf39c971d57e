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
 * @property {number} [transport] To its machine.
 * @property {number} [waitAfter]
 * @property {number} [outsideAfter] How long its job is at outside steps after that wait.
 *
 * @typedef {"closed" | "broken" | "maintenance"} Downtime
 *
 * @typedef {Record<"work" | Downtime, Bar[]> & RowLabel} GanttRow
 * @typedef {object} RowLabel
 * @property {string} name
 * @property {"heading" | "machine" | "place" | "member"} role A place is one more in a batch.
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
 * @property {number} ready For its first operation.
 * @property {Value} complete After any outside steps.
 * @property {Bar[]} route
 * @property {Bar[]} holdings Of operators and tools.
 * @property {Job[]} parts
 */

/** Those that overlap a stretch of time. @param {Bar[]} bars In order, and apart.
 * @param {number} from @param {number} to */
function barsWithin(bars, from, to) {
  return bars.slice(
    d3.bisector((/** @type {Bar} */ bar) => bar.to).left(bars, from),
    d3.bisector((/** @type {Bar} */ bar) => bar.from).right(bars, to),
  );
}

/** @param {Bar[]} bars @param {number} from @param {number} to */
function timeCovered(bars, from, to) {
  const overlap = (/** @type {Bar} */ bar) => Math.min(bar.to, to) - Math.max(bar.from, from);
  return from < to ? d3.sum(barsWithin(bars, from, to), overlap) : 0;
}

/** The part of a stretch that the bars take while the row is open.
 * @param {GanttRow} row @param {Bar[]} bars @param {number} from @param {number} to */
function openTimeCovered(row, bars, from, to) {
  return d3.sum(barsWithin(bars, from, to), (bar) => {
    const [first, last] = [Math.max(bar.from, from), Math.min(bar.to, to)];
    return Math.max(last - first, 0) - timeCovered(row.closed, first, last);
  });
}

/** When its wait and its outside steps are over. @param {Bar} bar */
function freeAfter(bar) {
  return bar.to + (bar.waitAfter ?? 0) + (bar.outsideAfter ?? 0);
}

/** @param {string} name @param {GanttRow["role"]} role @param {GanttRow[]} parts @returns {GanttRow} */
function emptyRow(name, role, parts = []) {
  return { name, role, parts, work: [], closed: [], broken: [], maintenance: [] };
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
      const [name, release, due, result, tardiness, urgent, chance, ready, complete] = row;
      const calm = chance !== null && chance < data.safeChance ? "endangered" : "on-time";
      const outcome = /** @type {const} */ ([calm, "late", "cancelled"])[result];
      const facts = { number, name, release, due, outcome, tardiness, chance, ready, complete };
      return { ...facts, isUrgent: urgent > 0, route: [], holdings: [], parts: [] };
    });
    for (const [assembly, part] of data.parts) this.jobs[assembly].parts.push(this.jobs[part]);
    for (const [
      number,
      name,
      row,
      from,
      work,
      to,
      family,
      transport,
      waitAfter,
      outsideAfter,
    ] of data.operations) {
      const job = this.jobs[number];
      const delays = { transport, waitAfter, outsideAfter };
      job.route.push(put(row, { kind: "work", job, name, from, work, to, family, ...delays }));
    }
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

  /** The share of its open time in which it has work; NaN if it is never open.
   * @param {GanttRow} row @param {number} from @param {number} to */
  loadOf(row, from, to) {
    const { span, now } = this.data;
    const [first, last] = [Math.max(from, now ?? span[0]), Math.min(to, span[1])];
    const own = row.role === "heading" ? row.parts : [row];
    const open = d3.sum(own, (part) => last - first - timeCovered(part.closed, first, last));
    const busy = d3.sum(own, (part) => openTimeCovered(part, part.work, first, last));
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
    const chance =
      job.chance === null ? "" : `; chance of being on time ${formatShare(job.chance)}`;
    return (late || "On time") + chance;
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
      bar.outsideAfter && `Then outside until ${calendar.formatTime(freeAfter(bar))}`,
      bar.family && `Family ${this.data.families[bar.family]}`,
      job.isUrgent && "Rush order",
      `Released ${calendar.formatTime(job.release)}, due ${calendar.formatTime(job.due)}`,
      this.describeOutcome(job),
    ]
      .filter(Boolean)
      .join("\n");
  }
}

/** @param {number} share */
function formatShare(share) {
  return isNaN(share) ? "" : `${Math.round(100 * share)} %`;
}
