// The late and the endangered orders, and what has changed since an earlier plan.

const mostListedOrders = 1000;

/** Puts the job's name first in the row, and lets a click trace it.
 * @param {HTMLTableRowElement} row @param {GanttView} view @param {Job} job @param {Bar} [bar] */
function linkToTrace(row, view, job, bar) {
  const cell = row.cells[0];
  cell.prepend(add(cell, "button", job.name));
  row.classList.toggle("has-become-late", job.becameLate);
  row.addEventListener("click", () => {
    view.trace(job);
    if (bar) view.choose(bar);
    document.querySelector(".trace")?.scrollIntoView({ block: "nearest" });
  });
}

/** @param {Element} parent @param {GanttView} view */
function addOrderList(parent, view) {
  const { jobs, calendar, data } = view.schedule;
  const hasChances = jobs.some((job) => job.chance !== null);
  const listed = jobs
    .filter((job) => job.outcome === "late" || job.outcome === "endangered")
    .sort((a, b) => b.tardiness - a.tardiness || (a.chance ?? 0) - (b.chance ?? 0));
  const section = add(parent, "section", "", "orders");
  section.id = "orders";
  add(section, "h2", hasChances ? "Late and endangered orders" : "Late orders");
  const notes = [
    listed.length > 0 ? "Click one to trace it." : "There are none.",
    hasChances &&
      `An order is endangered if its chance of being on time is below ${formatChance(data.safeChance)}.`,
    listed.length > mostListedOrders && `These are the worst ${formatNumber(mostListedOrders)}.`,
  ];
  add(section, "div", notes.filter(Boolean).join(" "), "note");
  if (listed.length === 0) return;
  const shown = listed.slice(0, mostListedOrders);
  const columns = hasChances ? 5 : 4;
  const body = addWrappingTable(
    section,
    ["Order", "Due", "Complete", "Late by", "Chance on time"].slice(0, columns),
    shown.map((job) =>
      [
        (job.isUrgent ? " rush" : "") + (job.becameLate ? " became late" : ""),
        calendar.formatTime(job.due),
        calendar.formatTime(job.complete),
        job.outcome === "late" ? calendar.formatDuration(job.tardiness) : "–",
        formatChance(job.chance),
      ].slice(0, columns),
    ),
  );
  shown.forEach((job, i) => linkToTrace(body.rows[i], view, job));
}

/** @param {Element} parent @param {GanttView} view */
function addChangeList(parent, view) {
  const { schedule } = view;
  const { calendar, changed } = schedule;
  const section = add(parent, "section", "", "changes");
  section.id = "changes";
  add(section, "h2", "Changes to the earlier plan");
  const late = schedule.jobs.filter((job) => job.becameLate).map((job) => job.name);
  const notes = [
    changed.length === 0 && "No operation has changed.",
    late.length > 0
      ? `${counted(late.length, "order")} became late: ${someOf(late, 20)}.`
      : "No order became late.",
    changed.length > mostListedOrders && `These are the first ${formatNumber(mostListedOrders)}.`,
  ];
  add(section, "div", notes.filter(Boolean).join(" "), "note");
  if (changed.length === 0) return;
  const shown = [...changed].sort((a, b) => a.from - b.from).slice(0, mostListedOrders);
  const body = addWrappingTable(
    section,
    ["Order", "Operation", "Machine", "Start", "Machine before", "Start before", "Why"],
    shown.map((bar) => [
      bar.job?.becameLate ? " became late" : "",
      bar.name ?? "",
      schedule.machineOf(bar).name,
      calendar.formatTime(bar.from),
      bar.change.machine?.name ?? "–",
      calendar.formatTime(bar.change.start),
      bar.change.reason,
    ]),
  );
  shown.forEach((bar, i) => bar.job && linkToTrace(body.rows[i], view, bar.job, bar));
}
