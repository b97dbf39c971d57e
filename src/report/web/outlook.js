// What the pages of a forecast and of a what-if share.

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
