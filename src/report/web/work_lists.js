// The work of each machine or work centre, in order: on the page, on paper, and for a spreadsheet.

const mostRowsOnScreen = 500;
const floorRule =
  "When work departs from the plan, an idle machine takes the waiting operation with the lowest " +
  "priority number that it can do. It leaves one with a * to a machine that would finish it sooner.";

/** @typedef {{name: string, machines: GanttRow[], isCentre: boolean}} ListOwner */
/** @typedef {[title: string, cell: (bar: Bar) => string]} SheetColumn */

/** A spreadsheet would run some texts as formulas. @param {string} text */
function csvField(text) {
  const guarded = /^ *[=+\-@\t\r\n]/.test(text) ? `'${text}` : text;
  return /[,;"\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

class WorkLists {
  /** @param {Element} parent @param {GanttView} view */
  constructor(parent, view) {
    this.view = view;
    const { machines, numberedMachines, data } = view.schedule;
    /** @type {ListOwner[]} */
    const ofMachines = machines.map((row) => ({
      name: row.name,
      machines: [row],
      isCentre: false,
    }));
    const ofCentres = data.centres.map(([name, ...numbers]) => ({
      name,
      machines: numbers.map((number) => numberedMachines[number]),
      isCentre: true,
    }));
    /** @type {[string, ListOwner[]][]} */
    const choices = [["all machines", ofMachines]];
    if (ofCentres.length > 0) choices.push(["all work centres, by priority", ofCentres]);
    for (const owner of [...ofMachines, ...ofCentres]) {
      choices.push([owner.name + (owner.isCentre ? ", by priority" : ""), [owner]]);
    }
    this.owners = ofMachines;
    const section = add(parent, "section", "", "work-lists");
    section.id = "work-lists";
    add(section, "h2", "Work lists");
    const controls = add(section, "div", "", "controls");
    addSelect(
      controls,
      "List of",
      choices.map(([label]) => label),
      (i) => {
        this.owners = choices[i][1];
        this.show();
      },
    );
    this.followsView = addTick(controls, "Only the time in view", () => this.show());
    this.followsView.checked = true;
    addButton(controls, "Print", () => this.print());
    addButton(controls, "Save for a spreadsheet", () =>
      download("Work lists", "csv", this.csv(), "text/csv"),
    );
    this.lists = add(section, "div");
    this.shownSpan = "";
    view.zoom.on("end.lists", () => String(this.span()) !== this.shownSpan && this.show());
    // The browser's own command prints too.
    addEventListener("beforeprint", () => this.show(Infinity));
    addEventListener("afterprint", () => {
      document.body.classList.remove("prints-lists");
      this.show();
    });
  }

  /** A list is headed with days, so it has the whole of each. @returns {[number, number]} */
  span() {
    const { view } = this;
    if (!this.followsView.checked) return [-Infinity, Infinity];
    return view.schedule.calendar.hasDays ? view.daysInView() : [view.from, view.to];
  }

  /** The chosen lists that have work, each with that. @returns {[ListOwner, Bar[]][]} */
  contents() {
    const { schedule } = this.view;
    const [from, to] = this.span();
    const isLast = to >= schedule.data.span[1];
    const isListed = (/** @type {Bar} */ bar) =>
      schedule.firstOpenMoment(bar, from, isLast ? Infinity : to) !== undefined;
    return this.owners.flatMap((owner) => {
      const bars = owner.machines
        .flatMap((machine) => machine.parts)
        .flatMap((row) => barsWithin(row.work, from, isLast ? Infinity : to))
        .filter(isListed);
      const rank = (/** @type {Bar} */ bar) => (owner.isCentre ? (bar.priority ?? 0) : 0);
      bars.sort((a, b) => rank(a) - rank(b) || a.from - b.from);
      return bars.length > 0 ? [[owner, bars]] : [];
    });
  }

  /** What is left to do of it when its list begins. @param {Bar} bar */
  describeStart(bar) {
    const { schedule } = this.view;
    const from = Math.max(this.span()[0], schedule.data.now ?? -Infinity);
    if (!isBefore(bar.from, from)) return bar.work > bar.from ? "set-up first" : "";
    return isBefore(from, bar.work) ? "finish the set-up" : "already begun";
  }

  /** @param {ListOwner} owner @param {Bar[]} bars @returns {SheetColumn[]} */
  columnsOf(owner, bars) {
    const { schedule } = this.view;
    const { calendar, data } = schedule;
    /** @type {SheetColumn} */
    const start = ["Start", (bar) => calendar.formatTime(bar.from)];
    /** @type {SheetColumn[]} */
    const priority =
      data.priorities.length > 0
        ? [["Priority", (bar) => `${bar.priority || ""}${bar.waitsForSoonest ? "*" : ""}`]]
        : [];
    /** @type {SheetColumn[]} */
    const what = [
      ["Order", (bar) => bar.job?.name ?? ""],
      ["Operation", (bar) => bar.name ?? ""],
    ];
    data.carriedTitles.forEach((title, i) => {
      if (bars.some((bar) => bar.carried?.[i])) what.push([title, (bar) => bar.carried?.[i] ?? ""]);
    });
    const limitOf = (/** @type {Bar} */ { candidates = [] }) =>
      candidates.length !== owner.machines.length ||
      candidates.some((row) => !owner.machines.includes(row))
        ? `on ${candidates.map((row) => row.name).join(" or ")}`
        : "";
    /** @type {SheetColumn[]} */
    const rest = [
      ["Due", (bar) => calendar.formatTime(bar.job?.due ?? null)],
      [
        "Notes",
        (bar) =>
          [
            bar.job?.isUrgent && "RUSH",
            bar.job?.outcome === "late" && "late",
            bar.change && "changed",
            data.families[bar.family ?? 0],
            this.describeStart(bar),
            owner.isCentre && limitOf(bar),
            ...schedule.membersOf(bar),
          ]
            .filter(Boolean)
            .join(", "),
      ],
    ];
    return owner.isCentre
      ? [
          ...priority,
          ...what,
          ["Planned machine", (bar) => schedule.machineOf(bar).name],
          ["Planned start", start[1]],
          ...rest,
        ]
      : [...priority, start, ["End", (bar) => calendar.formatTime(bar.to)], ...what, ...rest];
  }

  /** @param {ListOwner} owner @param {Bar[]} bars @param {number} most */
  addSheet(owner, bars, most) {
    const { calendar, data } = this.view.schedule;
    const span = this.span();
    const time = calendar.hasDays
      ? () => describeSpan(calendar, ...span)
      : () => span.map((end) => calendar.formatTime(end)).join(" to ");
    const sheet = add(this.lists, "div", "", "sheet");
    add(sheet, "h3", owner.name + (this.followsView.checked ? `, ${time()}` : ""));
    if (data.priorities.length > 0) add(sheet, "div", floorRule, "note");
    const columns = this.columnsOf(owner, bars);
    addWrappingTable(
      sheet,
      columns.map(([title]) => title),
      bars.slice(0, most).map((bar) => columns.map(([, cell]) => cell(bar))),
    );
  }

  show(most = mostRowsOnScreen) {
    const contents = this.contents();
    this.shownSpan = String(this.span());
    this.lists.replaceChildren();
    if (contents.length === 0) add(this.lists, "div", "There is no work in this time.", "note");
    let room = most;
    for (const [owner, bars] of contents) {
      if (room > 0) this.addSheet(owner, bars, room);
      room -= bars.length;
    }
    if (room < 0) {
      add(
        this.lists,
        "div",
        `These are the first ${most} operations. Printing and saving give all.`,
        "note",
      );
    }
  }

  print() {
    this.show(Infinity);
    document.body.classList.add("prints-lists");
    print();
  }

  /** Where decimals have a comma, spreadsheets expect semicolons. */
  csv() {
    const { schedule } = this.view;
    const { calendar, data } = schedule;
    const hasComma = (0.5).toLocaleString().includes(",");
    const time = (/** @type {Value} */ value) => {
      const text = value === null ? "" : calendar.exactTime(value);
      return hasComma && !calendar.hasDates ? text.replace(".", ",") : text;
    };
    const choiceOf = (/** @type {Bar} */ bar) => (bar.waitsForSoonest ? "soonest" : "any");
    const hasPriorities = data.priorities.length > 0;
    const rows = this.contents().flatMap(([, bars]) =>
      bars.map((bar) => [
        ...[schedule.machineOf(bar).name, bar.job?.name ?? "", bar.name ?? ""].map(csvField),
        ...[bar.from, bar.work, bar.to, bar.job?.due ?? null].map(time),
        csvField(data.families[bar.family ?? 0]),
        bar.job?.isUrgent ? "yes" : "",
        csvField(schedule.membersOf(bar).join("; ")),
        ...(bar.carried ?? []).map(csvField),
        ...(hasPriorities ? [bar.priority || "", bar.priority ? choiceOf(bar) : ""] : []),
      ]),
    );
    const titles = [
      ..."machine job operation start setup_end end due family urgent resources".split(" "),
      ...data.carriedTitles.map(csvField),
      ...(hasPriorities ? ["priority", "machine_choice"] : []),
    ];
    return `\ufeff${[titles, ...rows].map((row) => `${row.join(hasComma ? ";" : ",")}\r\n`).join("")}`;
  }
}
