// Lines against generations or time. Series differ in their dashes as well as their colours.

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {{x: number, y: Value, low?: number, high?: number}[]} points
 */

/** @param {number} index */
function seriesColour(index) {
  const hues = ["blue", "vermilion", "green", "purple", "orange", "sky", "ink"];
  return `var(--${hues[index % hues.length]})`;
}

/** @param {Drawing} drawing @param {number} index @param {string} outline */
function drawSeriesLine(drawing, index, outline) {
  const dashes = ["none", "7 3", "2 2", "9 3 2 3", "4 4", "12 3"];
  drawPath(drawing, "curve", outline)
    .style("fill", "none")
    .style("stroke", seriesColour(index))
    .attr("stroke-width", 2)
    .attr("stroke-dasharray", dashes[index % dashes.length]);
}

/** @param {Drawing} drawing @param {Series} series @param {number} index
 * @param {Scale} x @param {Scale} y */
function drawSeries(drawing, series, index, x, y) {
  const points = series.points.filter((point) => point.y !== null);
  const along = (/** @type {"y" | "low" | "high"} */ key) =>
    points.map((point) => `${x(point.x)?.toFixed(1)} ${y(point[key] ?? 0)?.toFixed(1)}`);
  if (points.length === 1) {
    drawing
      .append("circle")
      .attr("transform", `translate(${along("y")[0]})`)
      .attr("r", 3)
      .style("fill", seriesColour(index));
  } else if (points.length > 1) {
    if (points[0].low !== undefined) {
      drawPath(drawing, "band", `M${[...along("low"), ...along("high").reverse()].join("L")}z`)
        .style("fill", seriesColour(index))
        .attr("fill-opacity", 0.12);
    }
    drawSeriesLine(drawing, index, `M${along("y").join("L")}`);
  }
}

/**
 * @param {Drawing} drawing
 * @param {number} width
 * @param {{series: Series[], xLabel: string, yLabel: string, wholeX?: boolean}} plot
 * @returns {[number, number]}
 */
function drawCurves(drawing, width, { series, xLabel, yLabel, wholeX }) {
  const [left, right] = [60, width - 16];
  const entries = series.map(({ label }, i) => ({
    label,
    drawKey: (/** @type {Drawing} */ at) => drawSeriesLine(at, i, "M-11 0H11"),
  }));
  const top = drawLegend(drawing, series.length > 1 ? entries : [], left, width);
  const bottom = top + clamp(width * 0.5, 160, 250);
  const points = series.flatMap((one) => one.points);
  const heights = sortedNumbers(points.flatMap((p) => [p.low ?? p.y, p.high ?? p.y]));
  const lastX = d3.max(points, (point) => point.x) ?? 1;
  const x = d3.scaleLinear().domain([0, lastX]).range([left, right]);
  const [least, most] = [heights[0] ?? 0, heights.at(-1) ?? 1];
  const y = scaleOver(least, most, [bottom, top], most > 1);
  const ticks = ticksOf(x, 70).filter((tick) => !wholeX || Number.isInteger(tick));
  drawLeftAxis(drawing, y, yLabel, left, right);
  drawBottomAxis(drawing, x, xLabel, top, bottom, ticks);
  series.forEach((one, i) => drawSeries(drawing, one, i, x, y));
  return [width, bottom + 42];
}
