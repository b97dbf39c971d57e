// A plot with a caption. It is drawn again when its width changes, and can be saved as SVG.

/**
 * @typedef {object} Figure
 * @property {SVGSVGElement} svg
 * @property {() => void} redraw
 * @property {() => void} fit Redraws it if its width has changed.
 */

/** @type {Figure[]} */
const figures = [];

/** Call once the page is laid out. */
function drawFigures() {
  for (const figure of figures) figure.fit();
}

addEventListener("resize", drawFigures);

/**
 * @param {Element} parent
 * @param {string} caption
 * @param {(drawing: Drawing, width: number) => [number, number]} draw Returns the size it took.
 * @returns {Figure}
 */
function addFigure(parent, caption, draw, scrolls = false) {
  const frame = add(parent, "figure");
  const head = add(frame, "figcaption");
  add(head, "span", caption);
  const holder = scrolls ? addScroller(frame, caption) : frame;
  const svg = holder.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", caption);
  const save = addButton(head, "Save SVG", () =>
    download(caption, "svg", standaloneSvg(svg), "image/svg+xml"),
  );
  save.setAttribute("aria-label", `Save SVG: ${caption}`);

  let drawnWidth = 0;
  const redraw = () => {
    drawnWidth = frame.clientWidth;
    svg.replaceChildren();
    const [width, height] = draw(d3.select(svg).append("g"), Math.max(drawnWidth, 240));
    d3.select(svg)
      .attr("viewBox", `0 0 ${width} ${height}`)
      .attr("width", width)
      .attr("height", height)
      .style("max-width", scrolls ? "none" : "100%");
  };
  const figure = { svg, redraw, fit: () => frame.clientWidth !== drawnWidth && redraw() };
  figures.push(figure);
  return figure;
}

/** Where a pointer is, in the plot's own units. @param {SVGSVGElement} svg @param {MouseEvent} event */
function pointIn(svg, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
}

/** Lets the keyboard work a plot. `actions` has what each key does.
 * @param {SVGSVGElement} svg @param {string} help @param {Record<string, () => void>} actions */
function takeKeys(svg, help, actions) {
  svg.tabIndex = 0;
  svg.setAttribute("role", "application");
  svg.setAttribute("aria-label", `${svg.getAttribute("aria-label")}. ${help}`);
  svg.addEventListener("keydown", (event) => {
    const action = actions[event.shiftKey ? `Shift+${event.key}` : ""] ?? actions[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });
}

const inheritedStyles = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-linejoin"],
  ...["font-family", "font-size", "font-weight", "paint-order"],
];

/** A file that needs no style sheet: drawing programs and LaTeX's converters know few.
 * @param {SVGSVGElement} svg */
function standaloneSvg(svg) {
  svg.classList.add("paper");
  const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
  const copies = [copy, ...copy.querySelectorAll("*")];
  [svg, ...svg.querySelectorAll("*")].forEach((original, i) => {
    const style = getComputedStyle(original);
    const above = i > 0 && original.parentElement && getComputedStyle(original.parentElement);
    for (const name of ["class", "style", "tabindex", "role", "aria-label"]) {
      copies[i].removeAttribute(name);
    }
    for (const name of inheritedStyles) {
      const value = style.getPropertyValue(name);
      if (above && value === above.getPropertyValue(name)) copies[i].removeAttribute(name);
      else copies[i].setAttribute(name, value);
    }
    if (style.opacity !== "1") copies[i].setAttribute("opacity", style.opacity);
  });
  svg.classList.remove("paper");
  d3.select(copy)
    .insert("rect", ":first-child")
    .attr("width", "100%")
    .attr("height", "100%")
    .attr("fill", "#fff");
  // XML cannot hold most control characters, which a name may have.
  return new XMLSerializer().serializeToString(copy).replace(/[^\t\n -\ufffd]/g, "?");
}

/** @param {string} caption @param {string} extension @param {string} content @param {string} type */
function download(caption, extension, content, type) {
  const link = document.createElement("a");
  link.download = `${caption.toLowerCase().replace(/\W+/g, "-").replace(/-$/, "")}.${extension}`;
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
