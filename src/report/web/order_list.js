// The late and the endangered orders, and the story of the chosen one.

const mostListedOrders = 1000;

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
      `An order is endangered if its chance of being on time is below ${formatShare(data.safeChance)}.`,
    listed.length > mostListedOrders && `These are the worst ${formatNumber(mostListedOrders)}.`,
  ];
  add(section, "div", notes.filter(Boolean).join(" "), "note");
  if (listed.length === 0) return;
  const shown = listed.slice(0, mostListedOrders);
  const columns = hasChances ? 5 : 4;
  const body = addTable(
    section,
    ["Order", "Due", "Complete", "Late by", "Chance on time"].slice(0, columns),
    shown.map((job) =>
      [
        job.isUrgent ? " rush" : "",
        calendar.formatTime(job.due),
        calendar.formatTime(job.complete),
        job.outcome === "late" ? calendar.formatDuration(job.tardiness) : "–",
        formatShare(job.chance ?? NaN),
      ].slice(0, columns),
    ),
  );
  shown.forEach((job, i) => {
    const cell = body.rows[i].cells[0];
    cell.prepend(add(cell, "button", job.name));
    body.rows[i].addEventListener("click", () => {
      view.trace(job);
      document.querySelector(".trace")?.scrollIntoView({ block: "nearest" });
    });
  });
}

/** @param {Element} panel @param {Schedule} schedule @param {Job | undefined} job */
function showTrace(panel, schedule, job) {
  const { calendar } = schedule;
  panel.replaceChildren();
  if (!job) return;
  add(panel, "h3", `${job.isUrgent ? "Rush order" : "Order"} ${job.name}`);
  add(
    panel,
    "div",
    `Released ${calendar.formatTime(job.release)}, due ${calendar.formatTime(job.due)}. ${schedule.describeOutcome(job)}.`,
  );
  const last = job.route.at(-1);
  if (job.outcome !== "cancelled" && (!last || last.outsideAfter)) {
    add(panel, "div", `It ends with an outside step, until ${calendar.formatTime(job.complete)}.`);
  }
  const waits = waitsOf(schedule, job);
  addTable(
    panel,
    ["Operation", "Machine", "Start", "End", "Waited for"],
    job.route.map((bar, i) => [
      bar.name ?? "",
      schedule.machineOf(bar).name,
      calendar.formatTime(bar.from),
      calendar.formatTime(bar.to),
      waits[i].map(([cause, time]) => `${cause}: ${calendar.formatDuration(time)}`).join("\n") ||
        "nothing",
    ]),
  );
}
