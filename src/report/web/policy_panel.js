// The controls of a front, and the details of the policy that is chosen or pointed at.

/** What the summary calls it, if anything. @param {Run} run @param {number} index */
function rolesOf(run, index) {
  const best = run.objectives.filter(({ specialist, classic, pullingClassic }) =>
    [specialist, classic, pullingClassic].includes(index),
  );
  const kind = run.policies[index].trained ? "best" : "best classic";
  return [
    ...(index === run.knee ? ["balanced"] : []),
    ...(index === run.baseline ? ["in use now"] : []),
    ...best.map(({ name }) => `${kind} ${name}`),
  ].join(", ");
}

/** @param {Run} run @param {number} index */
function policyTitle(run, index) {
  const roles = rolesOf(run, index);
  return run.policies[index].id + (roles ? ` (${roles})` : "");
}

/** Its top end is no bound at all. @param {Element} parent @param {Choice} choice
 * @param {Measure} measure */
function addSlider(parent, choice, measure) {
  const steps = 200;
  const label = add(parent, "label");
  const text = add(label, "span");
  const slider = Object.assign(add(label, "input"), { type: "range", max: String(steps) });
  slider.value = slider.max;
  const read = () => {
    const share = slider.valueAsNumber / steps;
    const bound = share < 1 ? measure.least + share * (measure.good - measure.least) : Infinity;
    const shown = measure === choice.size ? Math.floor(bound) : bound;
    text.textContent = measure.name + (share < 1 ? ` ≤ ${formatNumber(shown)}` : ": no bound");
    slider.setAttribute("aria-valuetext", text.textContent);
    return bound;
  };
  read();
  slider.addEventListener("input", () => choice.setBound(measure, read()));
}

/** @param {Element} parent @param {Choice} choice */
function addFrontControls(parent, choice) {
  const { run } = choice;
  const controls = add(parent, "div", "", "controls");
  const titles = run.policies.map((_, index) => policyTitle(run, index));
  const select = addSelect(controls, "Policy", titles, (index) => choice.choose(index));
  select.style.width = "14rem";
  for (const measure of choice.measures) addSlider(controls, choice, measure);

  const footer = add(parent, "div", "", "controls");
  addTick(footer, "Zoom to the good policies", (on) => choice.setZoom(on)).checked = true;

  const status = add(footer, "output", "", "note");
  const showBounds = () => {
    const tally = (/** @type {boolean} */ trained) => {
      const indices = d3.range(titles.length).filter((i) => !!run.policies[i].trained === trained);
      return `${indices.filter((i) => choice.allows(i)).length} of ${indices.length}`;
    };
    const classics = run.basis === "none" ? "" : ` and ${tally(false)} classic`;
    status.textContent = `Within the bounds: ${tally(true)} trained${classics} policies.`;
    [...select.options].forEach((option, i) => (option.disabled = !choice.allows(i)));
  };
  const showPolicy = () => (select.selectedIndex = choice.chosen);
  choice.follow("bounds", showBounds);
  choice.follow("policy", showPolicy);
  showBounds();
  showPolicy();
}

/** Where the clipboard is closed to pages, the text is left selected.
 * @param {Element} parent @param {string} heading */
function addCopyable(parent, heading, className = "") {
  const head = add(parent, "h4", heading);
  const text = add(parent, "pre", "", className);
  text.tabIndex = 0;
  const button = addButton(head, "Copy", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent ?? "");
      button.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(text);
      button.textContent = "Press Ctrl+C";
    }
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
  button.setAttribute("aria-label", `Copy: ${heading}`);
  return text;
}

/** @param {Element} parent @param {Choice} choice */
function addPolicyValues(parent, { objectives, shown }) {
  const rows = objectives.map(({ label, values }) => [label, values[shown] ?? "unstable"]);
  addTable(parent, ["Objective", "Value"], rows);
}

/** @param {Element} parent @param {Choice} choice */
function addPolicyPanel(parent, choice) {
  const panel = add(parent, "div", "", "panel details");
  const title = add(panel, "h3");
  title.setAttribute("aria-live", "polite");
  const values = add(panel, "div");
  const jsr = addCopyable(panel, "Sequencing rule: the highest goes first", "jsr");
  const mar = addCopyable(panel, "Assignment rule: the highest gets the operation", "mar");
  const command = addCopyable(panel, "Export it", "command");
  const key = add(panel, "div", "", "names");
  const show = () => {
    const policy = choice.run.policies[choice.shown];
    title.textContent = policyTitle(choice.run, choice.shown);
    values.replaceChildren();
    addPolicyValues(values, choice);
    key.replaceChildren();
    add(key, "p", choice.run.routings[policy.routing], "note");
    for (const [name, meaning] of namesIn(choice.run, policy)) {
      add(key, "div", `${name}: ${meaning}`, "note");
    }
    jsr.textContent = policy.jsr.formula;
    mar.textContent = policy.mar.formula;
    command.textContent = policy.command;
  };
  choice.follow("policy", show);
  show();
}

/** @param {Element} parent @param {Choice} choice */
function addTrees(parent, choice) {
  const { policies, terminals } = choice.run;
  const captions = { jsr: "Sequencing rule as a tree", mar: "Assignment rule as a tree" };
  for (const kind of /** @type {const} */ (["jsr", "mar"])) {
    const { redraw } = addFigure(
      parent,
      captions[kind],
      (drawing, width) => drawTree(drawing, width, policies[choice.shown][kind], terminals),
      true,
    );
    choice.follow("policy", redraw);
  }
}
