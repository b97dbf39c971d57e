// The story of one order: its operations, and what the simulator noted that each waited for.

/**
 * @typedef {object} Stay A stretch of waiting, at one machine or at none.
 * @property {number} step
 * @property {number} from
 * @property {number} to
 * @property {GanttRow | undefined} machine
 * @property {Job | undefined} part
 * @property {[Cause, number][]} causes Each with its duration.
 */

/** As the totals name them. @type {Record<Cause, string>} */
const causeLabels = {
  busy: "other work",
  resource: "an operator or tool",
  pieces: "pieces from the operation before",
  kept_idle: "machines kept free by the plan",
  passed_over: "a faster machine",
  closed: "closed time",
  maintenance: "maintenance",
  down: "breakdowns",
  transport: "transport",
  all_down: "all its machines broken down",
  wait: "the wait after the operation before",
  outside: "an outside step",
  wait_or_outside: "an outside step or a wait",
  parts: "its parts",
  material: "material",
  pinned: "its pinned start",
  held_back: "its release by the plan",
  before_now: "the time before the schedule",
};

/** @param {Schedule} schedule @param {Job} job @returns {Stay[]} */
function staysOf({ data, jobs, numberedMachines }, job) {
  return job.waits.map(([, step, from, to, machine, part, ...rest]) => ({
    ...{ step, from, to, machine: numberedMachines[machine ?? -1], part: jobs[part ?? -1] },
    causes: d3.range(0, rest.length, 2).map((i) => [data.causes[rest[i]], rest[i + 1]]),
  }));
}

/** The orders that a machine has on it within a stay. @param {GanttRow} machine @param {Stay} stay */
function ordersAhead(machine, { from, to }) {
  const bars = machine.parts
    .flatMap((row) => barsWithin(row.work, from, to))
    .filter((bar) => bar.from < to && bar.to > from);
  return distinct(bars.sort((a, b) => a.from - b.from).map((bar) => bar.job?.name ?? ""));
}

/** @param {Cause} cause @param {Stay} stay @param {Bar} bar @param {boolean} wasMoved */
function describeCause(cause, stay, bar, wasMoved) {
  const { machine, part } = stay;
  if (part) return `its part ${part.name}`;
  if (!machine) return causeLabels[cause];
  if (stay.from >= bar.from) {
    const label = cause === "down" ? "a breakdown" : causeLabels[cause];
    return `${label} after it began`;
  }
  if (cause === "busy") return `${machine.name} busy with ${someOf(ordersAhead(machine, stay))}`;
  /** @type {Partial<Record<Cause, string>>} */
  const texts = {
    resource: `${machine.name} without an operator or tool`,
    kept_idle: `${machine.name} kept free by the plan`,
    passed_over: `${machine.name} left it to a busy machine`,
    closed: `${machine.name} closed`,
    maintenance: `${machine.name} in maintenance`,
    down: `${machine.name} broken down`,
    transport: wasMoved ? `transport to ${machine.name}` : "transport",
  };
  return texts[cause] ?? causeLabels[cause];
}

/** A line for each cause. @param {Schedule} schedule @param {Bar} bar @param {Stay[]} stays Its own. */
function describeWaits(schedule, bar, stays) {
  const { calendar } = schedule;
  const own = schedule.machineOf(bar);
  const wasMoved = stays.some(({ machine }) => machine && machine !== own);
  /** @type {Map<string, number>} */
  const sums = new Map();
  const lines = stays.flatMap((stay, i) => {
    for (const [cause, duration] of stay.causes) {
      const text = describeCause(cause, stay, bar, wasMoved);
      sums.set(text, (sums.get(text) ?? 0) + duration);
    }
    const next = stays[i + 1];
    const leaves =
      stay.machine && (next ? next.machine : own) !== stay.machine && stay.to <= bar.from;
    if (next && !leaves) return [];
    const said = [...sums].map(([text, time]) => `${text}: ${calendar.formatDuration(time)}`);
    sums.clear();
    if (leaves)
      said.push(`moved on at ${calendar.formatTime(stay.to)}, as ${stay.machine?.name} was down`);
    return said;
  });
  return lines.join("\n") || "nothing";
}

/** @param {Element} panel @param {Schedule} schedule @param {Job} job @param {Stay[]} stays */
function addTotals(panel, { calendar }, job, stays) {
  /** @type {Map<Cause, number>} */
  const sums = new Map();
  for (const [cause, duration] of stays.flatMap((stay) => stay.causes)) {
    sums.set(cause, (sums.get(cause) ?? 0) + duration);
  }
  const before = sums.get("before_now") ?? 0;
  sums.delete("before_now");
  const waiting = d3.sum([...sums.values()]);
  const length = (/** @type {number} */ time) =>
    time > 0 ? calendar.formatDuration(time) : "none";
  const parts = [
    before > 0 && `before this schedule ${length(before)}`,
    `work ${length(job.work)}`,
    job.setup > 0 && `set-ups ${length(job.setup)}`,
    `waiting ${length(waiting)}`,
  ];
  const whole = job.outcome === "cancelled" ? "Until its last operation ended" : "Flow time";
  const all = length(before + job.work + job.setup + waiting);
  add(panel, "p", `${whole} ${all}: ${parts.filter(Boolean).join(", ")}.`, "totals");
  const causes = [...sums]
    .sort((a, b) => b[1] - a[1])
    .map(
      ([cause, time]) =>
        `${cause === "wait" ? "waits after operations" : causeLabels[cause]} ${length(time)}`,
    );
  if (causes.length > 0) add(panel, "p", `It waited for ${causes.join(", ")}.`, "totals");
}

/** @param {Element} panel @param {Schedule} schedule @param {Job | undefined} job */
function showTrace(panel, schedule, job) {
  const { calendar, data } = schedule;
  panel.replaceChildren();
  if (!job) return;
  add(panel, "h3", `${job.isUrgent ? "Rush order" : "Order"} ${job.name}`);
  const last = job.route.at(-1);
  const facts = [
    schedule.describeCarried(job.route).join(" · "),
    `Released ${calendar.formatTime(job.release)}. ${schedule.describeCompletion(job)}`,
    job.latestStart !== null && `Latest safe start ${calendar.formatTime(job.latestStart)}.`,
    job.outcome !== "cancelled" &&
      (!last || last.back) &&
      `It ends with an outside step, until ${calendar.formatTime(job.complete)}.`,
  ];
  for (const fact of facts) if (fact) add(panel, "div", fact);
  const stays = staysOf(schedule, job);
  if (last || job.outcome !== "cancelled") addTotals(panel, schedule, job, stays);
  if (!last) return;
  /** @type {Stay[][]} */
  const own = job.route.map(() => []);
  for (const stay of stays) {
    const isAfter = !stay.machine && stay.from >= job.route[stay.step].to;
    if (!isAfter && stay.causes[0][0] !== "before_now") own[stay.step].push(stay);
  }
  addWrappingTable(
    panel,
    ["Operation", "Machine", "Start", "End", "Waited for"],
    job.route.map((bar, i) => [
      bar.name ?? "",
      schedule.machineOf(bar).name,
      calendar.formatTime(bar.from),
      calendar.formatTime(bar.to),
      describeWaits(schedule, bar, own[i]),
    ]),
  );
  const notes = [
    data.isPulled &&
      "An operation with several machines waits for all of them at once. Its wait is shown at the one that took it.",
    job.route.some((bar, i) => i > 0 && bar.from < job.route[i - 1].to) &&
      "Where operations overlap, the times follow the first transfer lot.",
  ];
  for (const note of notes) if (note) add(panel, "div", note, "note");
}
