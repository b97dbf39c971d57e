// What the front achieves, in plain words.

/** Only all reads 100. @param {number} share */
function percent(share) {
  return `${d3.format(",.1f")(100 * (share < 1 ? Math.min(share, 0.999) : share))}\u00a0%`;
}

/** More digits would claim more than the intervals allow. @param {number | null} value */
function rounded(value) {
  return value === null ? null : Number(value.toPrecision(3));
}

/** @param {Run} run @param {number} policy @param {number} rival @returns {Gain[]} */
function gainsOf(run, policy, rival) {
  return run.pairings.find((pair) => pair.policy === policy && pair.rival === rival)?.gains ?? [];
}

/** Against a base near 0, a percentage says more of the base than of the difference.
 * @param {Gain} gain */
function hasSmallBase([ours, theirs, margin]) {
  return ours !== null && theirs !== null && Math.max(ours - theirs, margin ?? 0) >= theirs;
}

/** Says how large a difference from the rival is: as a share of its value, or in hours or orders.
 * @param {Run} run @param {Objective} objective @param {Gain} gain
 * @returns {(difference: number) => string} */
function measureFor(run, objective, gain) {
  if (!hasSmallBase(gain)) return (difference) => percent(difference / (gain[1] ?? 1));
  const { scale, unit } = objective.isTime
    ? shownUnit(run, objective)
    : { scale: run.jobs, unit: "orders" };
  return (difference) => {
    const size = rounded(difference * scale);
    return `${formatNumber(size)} ${size === 1 ? unit.slice(0, -1) : unit}`.trim();
  };
}

/** @param {Gain} gain @param {(difference: number) => string} measure */
function verdictOf([ours, theirs, margin], measure) {
  if (ours === null) return { text: "unstable", style: "worse" };
  if (theirs === null) return { text: "stable", style: "better" };
  if (ours === theirs) return { text: "equal", style: "" };
  const word = ours < theirs ? "better" : "worse";
  const size = Math.abs(ours - theirs);
  return { text: `${measure(size)} ${word}`, style: size > (margin ?? 0) ? word : "" };
}

/** @param {Gain} gain @param {(difference: number) => string} measure */
function intervalOf([ours, theirs, margin], measure) {
  if (ours === null || theirs === null || !margin) return "";
  const low = theirs - ours - margin;
  const high = Math.min(theirs - ours + margin, theirs);
  if (low > 0) return `${measure(low)} to ${measure(high)} better`;
  if (high <= 0) return `${measure(Math.abs(high))} to ${measure(-low)} worse`;
  return `${measure(Math.abs(low))} worse to ${measure(high)} better`;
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
  const main = run.baseline ?? classic;
  const gains = gainsOf(run, specialist, main);
  const gain = gains[k];
  const card = add(parent, "div", "", "panel");
  add(card, "h3", `${meaning.split(",")[0]} (${name})`);
  const measure = measureFor(run, objective, gain);
  const verdict = verdictOf(gain, measure);
  add(card, "p", verdict.text, `gain ${verdict.style}`);
  const { scale, unit } = shownUnit(run, objective);
  const [ours, theirs] = gain.map((value) => formatNumber(scaled(value, scale), "unstable"));
  const line = add(card, "p");
  addPolicyButton(line, choice, specialist);
  line.append(
    ` has ${`${ours} ${unit}`.trim()}, against ${theirs} for ${run.policies[main].id}`,
    run.baseline === undefined ? "" : ", which is in use now",
  );
  if (hasSmallBase(gain)) {
    const late = gains[run.objectives.length].map((count) => formatNumber(count));
    const all = formatNumber(Math.round(run.jobs));
    add(card, "p", `Late orders: ${late[0]} against ${late[1]}, of ${all}`);
  }
  if (intervalOf(gain, measure)) {
    const doubt = verdict.style ? "" : ". So the difference could be chance.";
    add(card, "p", `95 % interval: ${intervalOf(gain, measure)}${doubt}`, "note");
  }
  /** @type {[number | undefined, string][]} */
  const others = [
    [classic, "the best classic pair"],
    [pullingClassic, "the best classic rule that pulls"],
  ];
  for (const [rival, role] of others) {
    if (rival === undefined || rival === main) continue;
    const other = gainsOf(run, specialist, rival)[k];
    const own = measureFor(run, objective, other);
    const interval = intervalOf(other, own) && ` (${intervalOf(other, own)})`;
    const { text } = verdictOf(other, own);
    add(card, "p", `Against ${run.policies[rival].id}, ${role}: ${text}${interval}.`, "note");
  }
  const { twin } = run.policies[specialist];
  if (twin !== undefined) {
    const found = "Training found nothing clearly better than a classic pair";
    add(card, "p", `${found}: this is ${run.policies[twin].id}.`);
  }
}

/** @param {Run} run */
function describeEvidence({ basis, replications, jobs, baseline }) {
  const against =
    "Each card holds the front's best policy for one objective against " +
    (baseline === undefined ? "" : "the policy in use now, and then against ") +
    "the classic pair of rules that turned out best for it.";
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

/** The policy that it compares is the page's chosen one, as far as it has figures for that.
 * @param {Element} parent @param {Choice} choice */
function addHeadToHead(parent, choice) {
  const { run } = choice;
  const policies = distinct(run.pairings.map(({ policy }) => policy));
  const rivals = distinct([run.mainRival ?? 0, ...run.pairings.map(({ rival }) => rival)]);
  add(parent, "h2", "One policy against one rival");
  const controls = add(parent, "div", "", "controls");
  const table = add(parent, "div", "", "head-to-head");
  const show = () => {
    const policy = policies[ours.selectedIndex];
    table.replaceChildren();
    addComparisonTable(table, run, policy, rivals[theirs.selectedIndex]);
    const { id, command } = run.policies[policy];
    addCopyable(add(table, "div", "", "panel"), `Export ${id}`, "command").textContent = command;
  };
  const titles = (/** @type {number[]} */ indices) => indices.map((i) => policyTitle(run, i));
  const ours = addSelect(controls, "Compare", titles(policies), (i) => {
    show();
    choice.choose(policies[i]);
  });
  const theirs = addSelect(controls, "With", titles(rivals), show);
  let followed = -1;
  const follow = () => {
    if (choice.chosen === followed) return;
    followed = choice.chosen;
    if (policies.includes(followed)) ours.selectedIndex = policies.indexOf(followed);
    show();
  };
  choice.follow("policy", follow);
  follow();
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
  addHeadToHead(parent, choice);
  if (run.modelCheck) addModelCheck(parent, run.modelCheck);
}
