// Each machine's work in order: on the page, on paper, and for a spreadsheet.

const mostRowsOnScreen = 500;

/** A spreadsheet would run some texts as formulas. @param {string} text */
function csvField(text) {
  const guarded = /^ *[=+\-@\t\r\n]/.test(text) ? `'${text}` : text;
  return /[,;"\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

class WorkLists {
  /** @param {Element} parent @param {GanttView} view */
  constructor(parent, view) {
    this.view = view;
    const { machines } = view.schedule;
    this.machines = machines;
    const section = add(parent, "section", "", "work-lists");
    section.id = "work-lists";
    add(section, "h2", "Work lists");
    const controls = add(section, "div", "", "controls");
    addSelect(controls, "List of", ["all machines", ...machines.map((row) => row.name)], (i) => {
      this.machines = i > 0 ? [machines[i - 1]] : machines;
      this.show();
    });
    this.followsView = addTick(controls, "Only the time in view", () => this.show());
    this.followsView.checked = true;
    addButton(controls, "Print", () => this.print());
    addButton(controls, "Save for a spreadsheet", () =>
      download("Work lists", "csv", this.csv(), "text/csv"),
    );
    this.lists = add(section, "div");
    view.zoom.on("end.lists", () => this.show());
    addEventListener("afterprint", () => {
      document.body.classList.remove("prints-lists");
      this.show();
    });
  }

  /** The chosen machines that have work, each with that. @returns {[GanttRow, Bar[]][]} */
  contents() {
    const [from, to] = this.followsView.checked
      ? [this.view.from, this.view.to]
      : [-Infinity, Infinity];
    const edge = this.followsView.checked ? 1e-9 * (to - from) : 0;
    const isInView = (/** @type {Bar} */ bar) =>
      bar.from === bar.to || (bar.to > from + edge && bar.from < to - edge);
    return this.machines.flatMap((machine) => {
      const bars = machine.parts
        .flatMap((row) => barsWithin(row.work, from - edge, to + edge))
        .filter(isInView);
      return bars.length > 0 ? [[machine, bars.sort((a, b) => a.from - b.from)]] : [];
    });
  }

  show(most = mostRowsOnScreen) {
    const { schedule, from, to } = this.view;
    const { calendar, data } = schedule;
    const contents = this.contents();
    this.lists.replaceChildren();
    if (contents.length === 0) add(this.lists, "div", "There is no work in this time.", "note");
    const days =
      this.followsView.checked && calendar.hasDays ? `, ${describeSpan(calendar, from, to)}` : "";
    let room = most;
    for (const [machine, bars] of contents) {
      if (room <= 0) break;
      const sheet = add(this.lists, "div", "", "sheet");
      add(sheet, "h3", machine.name + days);
      const rows = bars
        .slice(0, room)
        .map((bar) => [
          calendar.formatTime(bar.from),
          calendar.formatTime(bar.to),
          bar.job?.name ?? "",
          bar.name ?? "",
          calendar.formatTime(bar.job?.due ?? null),
          [
            bar.job?.isUrgent && "RUSH",
            bar.job?.outcome === "late" && "late",
            data.families[bar.family ?? 0],
            bar.work > bar.from && "set-up first",
            ...schedule.membersOf(bar),
          ]
            .filter(Boolean)
            .join(", "),
        ]);
      addTable(sheet, ["Start", "End", "Order", "Operation", "Due", "Notes"], rows);
      room -= bars.length;
    }
    if (d3.sum(contents, ([, bars]) => bars.length) > most) {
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
    const rows = this.contents().flatMap(([machine, bars]) =>
      bars.map((bar) => [
        ...[machine.name, bar.job?.name ?? "", bar.name ?? ""].map(csvField),
        ...[bar.from, bar.work, bar.to, bar.job?.due ?? null].map(time),
        csvField(data.families[bar.family ?? 0]),
        bar.job?.isUrgent ? "yes" : "",
        csvField(schedule.membersOf(bar).join("; ")),
      ]),
    );
    const titles = "machine job operation start setup_end end due family urgent resources".split(
      " ",
    );
    return `\ufeff${[titles, ...rows].map((row) => `${row.join(hasComma ? ";" : ",")}\r\n`).join("")}`;
  }
}
