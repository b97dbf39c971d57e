// The recommended policy and its gains, in plain words.

/** @param {number} share */
function percent(share) {
  return `${d3.format(",.1f")(100 * share)}\u00a0%`;
}

/** @param {Gain} gain */
function verdictOf({ value, classic, gain, low, high }) {
  if (value === null) return { text: "unstable", style: "worse" };
  if (classic === null) return { text: "stable", style: "better" };
  if (value === classic) return { text: "equal", style: "" };
  if (gain === null) return { text: "worse", style: "worse" };
  const word = gain > 0 ? "better" : "worse";
  const isClear = low === null || high === null || low > 0 || high < 0;
  return { text: `${percent(Math.abs(gain))} ${word}`, style: isClear ? word : "" };
}

/** @param {Gain} gain */
function intervalOf({ gain, low, high }) {
  if (gain === null || low === null || high === null) return "";
  if (low > 0) return `${percent(low)} to ${percent(high)} better`;
  if (high < 0) return `${percent(-high)} to ${percent(-low)} worse`;
  return `${percent(-low)} worse to ${percent(high)} better`;
}

/** @param {Element} parent @param {Choice} choice @param {Objective} objective */
function addGainCard(parent, choice, objective) {
  const { policies, knee } = choice.run;
  const { name, meaning, classic = 0, specialist, ofKnee, ofSpecialist } = objective;
  if (!ofKnee || !ofSpecialist) return;
  const card = add(parent, "div", "", "panel");
  add(card, "h3", `${name}: ${meaning}`);
  const verdict = verdictOf(ofKnee);
  add(card, "p", verdict.text, `gain ${verdict.style}`);
  const [ours, theirs] = [ofKnee.value, ofKnee.classic].map((v) => formatNumber(v, "unstable"));
  add(card, "p", `${ours} against ${theirs} for ${policies[classic].id}`);
  if (intervalOf(ofKnee)) add(card, "p", `95 % interval: ${intervalOf(ofKnee)}`, "note");
  if (specialist === knee) return;
  const line = add(card, "p", `If only this counts: `, "note");
  addButton(line, policies[specialist].id, () => {
    choice.choose(specialist);
    document.querySelector(".details")?.scrollIntoView({ block: "nearest" });
  });
  const interval = intervalOf(ofSpecialist);
  line.append(` is ${verdictOf(ofSpecialist).text}${interval ? ` (${interval})` : ""}.`);
}

/** @param {Run} run */
function describeEvidence({ basis, gainReplications }) {
  const repeats = `${gainReplications} draws of breakdowns and actual times`;
  const onFile =
    gainReplications > 1
      ? `The intervals are over ${repeats}, and do not cover other jobs.`
      : "Nothing is left to chance in these jobs, so there is no interval.";
  return {
    none: "This run was not scored on unseen jobs, so all values are those from training.",
    unseen:
      "Each gain is over the best classic policy for that objective, on " +
      `${gainReplications} unseen instances of each scenario.`,
    heldBack:
      "Each gain is over the classic policy that turned out best for that objective, on the " +
      `latest jobs, which training did not see. ${onFile}`,
    trainingJobs:
      "These are the jobs that it was trained on, so expect less on others. Each gain is over " +
      `the best classic policy for that objective. ${onFile}`,
  }[basis];
}

/** @param {Policy} a @param {Policy} b */
function dominates(a, b) {
  const gaps = a.values.map((value, k) => (b.values[k] ?? Infinity) - (value ?? Infinity));
  return gaps.every((gap) => gap >= 0) && gaps.some((gap) => gap > 0);
}

/** A compromise can trail each objective's best classic policy, and still beat most of them.
 * @param {Run} run */
function describeDominance(run) {
  const knee = run.policies[run.knee];
  const classics = run.policies.filter((policy) => !policy.trained);
  const rivals = distinct(run.objectives.map((objective) => objective.classic));
  const beaten = classics.filter((classic) => dominates(knee, classic)).length;
  const better = classics.filter((classic) => dominates(classic, knee)).length;
  return (
    (rivals.length > 1 ? "No one classic policy reaches all of those values. " : "") +
    `Of the ${classics.length} classic policies, ${knee.id} dominates ${beaten} and is dominated ` +
    `by ${better || "none"}; the whole front dominates ${run.dominated}. To dominate is to be as ` +
    "good in every objective, and better in one."
  );
}

/** @param {Element} parent @param {Choice} choice */
function addRunSummary(parent, choice) {
  const { run } = choice;
  const knee = run.policies[run.knee];
  const trained = run.policies.filter((policy) => policy.trained).length;
  add(parent, "h2", `Recommended policy: ${knee.id}`);
  const comparison =
    trained > 1
      ? `Of the ${trained} trained policies, it balanced the objectives best in training.`
      : "It is the best policy that training found.";
  add(parent, "p", `${comparison} ${describeEvidence(run)}`);
  if (run.basis === "none") return;
  const cards = add(parent, "div", "", "grid cards");
  for (const objective of run.objectives) addGainCard(cards, choice, objective);
  add(parent, "p", describeDominance(run));
}
