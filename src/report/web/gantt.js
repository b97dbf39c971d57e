// The page of a schedule.

/** @param {Element} buttons @param {Element} parent @param {GanttView} view @param {Element} answer */
function addDayControls(buttons, parent, view, answer) {
  const { calendar, data } = view.schedule;
  const showDay = (/** @type {number} */ time, /** @type {number} */ instead) => {
    answer.replaceChildren();
    if (view.showDay(time)) return;
    view.showDay(instead);
    answer.textContent =
      `The schedule does not have ${d3.utcFormat("%a %-d %b %Y")(calendar.dateOf(time))}, ` +
      `so this is ${describeSpan(calendar, ...view.daysInView())}.`;
  };
  addButton(buttons, "Today", () => showDay(calendar.today(), data.now ?? calendar.today()));
  const picker = add(add(parent, "label", "Go to a day"), "input");
  const dayOf = (/** @type {number} */ time) => d3.utcFormat("%Y-%m-%d")(calendar.dateOf(time));
  picker.type = "date";
  picker.min = dayOf(view.extent[0]);
  picker.max = dayOf(view.extent[1] - 1 / data.unitSeconds);
  // A date that is being typed passes through others, which must not replace it.
  const follow = () => {
    if (document.activeElement === picker) return;
    const [from, to] = view.daysInView();
    picker.value = dayOf(from) === dayOf(to - 1 / data.unitSeconds) ? dayOf(from) : "";
  };
  picker.addEventListener("change", () => {
    if (!picker.valueAsDate) return;
    const noon = calendar.timeOf(d3.utcHour.offset(picker.valueAsDate, 12));
    showDay(noon, noon);
  });
  view.zoom.on("end.picker", follow);
}

/** @param {Element} parent @param {GanttView} view @param {Element} answer */
function addGanttControls(parent, view, answer) {
  const { calendar, data } = view.schedule;
  const periods = add(parent, "span", "", "buttons");
  addButton(periods, "Earlier", () => view.turn(-1));
  if (calendar.hasDays) {
    addButton(periods, "Day", () => view.showPeriod(d3.utcDay));
    addButton(periods, "Week", () => view.showPeriod(d3.utcMonday));
  }
  addButton(periods, "Later", () => view.turn(1));
  if (calendar.hasDates) addDayControls(periods, parent, view, answer);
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
  addJobSearch(parent, view, answer);
}

/** @param {Element} parent @param {Schedule} schedule */
function addGanttSummary(parent, { data, jobs, machines, changed }) {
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
  if (data.isRepaired) {
    note.append(". Against the earlier plan, ");
    add(note, "a", `${counted(changed.length, "operation has", "operations have")} changed`).href =
      "#changes";
  }
  note.append(". The ");
  add(note, "a", "work lists").href = "#work-lists";
  note.append(
    " are at the end. Pinch, or scroll with Ctrl, to zoom. " +
      "Drag to move, and click a bar to trace its job. " +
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
  const answer = add(pageBody(), "div", "", "answer panel");
  answer.setAttribute("aria-live", "polite");
  const view = new GanttView(pageBody(), schedule);
  const trace = add(pageBody(), "section", "", "trace panel");
  trace.id = "trace";
  view.onChoice = (job) => showTrace(trace, schedule, job);
  addGanttControls(controls, view, answer);
  addOrderList(pageBody(), view);
  if (schedule.data.isRepaired) addChangeList(pageBody(), view);
  new WorkLists(pageBody(), view);
  view.listen();
  drawFigures();
}
