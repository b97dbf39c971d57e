// Finding a job by its name. The answer stands beside the question, since the chart may fill the screen.

const mostOfferedJobs = 12;

/** Those that are called so. Failing that, those whose name has it as a whole number or word, as
 * WO-144 has 144 and WO-1440 has not. @param {Job[]} jobs @param {string} wanted */
function jobsCalled(jobs, wanted) {
  const wordsOf = (/** @type {string} */ text) =>
    ` ${(text.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [text]).join(" ")} `;
  /** @type {((name: string) => boolean)[]} */
  const tests = [
    (name) => name === wanted,
    (name) => name.toLowerCase() === wanted.toLowerCase(),
    (name) => wordsOf(name).includes(wordsOf(wanted)),
  ];
  for (const test of tests) {
    const found = jobs.filter(({ name }) => test(name));
    if (found.length > 0) return found;
  }
  return [];
}

/** @param {Element} answer @param {GanttView} view @param {Job} job */
function answerWith(answer, view, job) {
  view.trace(job);
  answer.replaceChildren();
  add(answer, "strong", `Order ${job.name}. `);
  answer.append(`${view.schedule.describeCompletion(job)} `);
  add(answer, "a", "What it waited for").href = "#trace";
}

/** @param {Element} answer @param {GanttView} view @param {string} wanted */
function findJob(answer, view, wanted) {
  const { jobs } = view.schedule;
  const called = wanted ? jobsCalled(jobs, wanted) : [];
  if (called.length === 1) {
    answerWith(answer, view, called[0]);
    return;
  }
  view.choose(undefined);
  answer.replaceChildren();
  if (!wanted) return;
  const has = (/** @type {string} */ text) => text.toLowerCase().includes(wanted.toLowerCase());
  const like = distinct([
    ...called,
    ...jobs.filter((job) => has(job.name) || job.route.some((bar) => bar.carried?.some(has))),
  ]);
  answer.append(`No job is called ${wanted}. `, like.length > 0 ? "Did you mean " : "");
  for (const job of like.slice(0, mostOfferedJobs)) {
    addButton(answer, job.name, () => answerWith(answer, view, job));
  }
  const more = like.length - mostOfferedJobs;
  if (like.length > 0) answer.append(more > 0 ? `or one of ${formatNumber(more)} more?` : "?");
}

/** @param {Element} parent @param {GanttView} view @param {Element} answer */
function addJobSearch(parent, view, answer) {
  const search = add(add(parent, "label", "Find a job "), "input");
  const find = () => {
    findJob(answer, view, search.value.trim());
    answer.scrollIntoView({ block: "nearest" });
  };
  search.type = "search";
  search.addEventListener("change", find);
  // The same name again is no change.
  search.addEventListener("keydown", (event) => event.key === "Enter" && find());
}
