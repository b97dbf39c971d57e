// What the reader has chosen, pointed at and ruled out. Every view of a front follows it.

/**
 * @typedef {object} Measure An objective, or the size of a policy.
 * @property {string} name
 * @property {string} label
 * @property {Value[]} values One for each policy.
 * @property {number} least
 * @property {number} good Where the zoomed plots end.
 * @property {number} most
 * @property {number} bound
 */

/** The classic policies that the summary names. @param {Run} run */
function rivalsOf(run) {
  return distinct(run.pairings.map(({ rival }) => rival));
}

/** The zoomed range holds the front but for far outliers, the policies that the summary names,
 * and the best tenth of the classic ones.
 * @param {Run} run @param {string} name @param {string} label @param {Value[]} values
 * @returns {Measure} */
function measureOf(run, name, label, values) {
  const all = sortedNumbers(values);
  const front = sortedNumbers(values.filter((_, i) => run.policies[i].trained));
  const classics = sortedNumbers(values.filter((_, i) => !run.policies[i].trained));
  const named = [run.knee, ...run.objectives.map((objective) => objective.specialist)];
  const rivals = run.objectives
    .filter((objective) => objective.name === name)
    .map(({ classic }) => classic ?? run.knee);
  const fence = quantile(front, 0.75) + 3 * (quantile(front, 0.75) - quantile(front, 0.25));
  const shown = sortedNumbers([
    ...front.filter((value) => value <= fence),
    ...[...named, ...rivals].map((i) => values[i]),
    quantile(classics, 0.1),
  ]);
  const [least, most] = [all[0] ?? 0, all.at(-1) ?? 1];
  return { name, label, values, least, most, good: shown.at(-1) || most, bound: Infinity };
}

/** iszero(a) stands for 0 / a, and counts as that does. @param {Policy} policy */
function policySize(policy) {
  const nodes = [...policy.jsr.tree, ...policy.mar.tree];
  return nodes.length + nodes.filter(([label]) => label === "iszero").length;
}

class Choice {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.chosen = run.objectives[0].specialist;
    this.hovered = -1;
    this.zoomed = true;
    this.objectives = run.objectives.map((objective, k) => {
      const { scale, unit } = shownUnit(run, objective);
      const values = run.policies.map((policy) => scaled(policy.values[k], scale));
      return measureOf(run, objective.name, withUnit(objectiveLabel(objective), unit), values);
    });
    this.size = measureOf(run, "nodes", "nodes in both rules", run.policies.map(policySize));
    this.measures = [...this.objectives, this.size];
    this.changes = d3.dispatch("policy", "bounds", "zoom");
    this.listeners = 0;
  }

  /** @param {"policy" | "bounds" | "zoom"} change @param {() => void} listener */
  follow(change, listener) {
    this.changes.on(`${change}.${this.listeners++}`, listener);
  }

  get shown() {
    return this.hovered >= 0 ? this.hovered : this.chosen;
  }

  /** @param {number} index */
  choose(index) {
    [this.chosen, this.hovered] = [index, -1];
    this.changes.call("policy");
  }

  /** @param {number} index -1 for none. */
  hover(index) {
    if (index === this.hovered) return;
    this.hovered = index;
    this.changes.call("policy");
  }

  /** @param {Measure} measure @param {number} bound */
  setBound(measure, bound) {
    measure.bound = bound;
    this.changes.call("bounds");
  }

  /** @param {boolean} zoomed */
  setZoom(zoomed) {
    this.zoomed = zoomed;
    this.changes.call("zoom");
  }

  /** @param {number} index */
  allows(index) {
    return this.measures.every(({ values, bound }) => (values[index] ?? Infinity) <= bound);
  }

  allowed() {
    return d3.range(this.run.policies.length).filter((index) => this.allows(index));
  }

  /** Chooses the allowed policy that is so many places on in one measure.
   * @param {Measure} measure @param {number} places */
  step(measure, places) {
    const valueOf = (/** @type {number} */ i) => measure.values[i] ?? Number.MAX_VALUE;
    const order = distinct([...this.allowed(), this.chosen]).sort(
      (a, b) => valueOf(a) - valueOf(b) || a - b,
    );
    this.choose(order[clamp(order.indexOf(this.chosen) + places, 0, order.length - 1)]);
  }
}
