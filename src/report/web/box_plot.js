// A box for each group, with a dot for each sample.

/** @param {Drawing} drawing @param {number[]} sorted @param {Scale} x @param {number} y
 * @param {string} colour */
function drawBox(drawing, sorted, x, y, colour) {
  const [first, median, third] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  const reach = 1.5 * (third - first);
  const near = sorted.filter((value) => value >= first - reach && value <= third + reach);
  const [a, b, c, d, e] = [near[0], first, median, third, near[near.length - 1]].map(
    (value) => x(value) ?? 0,
  );
  const box = drawing.append("g").attr("class", "box");
  box
    .append("title")
    .text(
      `median ${formatNumber(median)}; quartiles ${formatNumber(first)} and ${formatNumber(third)}`,
    );
  drawPath(box, "", `M${a} ${y}H${b}M${d} ${y}H${e}${boxOutline(b, y - 9, d - b, 18)}`)
    .style("stroke", colour)
    .style("fill", colour)
    .attr("fill-opacity", 0.2);
  sorted.forEach((value, i) => {
    box
      .append("circle")
      .attr("cx", x(value) ?? 0)
      .attr("cy", y + ((i * 2) % 5) * 2.5 - 5)
      .attr("r", 2)
      .style("fill", colour);
  });
  drawPath(box, "", boxOutline(c - 1, y - 10, 2, 20));
}

/**
 * @param {Drawing} drawing
 * @param {number} width
 * @param {{name: string, values: Value[]}[]} groups
 * @param {string} label
 * @returns {[number, number]}
 */
function drawBoxPlot(drawing, width, groups, label) {
  const left = Math.min(widestOf(groups.map((group) => group.name)) + 12, width * 0.45);
  const rowHeight = 30;
  const bottom = groups.length * rowHeight + 6;
  const all = sortedNumbers(groups.flatMap((group) => group.values));
  const x = scaleOver(all[0] ?? 0, all.at(-1) ?? 1, [left, width - 16]);
  drawBottomAxis(drawing, x, label, 0, bottom);
  groups.forEach(({ name, values }, i) => {
    const y = (i + 0.5) * rowHeight + 3;
    const sorted = sortedNumbers(values);
    const lacksSome = sorted.length < values.length;
    drawText(drawing, shortened(name, left - 10), left - 8, y + (lacksSome ? -2 : 4), "end");
    if (sorted.length > 0) drawBox(drawing, sorted, x, y, seriesColour(i));
    if (lacksSome) {
      const note = `${sorted.length} of ${values.length}`;
      drawText(drawing, note, left - 8, y + 11, "end").attr("class", "faint");
    }
  });
  return [width, bottom + 42];
}
