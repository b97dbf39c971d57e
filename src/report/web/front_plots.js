// The front among the classic policies. Each policy has one mark in each plot: those that are
// unstable or off the scale stand in a shaded strip at its end.

const gutterWidth = 14;

/** @param {Choice} choice @param {Measure} measure @param {number} from @param {number} to */
function measureAxis(choice, measure, from, to) {
  const most = choice.zoomed ? measure.good : measure.most;
  const scale = scaleOver(measure.least, most, [from, to], !choice.zoomed);
  const beyond = to + (Math.sign(to - from) * gutterWidth) / 2;
  const places = measure.values.map((value) =>
    value === null || value > scale.domain()[1] ? beyond : (scale(value) ?? 0),
  );
  return { scale, places };
}

/** @param {number} x @param {number} y @param {number} radius */
function circleOutline(x, y, radius) {
  const half = `a${radius} ${radius} 0 1 0`;
  return `M${x - radius} ${y}${half} ${2 * radius} 0${half} ${-2 * radius} 0`;
}

/** @param {number} x @param {number} y */
function crossOutline(x, y) {
  return `M${x - 2.5} ${y - 2.5}l5 5m0 -5l-5 5`;
}

/**
 * @typedef {object} FrontView What one drawing of a plot leaves for the pointer and the bounds.
 * @property {Drawing} drawing
 * @property {string} style The class of its marks.
 * @property {(index: number) => string} mark
 * @property {(index: number) => string} highlight
 * @property {(index: number, point: DOMPoint) => number} distance
 * @property {[number, number]} size
 */

/** @param {Choice} choice @param {string} style @param {[string, string, string]} outlines */
function frontLegend(choice, style, [trained, classic, chosen]) {
  const keys = [
    ["trained", `${style} key`, trained],
    ["classic", `${style} key classic`, classic],
    ["chosen", "chosen key", chosen],
    ["beyond", "gutter", boxOutline(-7, -7, 14, 14)],
  ];
  return keys
    .filter(([label]) => label !== "classic" || choice.run.basis !== "none")
    .map(([label, look, outline]) => ({
      label,
      drawKey: (/** @type {Drawing} */ at) =>
        drawPath(at, look, outline).style("stroke-opacity", 1),
    }));
}

/** Names each rival beside its mark, a line lower where another name is in the way.
 * @param {Drawing} drawing @param {Run} run @param {number[]} xs @param {number[]} ys
 * @param {number} middle */
function labelRivals(drawing, run, xs, ys, middle) {
  /** @type {{from: number, to: number, y: number}[]} */
  const taken = [];
  for (const i of rivalsOf(run).sort((a, b) => ys[a] - ys[b])) {
    const name = shortened(run.policies[i].id, 130);
    const from = xs[i] > middle ? xs[i] - 7 - textWidth(name) : xs[i] + 7;
    const label = { from, to: from + textWidth(name), y: ys[i] + 4 };
    for (const other of taken) {
      if (other.from < label.to && label.from < other.to && Math.abs(other.y - label.y) < 13)
        label.y = other.y + 13;
    }
    taken.push(label);
    drawPath(drawing, "rival", circleOutline(xs[i], ys[i], 5));
    drawText(drawing, name, from, label.y, "start").attr("class", "halo rival-name");
  }
}

/** @param {Drawing} drawing @param {number} width @param {Choice} choice
 * @param {Measure} across @param {Measure} up @returns {FrontView} */
function drawScatter(drawing, width, choice, across, up) {
  const [left, right] = [60, width - gutterWidth - 2];
  const keys = frontLegend(choice, "mark", [
    circleOutline(0, 0, 3.5),
    crossOutline(0, 0),
    circleOutline(0, 0, 6),
  ]);
  const top = drawLegend(drawing, keys, Math.min(left, width - 330), width) + gutterWidth;
  const bottom = top + clamp(width * 0.7, 200, 320);
  const x = measureAxis(choice, across, left, right);
  const y = measureAxis(choice, up, bottom, top);
  const strips =
    boxOutline(left, top - gutterWidth, right - left, gutterWidth) +
    boxOutline(right, top - gutterWidth, gutterWidth, bottom - top + gutterWidth);
  drawPath(drawing, "gutter", strips);
  drawLeftAxis(drawing, y.scale, up.label, left, right);
  drawBottomAxis(drawing, x.scale, across.label, top, bottom);
  const marks = drawing.append("g");
  labelRivals(drawing, choice.run, x.places, y.places, (left + right) / 2);
  return {
    drawing: marks,
    style: "mark",
    mark: (i) =>
      choice.run.policies[i].trained
        ? circleOutline(x.places[i], y.places[i], 3.5)
        : crossOutline(x.places[i], y.places[i]),
    highlight: (i) => circleOutline(x.places[i], y.places[i], 7),
    distance: (i, point) => Math.hypot(x.places[i] - point.x, y.places[i] - point.y),
    size: [width, bottom + 42],
  };
}

/** @param {Drawing} drawing @param {number} width @param {Choice} choice @returns {FrontView} */
function drawParallel(drawing, width, choice) {
  const { measures } = choice;
  const [left, right] = [48, width - 24];
  const keys = frontLegend(choice, "strand", ["M-10 0H10", "M-10 0H10", "M-10 0H10"]);
  const top = drawLegend(drawing, keys, Math.min(left, width - 330), width) + gutterWidth;
  const bottom = top + clamp(width * 0.62, 220, 350);
  const step = (right - left) / (measures.length - 1);
  const axes = measures.map((measure) => measureAxis(choice, measure, bottom, top));
  drawPath(drawing, "gutter", boxOutline(left, top - gutterWidth, right - left, gutterWidth));
  const strands = drawing.append("g");
  axes.forEach(({ scale }, k) => {
    const x = left + k * step;
    drawPath(drawing, "datum-line", `M${x} ${top - gutterWidth}V${bottom}`);
    drawText(drawing, measures[k].name, x, bottom + 18);
    for (const tick of ticksOf(scale, 55)) {
      drawText(drawing, formatTick(tick), x - 5, (scale(tick) ?? 0) + 4, "end").attr(
        "class",
        "halo",
      );
    }
  });
  const line = (/** @type {number} */ i) =>
    `M${axes.map(({ places }, k) => `${left + k * step} ${places[i].toFixed(1)}`).join("L")}`;
  return {
    drawing: strands,
    style: "strand",
    mark: line,
    highlight: line,
    distance: (i, point) => {
      const k = clamp(Math.floor((point.x - left) / step), 0, axes.length - 2);
      const share = clamp((point.x - left) / step - k, 0, 1);
      return Math.abs(axes[k].places[i] * (1 - share) + axes[k + 1].places[i] * share - point.y);
    },
    size: [width, bottom + 26],
  };
}

/** @param {Choice} choice @param {FrontView} view @param {DOMPoint} point */
function nearestPolicy(choice, view, point) {
  let [nearest, least] = [-1, 14];
  for (const index of choice.allowed()) {
    const distance = view.distance(index, point);
    if (distance < least) [nearest, least] = [index, distance];
  }
  return nearest;
}

/** @param {Choice} choice @param {number} index */
function describePolicy(choice, index) {
  const lines = choice.measures.map(
    ({ name, values }) => `${name} ${formatNumber(values[index], "unstable")}`,
  );
  return [choice.run.policies[index].id, ...lines].join("\n");
}

/** @param {Choice} choice @param {FrontView} view */
function drawMarks(choice, view) {
  const { policies } = choice.run;
  // Backwards, so that the front lies on top of the classic policies.
  view.drawing
    .selectAll(null)
    .data(d3.range(policies.length).reverse())
    .join("path")
    .attr("class", (i) => `policy ${view.style}${policies[i].trained ? "" : " classic"}`)
    .attr("d", view.mark);
  drawPath(view.drawing, "highlight chosen", "");
  drawPath(view.drawing, "highlight hovered", "");
}

/** @param {Element} parent @param {string} caption @param {Choice} choice
 * @param {[Measure, Measure]} order What the arrow keys step through: across, and up.
 * @param {(drawing: Drawing, width: number) => FrontView} draw */
function addFrontFigure(parent, caption, choice, [across, up], draw) {
  /** @type {FrontView} */
  let view;
  const showBounds = () =>
    view.drawing.selectAll(".policy").classed("excluded", (i) => !choice.allows(Number(i)));
  const showPolicy = () => {
    const { chosen, hovered } = choice;
    view.drawing.select(".highlight.chosen").attr("d", view.highlight(chosen));
    view.drawing.select(".highlight.hovered").attr("d", hovered < 0 ? "" : view.highlight(hovered));
  };
  const { svg, redraw } = addFigure(parent, caption, (drawing, width) => {
    view = draw(drawing, width);
    drawMarks(choice, view);
    showBounds();
    showPolicy();
    return view.size;
  });
  choice.follow("policy", showPolicy);
  choice.follow("bounds", showBounds);
  choice.follow("zoom", redraw);

  svg.addEventListener("pointermove", (event) => {
    choice.hover(nearestPolicy(choice, view, pointIn(svg, event)));
    showTooltip(choice.hovered < 0 ? "" : describePolicy(choice, choice.hovered), event);
  });
  svg.addEventListener("pointerleave", (event) => {
    choice.hover(-1);
    showTooltip("", event);
  });
  svg.addEventListener("click", (event) => {
    const nearest = nearestPolicy(choice, view, pointIn(svg, event));
    if (nearest >= 0) choice.choose(nearest);
  });
  takeKeys(svg, "The arrow keys choose a policy.", {
    ArrowLeft: () => choice.step(across, -1),
    ArrowRight: () => choice.step(across, 1),
    ArrowDown: () => choice.step(up, -1),
    ArrowUp: () => choice.step(up, 1),
    Home: () => choice.step(across, -Infinity),
    End: () => choice.step(across, Infinity),
  });
}

/** One for each pair of objectives. A lone objective is plotted against size.
 * @param {Element} parent @param {Choice} choice */
function addScatterPlots(parent, choice) {
  const measures = choice.objectives.length > 1 ? choice.objectives : choice.measures;
  measures.forEach((across, k) => {
    for (const up of measures.slice(k + 1)) {
      addFrontFigure(
        parent,
        `${up.name} against ${across.name}`,
        choice,
        [across, up],
        (at, width) => drawScatter(at, width, choice, across, up),
      );
    }
  });
}

/** @param {Element} parent @param {Choice} choice */
function addParallelPlot(parent, choice) {
  const [first, second] = choice.measures;
  addFrontFigure(parent, "Parallel coordinates", choice, [first, second], (at, width) =>
    drawParallel(at, width, choice),
  );
}
