// What each operation of a job waited for.

/** @typedef {[cause: string, duration: number]} Wait */

/** When the parts of an assembly are all there, and the last of them. @param {Job} job */
function lastPartOf(job) {
  const ends = job.parts.map(({ name, route, complete }) => ({
    name,
    time: route.length > 0 ? freeAfter(route[route.length - 1]) : (complete ?? 0),
  }));
  return ends.sort((a, b) => b.time - a.time)[0];
}

/** From its arrival at the machine until it starts.
 * @param {Schedule} schedule @param {Bar} bar @param {number} arrival @returns {Wait[]} */
function waitsInQueue(schedule, bar, arrival) {
  const row = schedule.machineOf(bar);
  const [from, to] = [arrival, Math.max(arrival, bar.from)];
  const closed = timeCovered(row.closed, from, to);
  const maintenance = timeCovered(row.maintenance, from, to);
  const broken = openTimeCovered(row, row.broken, from, to);
  const ahead = barsWithin(row.work, from, to).filter(
    (other) => other.from < to && other.to > from,
  );
  const busy = d3.sum(ahead, (other) => {
    const [first, last] = [Math.max(other.from, from), Math.min(other.to, to)];
    return (
      openTimeCovered(row, [other], first, last) - openTimeCovered(row, row.broken, first, last)
    );
  });
  const names = distinct(ahead.map((other) => other.job?.name));
  const others =
    names.slice(0, 3).join(", ") + (names.length > 3 ? ` and ${names.length - 3} more` : "");
  const hasNeeds = schedule.membersOf(bar).length > 0;
  return [
    [`${row.name} busy with ${others}`, busy],
    [`${row.name} closed`, closed - maintenance],
    [`${row.name} in maintenance`, maintenance],
    [`${row.name} broken down`, broken],
    [
      hasNeeds ? "an operator or tool" : `${row.name} kept free for other work`,
      to - from - closed - broken - busy,
    ],
  ];
}

/** For each operation of the job. @param {Schedule} schedule @param {Job} job @returns {Wait[][]} */
function waitsOf(schedule, job) {
  const begun = Math.max(job.release, schedule.data.now ?? 0);
  const part = lastPartOf(job);
  return job.route.map((bar, i) => {
    const before = job.route[i - 1];
    const ready = before ? before.to : begun;
    const free = before ? ready + (before.waitAfter ?? 0) : Math.max(ready, part?.time ?? 0);
    const returned = before ? freeAfter(before) : Math.max(free, job.ready);
    const [waited, left, arrival] = [free, returned, returned + (bar.transport ?? 0)].map((time) =>
      Math.min(time, bar.from),
    );
    const row = schedule.machineOf(bar);
    /** @type {Wait[]} */
    const waits = [
      [before ? "the wait after the operation before" : `its part ${part?.name}`, waited - ready],
      [before ? "an outside step" : "an outside step or a wait", left - waited],
      ["transport", arrival - left],
      ...waitsInQueue(schedule, bar, arrival),
      ["closed time after it began", timeCovered(row.closed, bar.from, bar.to)],
      ["a breakdown after it began", openTimeCovered(row, row.broken, bar.from, bar.to)],
    ];
    return waits.filter(([, duration]) => duration > 1e-9 * (1 + Math.abs(bar.from)));
  });
}
