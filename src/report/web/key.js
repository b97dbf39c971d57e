// Units, and what the short names stand for.

/** Times are shown in hours, if their unit is known.
 * @param {Run} run @param {{isTime: boolean}} objective */
function shownUnit(run, { isTime }) {
  const isKnown = isTime && run.unitSeconds > 0;
  return isKnown ? { scale: run.unitSeconds / 3600, unit: "hours" } : { scale: 1, unit: "" };
}

/** @param {Value} value @param {number} scale */
function scaled(value, scale) {
  return value === null ? null : value * scale;
}

/** @param {string} label @param {string} unit */
function withUnit(label, unit) {
  return unit ? `${label}, ${unit}` : label;
}

/** @param {Objective} objective */
function objectiveLabel({ name, meaning }) {
  return `${name}: ${meaning.split(",")[0]}`;
}

/** The names in a policy's id and formulas, each with its meaning.
 * @param {Run} run @param {Policy} policy */
function namesIn(run, policy) {
  const [jsr, mar] = policy.trained ? [] : policy.id.split(":");
  const read = [...policy.jsr.tree, ...policy.mar.tree].map(([label]) => label);
  return [
    ...run.namedRules
      .filter(({ name, kind }) => name === (kind === "jsr" ? jsr : mar))
      .map(({ name, meaning }) => [`Rule ${name}`, meaning]),
    ...run.terminals
      .filter(({ name }) => read.includes(name))
      .map(({ name, meaning }) => [name, meaning]),
  ];
}

/** @param {Element} parent @param {Run} run */
function addKey(parent, run) {
  add(parent, "h2", "Key");
  add(
    parent,
    "p",
    "A policy has two rules. The sequencing rule picks the operation that a machine starts next, " +
      "and the assignment rule picks an operation's machine. Trained policies are p1, p2 and so " +
      "on. A classic pair is named after its two rules, as in EDD:WQT, and ends in :pull if " +
      "operations wait for all their machines at once." +
      (run.unit ? ` Times in formulas are in ${run.unit}.` : ""),
  );
  const lists = {
    "Classic rules": run.namedRules,
    "Terminals: what a formula reads": run.terminals,
  };
  for (const [title, names] of Object.entries(lists)) {
    const details = add(parent, "details");
    add(details, "summary", title);
    const rows = names.map(({ name, kind, meaning }) => [
      name,
      kind === "jsr" ? "sequencing" : "assignment",
      meaning,
    ]);
    addTable(details, ["Name", "For", "Meaning"], rows);
  }
}
