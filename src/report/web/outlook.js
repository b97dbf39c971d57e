// What the pages of a forecast and of a what-if share.

/** Rounded down, so that only what is certain shows 100. @param {Value} chance */
function formatChance(chance) {
  return chance === null ? "–" : `${Math.floor(100 * chance + 1e-9)}\u00a0%`;
}

/** The commands' lines as sentences. @param {string} lines */
function sentencesOf(lines) {
  return lines
    .split("\n")
    .filter(Boolean)
    .map((line) => `${line[0].toUpperCase()}${line.slice(1)}.`);
}

/** @param {Element} parent @param {OutlookData} data */
function addWarnings(parent, data) {
  for (const sentence of sentencesOf(data.warnings)) add(parent, "p", sentence, "panel warning");
}
