// A rule as a tree, with its root at the left and each function's first argument on top.

/** @typedef {{label: string, children: RuleNode[]}} RuleNode */

/** @param {Rule} rule */
function treeOf(rule) {
  /** @type {RuleNode[]} */
  const stack = [];
  for (const [label, arity] of rule.tree) {
    stack.push({ label, children: stack.splice(stack.length - arity) });
  }
  return stack[0];
}

/** @param {Drawing} drawing @param {number} width @param {Rule} rule
 * @param {Run["terminals"]} terminals @returns {[number, number]} */
function drawTree(drawing, width, rule, terminals) {
  const signs = new Map(Object.entries({ "*": "×", "/": "÷", "-": "−" }));
  const hierarchy = d3.hierarchy(treeOf(rule));
  const step = clamp((width - 90) / Math.max(hierarchy.height, 1), 52, 80);
  /** @type {d3.TreeLayout<RuleNode>} */
  const layout = d3.tree();
  const root = layout.nodeSize([21, step]).separation(() => 1)(hierarchy);
  const [top = 0, bottom = 0] = d3.extent(root.descendants(), (node) => node.x);
  drawing.attr("transform", `translate(36 ${12 - top})`);
  const links = root.links().map(({ source: from, target: to }) => {
    const middle = (from.y + to.y) / 2;
    return `M${from.y} ${from.x}C${middle} ${from.x} ${middle} ${to.x} ${to.y} ${to.x}`;
  });
  drawPath(drawing, "datum-line", links.join(""));
  for (const node of root.descendants()) {
    const label = signs.get(node.data.label) ?? node.data.label;
    const size = Math.max(textWidth(label) + 10, 20);
    const group = drawing.append("g").attr("transform", `translate(${node.y} ${node.x})`);
    const meaning = terminals.find((terminal) => terminal.name === label)?.meaning;
    if (meaning) group.append("title").text(meaning);
    group
      .append("rect")
      .attr("class", node.children ? "node" : "node leaf")
      .attr("x", -size / 2)
      .attr("y", -9)
      .attr("width", size)
      .attr("height", 18)
      .attr("rx", node.children ? 9 : 3);
    drawText(group, label, 0, 4);
  }
  return [hierarchy.height * step + 72, bottom - top + 24];
}
