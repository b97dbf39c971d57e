// The wheel and fingers on a schedule. Whatever goes up or down is left to the page, which has to
// scroll, and D3 would take all of it.

/** @param {GanttView} view */
function followGestures(view) {
  const { svg, zoom } = view;
  const chart = d3.select(svg).on("wheel.zoom", null).style("touch-action", "pan-y");
  const shift = (/** @type {number} */ pixels) =>
    zoom.translateBy(chart, pixels / d3.zoomTransform(svg).k, 0);
  const magnifyAt = (/** @type {number} */ x, /** @type {number} */ factor) => {
    const fixed = d3.zoomTransform(svg).invertX(x);
    zoom.scaleBy(chart, factor);
    shift(x - d3.zoomTransform(svg).applyX(fixed));
  };

  // A pinch on a touchpad comes as the wheel with Ctrl.
  const onWheel = (/** @type {WheelEvent} */ event) => {
    const pixels = event.deltaMode > 0 ? 25 : 1;
    if (event.ctrlKey || event.metaKey) {
      const isPinch = Math.abs(event.deltaY * pixels) < 25;
      magnifyAt(pointIn(svg, event).x, 2 ** (-event.deltaY * pixels * (isPinch ? 0.02 : 0.004)));
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      shift(-event.deltaX * pixels);
    } else {
      return;
    }
    event.preventDefault();
  };
  svg.addEventListener("wheel", onWheel, { passive: false });

  /** Where each is. The browser cancels one as soon as it scrolls. @type {Map<number, DOMPoint>} */
  const fingers = new Map();
  const grip = () => {
    const [a, b = a] = [...fingers.values()];
    return { middle: (a.x + b.x) / 2, width: Math.hypot(a.x - b.x, a.y - b.y) };
  };
  svg.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch") fingers.set(event.pointerId, pointIn(svg, event));
  });
  svg.addEventListener("pointermove", (event) => {
    if (!fingers.has(event.pointerId)) return;
    // What was touched is drawn anew, and would take the finger's events with it.
    svg.setPointerCapture(event.pointerId);
    const before = grip();
    fingers.set(event.pointerId, pointIn(svg, event));
    const after = grip();
    shift(after.middle - before.middle);
    if (before.width > 0 && after.width > 0) magnifyAt(after.middle, after.width / before.width);
  });
  for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
    addEventListener(end, (event) => fingers.delete(event.pointerId));
  }
}
