// The page of a comparison with the classic policies.

/** @type {Record<Share, string>} */
const shareMeanings = {
  c_pb: "classic policies that the front dominates",
  c_pb_stable: "stable classic policies that the front dominates",
  pairs_d: "pairs in which the front's policy dominates the classic one",
  total_d: "the front's policies that dominate a classic one and lose to none",
  beat_all: "the front's policies that dominate every classic one",
};

/** @param {Comparison} comparison @returns {HeatMap} */
function dominanceMap({ dominance }) {
  const shares = /** @type {Share[]} */ (Object.keys(shareMeanings));
  return {
    rows: dominance.map((row) => row.scenario),
    columns: shares,
    rowLabel: "Scenario",
    columnLabel: "Measure",
    cell: (row, column) => {
      const value = dominance[row][shares[column]];
      // Rounded down, so that 100 means all.
      const text = value === null ? "–" : String(Math.floor(value + 1e-9));
      return { value, text, title: `${formatNumber(value)} % of ${shareMeanings[shares[column]]}` };
    },
    key: { label: "%", from: 0, to: 100, colour: d3.interpolateViridis },
  };
}

/** @param {Comparison} comparison @returns {HeatMap} */
function deviationMap({ deviation, wins }) {
  const objectives = wins.map((row) => row.objective);
  const columns = objectives.map((name) => deviation.filter((row) => row.objective === name));
  return {
    rows: columns[0].map((row) => row.scenario),
    columns: objectives,
    rowLabel: "Scenario",
    columnLabel: "Objective",
    cell: (row, column) => {
      const match = columns[column][row];
      const value = match?.rd == null ? null : 100 * match.rd;
      const title = match
        ? `${match.policy}: ${formatNumber(match.value, "unstable")}\n` +
          `${match.benchmark || "every classic policy"}: ` +
          formatNumber(match.benchmark_value, "unstable")
        : "";
      if (value === null) return { value, text: "–", title };
      return { value, text: d3.format(Math.abs(value) < 100 ? "+.1f" : "+,.0f")(value), title };
    },
    key: { label: "RD in %; above 0 is a win", from: -50, to: 50, colour: d3.interpolateRdBu },
  };
}

/** @param {Drawing} drawing @param {number} width @param {Comparison["effects"]} effects
 * @returns {[number, number]} */
function drawEffects(drawing, width, effects) {
  const left = widestOf(effects.map((row) => row.factor)) + 30;
  const [right, rowHeight] = [width - 74, 36];
  const key = (/** @type {string} */ label, /** @type {string} */ colour) => ({
    label,
    drawKey: (/** @type {Drawing} */ at) =>
      drawPath(at, "", boxOutline(-9, -6, 18, 12)).style("fill", colour),
  });
  const keys = [key("p < 0.05", "var(--blue)"), key("not significant", "var(--classic)")];
  const top = drawLegend(drawing, keys, left, width);
  const bottom = top + effects.length * rowHeight;
  const reach = d3.max(effects, (row) => Math.abs(row.effect ?? 0)) || 1;
  const x = scaleOver(-reach, reach, [left, right]);
  const zero = x(0) ?? 0;
  drawBottomAxis(drawing, x, "Effect in percentage points", top, bottom);
  effects.forEach(({ factor, low, high, effect, p }, i) => {
    const y = top + (i + 0.5) * rowHeight;
    const levels =
      factor === "operations" ? "missing to full" : `${formatNumber(low)} to ${formatNumber(high)}`;
    drawText(drawing, factor, left - 8, y - 2, "end");
    drawText(drawing, levels, left - 8, y + 12, "end").attr("class", "faint");
    drawPath(drawing, "effect", boxOutline(zero, y - 9, (x(effect ?? 0) ?? 0) - zero, 18))
      .style("fill", p !== null && p < 0.05 ? "var(--blue)" : "var(--classic)")
      .append("title")
      .text(formatNumber(effect));
    const chance = p === null ? "no p" : p < 0.001 ? "p < 0.001" : `p = ${p.toFixed(3)}`;
    drawText(drawing, chance, right + 10, y + 4, "start").attr("class", "faint");
  });
  drawPath(drawing, "datum-line", `M${zero} ${top}V${bottom}`);
  return [width, bottom + 42];
}

/** @param {Element} parent @param {Comparison} comparison */
function addEffects(parent, { effects }) {
  add(parent, "h2", "Main effects");
  const note =
    effects.length > 0
      ? "How a measure changes, on average, when one factor goes from its low level to its high."
      : "These need every combination of two levels, as in the training and test scenarios.";
  add(parent, "p", note, "note");
  const grid = add(parent, "div", "", "grid wide");
  for (const response of distinct(effects.map((row) => row.response))) {
    const own = effects.filter((row) => row.response === response);
    addFigure(grid, `Main effects on ${response}`, (at, width) => drawEffects(at, width, own));
  }
}

/** @param {Element} parent @param {Comparison} comparison */
function addComparison(parent, comparison) {
  const { dominance, wins } = comparison;
  const covered = dominance.filter((row) => row.c_pb === 100).length;
  const unstable = dominance.filter((row) => row.unstable_p).length;
  add(parent, "h1", "Comparison with the classic policies");
  add(parent, "p", comparison.folder, "note");
  add(
    parent,
    "p",
    `The front dominates every classic policy in ${covered} of ` +
      `${counted(dominance.length, "scenario")}; an unstable one counts as dominated. ` +
      (unstable > 0 ? `Some of its own are unstable in ${counted(unstable, "scenario")}. ` : "") +
      "For each objective, one policy that was chosen beforehand meets each scenario's best " +
      "classic policy:",
  );
  addTable(
    parent,
    ["Objective", "Policy", "Wins", "Ties", "Losses", "Mean RD in %"],
    wins.map((row) => [
      ...[row.objective, row.policy, row.wins, row.ties, row.losses],
      row.ard === null ? null : 100 * row.ard,
    ]),
  );
  add(parent, "h2", "By scenario");
  add(parent, "p", "RD is (best classic − policy) / policy. Point at a cell for details.", "note");
  const grid = add(parent, "div", "", "grid wide");
  const maps = {
    "Relative deviation by scenario": deviationMap(comparison),
    "Dominance by scenario": dominanceMap(comparison),
  };
  for (const [caption, map] of Object.entries(maps)) {
    addFigure(grid, caption, (drawing, width) => drawHeatMap(drawing, width, map));
  }
  addTable(parent, ["Measure", "Percentage of"], Object.entries(shareMeanings));
  addEffects(parent, comparison);
}
