// The page of a study.

const studyMeasures = {
  hvr: { caption: "Hypervolume ratio", label: "HVR (more is better)" },
  igd: { caption: "The paper's inverted generational distance", label: "IGD (less is better)" },
  igd_mean: {
    caption: "Mean distance from the reference front",
    label: "Mean IGD (less is better)",
  },
  igd_plus: { caption: "Mean distance, where worse", label: "IGD+ (less is better)" },
  spacing: { caption: "Spacing", label: "Spacing (less is better)" },
  cpu_seconds: { caption: "Time", label: "Processor seconds a run" },
  nodes: { caption: "Policy size", label: "Mean nodes in a front's policies" },
};

/** @param {Element} parent @param {Study} study @param {string} set */
function addStudyTables(parent, study, set) {
  add(parent, "h2", `Means on the ${set} set`);
  addTable(
    parent,
    ["Method", "HVR", "The paper's IGD", "Spacing", "Nodes", "Processor seconds"],
    study.summary
      .filter((row) => row.set === set)
      .map(({ method, hvr, igd, spacing }) => {
        const run = study.summary.find((row) => row.method === method && row.set === "training");
        return [method, hvr, igd, spacing, run?.nodes ?? null, run?.cpu_seconds ?? null];
      }),
  );
  const tests = study.tests.filter((row) => row.set === set);
  if (tests.length === 0) return;
  add(parent, "h2", `Tests on the ${set} set`);
  add(
    parent,
    "p",
    "Two-sided Wilcoxon signed-rank tests. A difference counts at p < 0.05, which takes at least " +
      "six runs. The p-values are not corrected for the number of tests.",
    "note",
  );
  addTable(
    parent,
    ["Measure", "A", "B", "Median of A", "Median of B", "Pairs", "p", "Better"],
    tests.map((row) => [
      ...[row.measure, row.a, row.b, row.median_a, row.median_b, row.pairs, row.p],
      row.a_is === "undecided" ? "–" : row.a_is === "better" ? row.a : row.b,
    ]),
  );
}

/** The median and quartiles over a method's runs. At any cost, a run counts with the last front
 * that it had by then.
 * @param {Study} study @param {string} method @param {"evaluations" | "cpu_seconds"} cost
 * @param {"hvr" | "igd"} measure @returns {Series} */
function convergenceOf(study, method, cost, measure) {
  const rows = study.generations.filter((row) => row.method === method);
  const runs = distinct(rows.map((row) => row.run)).map((run) => {
    const own = rows.filter((row) => row.run === run);
    return { costs: own.map((row) => row[cost] ?? 0), values: own.map((row) => row[measure]) };
  });
  const from = d3.max(runs, ({ costs }) => costs[0]) ?? 0;
  const to = d3.max(runs, ({ costs }) => costs.at(-1)) ?? 0;
  const steps = to > from ? Math.min(Math.ceil(rows.length / runs.length) - 1, 120) : 0;
  const points = d3.range(steps + 1).map((step) => {
    const x = step === steps ? to : from + ((to - from) * step) / steps;
    const sorted = sortedNumbers(
      runs.map(({ costs, values }) => values[d3.bisectRight(costs, x) - 1]),
    );
    const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
    return sorted.length < runs.length ? { x, y: null } : { x, y: median, low, high };
  });
  return { label: method, points };
}

/** @param {Element} parent @param {Study} study @param {string[]} methods */
function addConvergence(parent, study, methods) {
  const costs = /** @type {const} */ (["cpu_seconds", "evaluations"]);
  const labels = ["Processor seconds", "Evaluations"];
  add(parent, "h2", "Convergence");
  add(parent, "p", "The median run on the training set, in a band between the quartiles.", "note");
  const select = addSelect(add(parent, "div", "", "controls"), "Against", labels, () =>
    plots.forEach((plot) => plot.redraw()),
  );
  const grid = add(parent, "div", "", "grid wide");
  const plots = /** @type {const} */ (["hvr", "igd"]).map((measure) =>
    addFigure(grid, `Convergence of ${measure.toUpperCase()}`, (drawing, width) =>
      drawCurves(drawing, width, {
        series: methods.map((m) => convergenceOf(study, m, costs[select.selectedIndex], measure)),
        xLabel: select.value,
        yLabel: studyMeasures[measure].label,
      }),
    ),
  );
}

/** @param {Element} parent @param {Study} study */
function addStudy(parent, study) {
  const methods = distinct(study.runs.map((row) => row.method));
  const sets = distinct(study.indicators.map((row) => row.set));
  add(parent, "h1", "Study");
  add(
    parent,
    "p",
    `${document.title}: ${counted(methods.length, "method")}, ` +
      `${counted(study.runs.length / methods.length, "run")} each.`,
    "note",
  );
  add(parent, "h2", "Final fronts");
  add(
    parent,
    "p",
    "Each dot is a front, rated against the pooled front of its set. A box spans the quartiles, " +
      "and its bar is the median.",
    "note",
  );
  const select = addSelect(add(parent, "div", "", "controls"), "Set of instances", sets, () => {
    plots.forEach((plot) => plot.redraw());
    showTables();
  });
  select.selectedIndex = Math.max(sets.indexOf("validation"), 0);

  const grid = add(parent, "div", "", "grid");
  /** @template {{method: string}} T @param {T[]} rows @param {(row: T) => Value} valueOf */
  const byMethod = (rows, valueOf) =>
    methods.map((name) => ({ name, values: rows.filter((r) => r.method === name).map(valueOf) }));
  const measures = /** @type {const} */ (["hvr", "igd", "igd_mean", "igd_plus", "spacing"]);
  // A study of the first release has no column for some.
  const known = measures.filter((measure) => study.indicators.some((row) => measure in row));
  const plots = known.map((measure) =>
    addFigure(grid, studyMeasures[measure].caption, (drawing, width) => {
      const rows = study.indicators.filter((row) => row.set === select.value);
      const groups = byMethod(rows, (row) => row[measure]);
      return drawBoxPlot(
        drawing,
        width,
        groups,
        `${studyMeasures[measure].label}, ${select.value}`,
      );
    }),
  );
  for (const measure of /** @type {const} */ (["cpu_seconds", "nodes"])) {
    const { caption, label } = studyMeasures[measure];
    const groups = byMethod(study.runs, (row) => row[measure]);
    addFigure(grid, caption, (drawing, width) => drawBoxPlot(drawing, width, groups, label));
  }
  addConvergence(parent, study, methods);

  const tables = add(parent, "div");
  const showTables = () => {
    tables.replaceChildren();
    addStudyTables(tables, study, select.value);
  };
  showTables();
  addRecord(parent, study.record, "study.json");
}
