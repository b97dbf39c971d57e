// What the front achieves, in plain words.

/** @param {number} share */
function percent(share) {
  return `${d3.format(",.1f")(100 * share)}\u00a0%`;
}

/** More digits would claim more than the intervals allow. @param {number | null} value */
function rounded(value) {
  return value === null ? null : Number(value.toPrecision(3));
}

/** @param {Run} run @param {number} policy @param {number} rival @returns {Gain[]} */
function gainsOf(run, policy, rival) {
  return run.pairings.find((pair) => pair.policy === policy && pair.rival === rival)?.gains ?? [];
}

/** @param {Gain} gain */
function verdictOf([ours, theirs, margin]) {
  if (ours === null) return { text: "unstable", style: "worse" };
  if (theirs === null) return { text: "stable", style: "better" };
  if (ours === theirs) return { text: "equal", style: "" };
  const word = ours < theirs ? "better" : "worse";
  const size = theirs > 0 ? `${percent(Math.abs(1 - ours / theirs))} ` : "";
  return { text: size + word, style: Math.abs(ours - theirs) > (margin ?? 0) ? word : "" };
}

/** @param {Gain} gain */
function intervalOf([ours, theirs, margin]) {
  if (ours === null || !theirs || !margin) return "";
  const low = (theirs - ours - margin) / theirs;
  const high = Math.min((theirs - ours + margin) / theirs, 1);
  if (low > 0) return `${percent(low)} to ${percent(high)} better`;
  if (high < 0) return `${percent(-high)} to ${percent(-low)} worse`;
  return `${percent(-low)} worse to ${percent(high)} better`;
}

/** @param {Element} parent @param {Choice} choice @param {number} index */
function addPolicyButton(parent, choice, index) {
  addButton(parent, choice.run.policies[index].id, () => {
    choice.choose(index);
    document.querySelector(".details")?.scrollIntoView({ block: "nearest" });
  });
}

/** @param {Element} parent @param {Choice} choice @param {Objective} objective @param {number} k */
function addGainCard(parent, choice, objective, k) {
  const { run } = choice;
  const { name, meaning, classic = 0, pullingClassic, specialist } = objective;
  const gain = gainsOf(run, specialist, classic)[k];
  const card = add(parent, "div", "", "panel");
  add(card, "h3", `${meaning.split(",")[0]} (${name})`);
  const verdict = verdictOf(gain);
  add(card, "p", verdict.text, `gain ${verdict.style}`);
  const { scale, unit } = shownUnit(run, objective);
  const [ours, theirs] = gain.map((value) => formatNumber(scaled(value, scale), "unstable"));
  const line = add(card, "p");
  addPolicyButton(line, choice, specialist);
  line.append(
    ` has ${`${ours} ${unit}`.trim()}, against ${theirs} for ${run.policies[classic].id}`,
  );
  if (intervalOf(gain)) {
    const doubt = verdict.style ? "" : ". So the difference could be chance.";
    add(card, "p", `95 % interval: ${intervalOf(gain)}${doubt}`, "note");
  }
  if (pullingClassic !== undefined) {
    const other = gainsOf(run, specialist, pullingClassic)[k];
    const interval = intervalOf(other) && ` (${intervalOf(other)})`;
    const rival = `${run.policies[pullingClassic].id}, the best classic rule that pulls`;
    add(card, "p", `Against ${rival}: ${verdictOf(other).text}${interval}.`, "note");
  }
  const { twin } = run.policies[specialist];
  if (twin !== undefined) {
    const found = "Training found nothing clearly better than a classic pair";
    add(card, "p", `${found}: this is ${run.policies[twin].id}.`);
  }
}

/** @param {Run} run */
function describeEvidence({ basis, replications, jobs }) {
  const against =
    "Each card holds the front's best policy for one objective against the classic " +
    "pair of rules that turned out best for it.";
  return {
    none: "This run was not scored on unseen jobs, so all values are those from training.",
    unseen: `${against} All values are from ${counted(replications, "unseen instance")} of each scenario.`,
    heldBack:
      `${against} All values are from the latest ${counted(Math.round(jobs), "order")}, ` +
      "which training did not see. The intervals show how much other orders might differ.",
    trainingJobs: `${against} These are the jobs that it was trained on, so expect less on others.`,
  }[basis];
}

/** @param {string} label @param {Gain} gain @param {number} scale */
function comparisonRow(label, gain, scale) {
  const [ours, theirs, margin] = gain.map((value) => scaled(value, scale));
  const saved = ours === null || theirs === null ? null : theirs - ours;
  const interval =
    saved === null || margin === null
      ? ""
      : `${formatNumber(rounded(saved - margin))} to ${formatNumber(rounded(saved + margin))}`;
  const [a, b] = [ours, theirs].map((value) => value ?? "unstable");
  return [label, a, b, rounded(saved), interval];
}

/** @param {Element} parent @param {Run} run @param {number} policy @param {number} rival */
function addComparisonTable(parent, run, policy, rival) {
  const gains = gainsOf(run, policy, rival);
  const [late, lateness] = gains.slice(run.objectives.length);
  const time = shownUnit(run, { isTime: true });
  const rows = [
    comparisonRow(`late orders, of ${formatNumber(Math.round(run.jobs))}`, late, 1),
    comparisonRow(withUnit("lateness of all orders", time.unit), lateness, time.scale),
    ...run.objectives.map((objective, k) => {
      const { scale, unit } = shownUnit(run, objective);
      return comparisonRow(withUnit(objectiveLabel(objective), unit), gains[k], scale);
    }),
  ];
  const ids = [policy, rival].map((index) => run.policies[index].id);
  addTable(parent, ["Less is better", ...ids, "Saved", "95 % interval"], rows);
  if (run.policies.some(({ routing }) => routing > 0)) {
    add(
      parent,
      "p",
      `${ids[0]} needs this of the shop floor. ${run.routings[run.policies[policy].routing]}`,
    );
  }
}

/** @param {Element} parent @param {Run} run */
function addHeadToHead(parent, run) {
  const policies = distinct(run.pairings.map(({ policy }) => policy));
  const rivals = distinct([run.mainRival ?? 0, ...run.pairings.map(({ rival }) => rival)]);
  add(parent, "h2", "One policy against one rival");
  const controls = add(parent, "div", "", "controls");
  const table = add(parent, "div", "", "head-to-head");
  const show = () => {
    table.replaceChildren();
    addComparisonTable(table, run, policies[ours.selectedIndex], rivals[theirs.selectedIndex]);
  };
  const titles = (/** @type {number[]} */ indices) => indices.map((i) => policyTitle(run, i));
  const ours = addSelect(controls, "Compare", titles(policies), show);
  const theirs = addSelect(controls, "With", titles(rivals), show);
  show();
}

/** @param {Element} parent @param {ModelCheck} check */
function addModelCheck(parent, { orders, rows, verdict }) {
  const columns = "baseline" in rows[0] ? 5 : 4;
  const section = add(parent, "section", "", "model-check");
  add(section, "h2", "The simulation against the plant");
  add(
    section,
    "p",
    `The bookings say what really happened to ${counted(orders, "order")}. ${verdict}`,
  );
  addTable(
    section,
    ["Figure", "Work centre", "Plant", "Closest policy", "Baseline"].slice(0, columns),
    rows.map((row) =>
      [row.figure, row.centre, row.plant, row.closest, row.baseline ?? null].slice(0, columns),
    ),
  );
}

/** @param {Element} parent @param {Choice} choice */
function addRunSummary(parent, choice) {
  const { run } = choice;
  add(parent, "h2", "What the trained policies achieve");
  add(parent, "p", describeEvidence(run));
  if (run.rollouts) add(parent, "p", run.rollouts);
  if (run.basis === "none") return;
  for (const line of (run.modelCheck?.warning ?? "").split("\n").filter(Boolean)) {
    add(parent, "p", `Take care: ${line}.`, "panel warning");
  }
  const cards = add(parent, "div", "", "grid cards");
  run.objectives.forEach((objective, k) => addGainCard(cards, choice, objective, k));
  add(
    parent,
    "p",
    `For ${run.dominated} of the ${run.classics} classic pairs, one trained policy is at least as ` +
      "good in every objective, and better in some.",
  );
  addHeadToHead(parent, run);
  if (run.modelCheck) addModelCheck(parent, run.modelCheck);
}
