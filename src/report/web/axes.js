// The parts that all plots share: labels, axes and legends.

const textRuler = document.createElement("canvas").getContext("2d");

/** @param {string} text */
function textWidth(text) {
  if (textRuler) textRuler.font = '12px "Helvetica Neue", helvetica, arial, sans-serif';
  return textRuler?.measureText(text).width ?? 7 * text.length;
}

/** @param {string[]} texts */
function widestOf(texts) {
  return d3.max(texts, textWidth) ?? 0;
}

/** Cuts out the middle, since names often differ at their ends.
 * @param {string} text @param {number} width */
function shortened(text, width) {
  if (textWidth(text) <= width) return text;
  const letters = [...text];
  const cut = (/** @type {number} */ kept) =>
    `${letters.slice(0, kept).join("")}…${letters.slice(letters.length - kept).join("")}`;
  let kept = Math.min(letters.length >> 1, Math.floor(width / 6));
  while (kept > 0 && textWidth(cut(kept)) > width) kept--;
  return cut(kept);
}

/** @param {Drawing} drawing @param {string} text @param {number} x @param {number} y */
function drawText(drawing, text, x, y, anchor = "middle") {
  return drawing.append("text").attr("x", x).attr("y", y).attr("text-anchor", anchor).text(text);
}

/** @param {Drawing} drawing @param {string} style @param {string} outline */
function drawPath(drawing, style, outline) {
  return drawing.append("path").attr("class", style).attr("d", outline);
}

/** @param {number} x @param {number} y @param {number} width @param {number} height */
function boxOutline(x, y, width, height) {
  const round = (/** @type {number} */ value) => Math.round(value * 100) / 100;
  return `M${round(x)} ${round(y)}h${round(width)}v${round(height)}h${-round(width)}z`;
}

/** A scale with a little room around the values. It is logarithmic if that is allowed and they
 * span more than a factor of 20.
 * @param {number} least @param {number} most @param {number[]} range @returns {Scale} */
function scaleOver(least, most, range, mayBeLogarithmic = false) {
  if (mayBeLogarithmic && least > 0 && most > 20 * least) {
    const margin = (most / least) ** 0.04;
    return d3
      .scaleLog()
      .domain([least / margin, most * margin])
      .range(range);
  }
  const margin = (most - least || Math.abs(most) || 1) * 0.04;
  return d3
    .scaleLinear()
    .domain([least - margin, most + margin])
    .range(range);
}

/** Round values that are at least about `gap` pixels apart. @param {Scale} scale @param {number} gap */
function ticksOf(scale, gap) {
  const [from, to] = scale.range();
  const count = Math.max(2, Math.abs(to - from) / gap);
  if (!("base" in scale)) return scale.ticks(count);
  const leadsWith = (/** @type {string} */ digits) =>
    scale.ticks(50).filter((tick) => digits.includes(tick.toExponential()[0]));
  const choices = ["125", "13", "1"].map(leadsWith);
  const ticks = choices.find((choice) => choice.length <= count + 1) ?? choices[2];
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / (count + 1)) === 0);
}

/** @param {number} tick */
function formatTick(tick) {
  return Math.abs(tick) >= 1e5 ? d3.format("~s")(tick) : d3.format(",.6~r")(tick);
}

/** Grid lines from `top` down to `bottom`, with their values and a label under them.
 * @param {Drawing} drawing @param {Scale} x @param {string} label
 * @param {number} top @param {number} bottom */
function drawBottomAxis(drawing, x, label, top, bottom, ticks = ticksOf(x, 70)) {
  const [left, right] = x.range();
  drawPath(drawing, "rule", ticks.map((tick) => `M${x(tick)} ${top}V${bottom + 4}`).join(""));
  drawPath(drawing, "datum-line", `M${left} ${bottom}H${right}`);
  for (const tick of ticks) {
    drawText(drawing, formatTick(tick), x(tick) ?? 0, bottom + 17).attr("class", "faint");
  }
  drawText(drawing, label, (left + right) / 2, bottom + 35);
}

/** The same from `left` to `right`. Its label is at the drawing's left edge.
 * @param {Drawing} drawing @param {Scale} y @param {string} label
 * @param {number} left @param {number} right */
function drawLeftAxis(drawing, y, label, left, right) {
  const [bottom, top] = y.range();
  const ticks = ticksOf(y, 45);
  drawPath(drawing, "rule", ticks.map((tick) => `M${left - 4} ${y(tick)}H${right}`).join(""));
  drawPath(drawing, "datum-line", `M${left} ${top}V${bottom}`);
  for (const tick of ticks) {
    drawText(drawing, formatTick(tick), left - 7, (y(tick) ?? 0) + 4, "end").attr("class", "faint");
  }
  drawText(drawing, label, -(top + bottom) / 2, 12).attr("transform", "rotate(-90)");
}

/** @typedef {{label: string, drawKey: (at: Drawing) => void}} LegendEntry Keys centre on 0, 0. */

/** Returns the height that it took at the top of the drawing.
 * @param {Drawing} drawing @param {LegendEntry[]} entries @param {number} left @param {number} right */
function drawLegend(drawing, entries, left, right) {
  let x = left;
  let y = 9;
  for (const { label, drawKey } of entries) {
    const width = 28 + textWidth(label);
    if (x > left && x + width > right) [x, y] = [left, y + 17];
    drawKey(drawing.append("g").attr("transform", `translate(${x + 11} ${y})`));
    drawText(drawing, label, x + 26, y + 4, "start");
    x += width + 10;
  }
  return entries.length > 0 ? y + 15 : 6;
}
