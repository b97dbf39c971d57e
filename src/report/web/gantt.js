// The page of a schedule.

/** @param {Element} parent @param {GanttView} view */
function addGanttControls(parent, view) {
  const { calendar, data } = view.schedule;
  const periods = add(parent, "span", "", "buttons");
  addButton(periods, "Earlier", () => view.turn(-1));
  if (calendar.hasDays) {
    addButton(periods, "Day", () => view.showPeriod(d3.utcDay));
    addButton(periods, "Week", () => view.showPeriod(d3.utcMonday));
  }
  addButton(periods, "Later", () => view.turn(1));
  const zooming = add(parent, "span", "", "buttons");
  addButton(zooming, "Zoom in", () => view.magnify(2));
  addButton(zooming, "Zoom out", () => view.magnify(0.5));
  addButton(zooming, "Show all", () => view.showSpan(...data.span));
  if (view.schedule.machines.some((row) => row.closed.length > 0)) {
    addTick(parent, "Fold closed time", (folds) => view.fold(folds));
  }
  addSelect(parent, "Colour by", colourings.slice(0, data.families.length > 1 ? 3 : 2), (i) => {
    view.colouring = colourings[i];
    view.figure.redraw();
  });
  const search = add(add(parent, "label", "Find a job "), "input");
  search.type = "search";
  search.addEventListener("change", () => {
    if (search.value.trim()) view.findJob(search.value.trim());
    else view.choose(undefined);
  });
}

/** @param {Element} parent @param {Schedule} schedule */
function addGanttSummary(parent, { data, jobs, machines }) {
  const count = (/** @type {string} */ outcome) =>
    jobs.filter((job) => job.outcome === outcome).length;
  const note = add(
    parent,
    "p",
    `${counted(data.operations.length, "operation")} of ${counted(jobs.length, "job")} on ${counted(machines.length, "machine")}; `,
    "note",
  );
  const endangered =
    count("endangered") > 0 ? `, and ${formatNumber(count("endangered"))} endangered` : "";
  add(note, "a", `${counted(count("late"), "job is", "jobs are")} late${endangered}`).href =
    "#orders";
  note.append(". The ");
  add(note, "a", "work lists").href = "#work-lists";
  note.append(
    " are at the end. Scroll or pinch to zoom, drag to move, and click a bar to trace its job. " +
      "The arrow keys choose an operation, with Shift they move, and + − 0 zoom." +
      (data.downtimeIsCut ? " There is so much downtime that only the earlier part is drawn." : ""),
  );
  if (data.advice) add(parent, "p", data.advice.split("\n")[0], "panel");
}

{
  const schedule = new Schedule(/** @type {GanttData} */ (pageData()));
  add(pageBody(), "h1", document.title);
  addGanttSummary(pageBody(), schedule);
  const controls = add(pageBody(), "div", "", "controls");
  const view = new GanttView(pageBody(), schedule);
  const trace = add(pageBody(), "section", "", "trace panel");
  view.onChoice = (job) => showTrace(trace, schedule, job);
  addGanttControls(controls, view);
  addOrderList(pageBody(), view);
  new WorkLists(pageBody(), view);
  view.listen();
  drawFigures();
}
