// The page of a training run.

/** @param {Element} parent @param {Choice} choice */
function addFrontSection(parent, choice) {
  const { basis, replications } = choice.run;
  const jobs = {
    none: "their training jobs",
    unseen: `${counted(replications, "unseen instance")} of each scenario`,
    heldBack: "the held-back jobs",
    trainingJobs: "the training jobs",
  }[basis];
  add(parent, "h2", "The front");
  add(
    parent,
    "p",
    `Policies as they score on ${jobs}; lower is better. Point at one to see it, and choose it ` +
      "with a click or the arrow keys. The shaded strips hold those that are off the scale or " +
      "unstable.",
    "note",
  );
  addFrontControls(parent, choice);
  addScatterPlots(add(parent, "div", "", "grid"), choice);
  const details = add(parent, "div", "", "grid wide");
  addParallelPlot(details, choice);
  addPolicyPanel(details, choice);
  addTrees(add(parent, "div", "", "grid wide"), choice);
}

/** @param {Run} run @param {string} column @param {string} label @returns {Series} */
function historySeries(run, column, label) {
  return { label, points: run.history.map((row) => ({ x: row.generation ?? 0, y: row[column] })) };
}

/** Long runs share a column between several generations. @param {Run} run @returns {HeatMap} */
function terminalUseMap(run) {
  const terminals = run.terminals
    .filter(({ name }) => `uses_${name}` in run.history[0])
    .sort((a, b) => a.kind.localeCompare(b.kind));
  const each = Math.ceil(run.history.length / 100);
  const bins = d3.range(0, run.history.length, each).map((i) => run.history.slice(i, i + each));
  const headed = Math.max(1, d3.tickStep(0, bins.length, 5));
  return {
    rows: terminals.map(({ name, kind }) => `${name} (${kind.toUpperCase()})`),
    columns: bins.map((bin, i) => ((i + 1) % headed ? "" : String(bin.at(-1)?.generation))),
    rowLabel: "Terminal",
    columnLabel: "Generation",
    cell: (row, column) => {
      const { name, meaning } = terminals[row];
      const share = d3.mean(bins[column], (line) => line[`uses_${name}`]) ?? 0;
      const when = `generation ${bins[column].at(-1)?.generation}`;
      const title = `${name}: ${meaning}\n${percent(share)} in ${when}`;
      return { value: 100 * share, text: "", title };
    },
    key: { label: "% of policies that read it", from: 0, to: 100, colour: d3.interpolateViridis },
  };
}

/** @param {Element} parent @param {Run} run */
function addTrainingSection(parent, run) {
  const byGeneration = { xLabel: "Generation", wholeX: true };
  add(parent, "h2", "Training");
  const convergence = add(parent, "div", "", "grid");
  for (const { name, isTime } of run.objectives) {
    const yLabel = withUnit(`${name} in training`, isTime ? run.unit : "");
    const series = [historySeries(run, name, name)];
    addFigure(convergence, `Best ${name}`, (drawing, width) =>
      drawCurves(drawing, width, { series, yLabel, ...byGeneration }),
    );
  }
  const rules = add(parent, "div", "", "grid wide");
  const sizes = [
    historySeries(run, "mean_jsr_nodes", "sequencing (JSR)"),
    historySeries(run, "mean_mar_nodes", "assignment (MAR)"),
  ];
  addFigure(rules, "Rule size", (drawing, width) =>
    drawCurves(drawing, width, { series: sizes, yLabel: "Mean nodes", ...byGeneration }),
  );
  const use = terminalUseMap(run);
  if (use.rows.length > 0) {
    addFigure(rules, "Terminal use", (drawing, width) => drawHeatMap(drawing, width, use));
  } else {
    add(rules, "p", "This run's history.csv does not record the use of terminals.", "note");
  }
}

/** @param {Element} parent @param {Run} run */
function addRun(parent, run) {
  const { config, evaluations } = run.record;
  const sources = [config.scenarios ?? config.instances].flat().length;
  const workload = config.scenarios ? counted(sources, "scenario") : run.trainedOn || "files";
  add(parent, "h1", "Training run");
  add(
    parent,
    "p",
    `${document.title}: ${config.method} with seed ${config.seed}, ` +
      `${counted(Number(evaluations), "evaluation")} on ${workload}.`,
    "note",
  );
  const choice = new Choice(run);
  addRunSummary(parent, choice);
  addFrontSection(parent, choice);
  addTrainingSection(parent, run);
  addKey(parent, run);
  addRecord(parent, run.record, "run.json");
}
