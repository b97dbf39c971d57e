// A table of coloured cells, with a key.

/**
 * @typedef {object} HeatMap
 * @property {string[]} rows
 * @property {string[]} columns Those that are "" get no heading.
 * @property {string} rowLabel
 * @property {string} columnLabel
 * @property {(row: number, column: number) => {value: Value, text: string, title: string}} cell
 * @property {{label: string, from: number, to: number, colour: (share: number) => string}} key
 */

/** @param {Drawing} drawing @param {HeatMap["key"]} key @param {number} right */
function drawColourKey(drawing, key, right) {
  const steps = 20;
  const left = right - 30 - steps * 7;
  for (let i = 0; i < steps; i++) {
    drawPath(drawing, "", boxOutline(left + 7 * i, 18, 7.5, 10)).attr(
      "fill",
      key.colour(i / (steps - 1)),
    );
  }
  drawText(drawing, key.label, right, 12, "end");
  drawText(drawing, formatTick(key.from), left - 4, 27, "end").attr("class", "faint");
  drawText(drawing, formatTick(key.to), right - 26, 27, "start").attr("class", "faint");
}

/** @param {Drawing} drawing @param {number} width @param {HeatMap} map @returns {[number, number]} */
function drawHeatMap(drawing, width, map) {
  const { rows, columns, key } = map;
  const left = Math.min(widestOf([...rows, map.rowLabel]) + 10, width * 0.45);
  const [top, rowHeight] = [68, 18];
  const right = width - 8;
  const cellWidth = (right - left) / columns.length;
  drawColourKey(drawing, key, right);
  drawText(drawing, map.columnLabel, (left + right) / 2, top - 23);
  drawText(drawing, map.rowLabel, left - 6, top - 6, "end");
  const crowded = !columns.includes("") && widestOf(columns) > cellWidth;
  columns.forEach((heading, column) => {
    if (heading === "") return;
    drawText(drawing, heading, left + (column + 0.5) * cellWidth, top - 6)
      .attr("class", "faint")
      .attr("font-size", () => (crowded ? (11.5 * cellWidth) / widestOf(columns) : null));
  });
  rows.forEach((name, row) => {
    const y = top + row * rowHeight;
    drawText(drawing, shortened(name, left - 8), left - 6, y + 13, "end")
      .attr("class", "faint")
      .append("title")
      .text(name);
    columns.forEach((_, column) => {
      const { value, text, title } = map.cell(row, column);
      const x = left + column * cellWidth;
      const colour =
        value === null ? "#ccc" : key.colour(clamp((value - key.from) / (key.to - key.from), 0, 1));
      const cell = drawing.append("g").attr("class", "cell");
      cell.append("title").text(title);
      // Narrow cells overlap a little, or seams would show between them.
      const outline = boxOutline(x, y, cellWidth + (text ? -1 : 0.5), rowHeight - 1);
      drawPath(cell, "", outline).attr("fill", colour);
      if (text && textWidth(text) < cellWidth) {
        const ink = d3.lab(colour).l > 52 ? "#000" : "#fff";
        drawText(cell, text, x + cellWidth / 2, y + 13).attr("fill", ink);
      }
    });
  });
  return [width, top + rows.length * rowHeight + 4];
}
