// The config of a run or a study, as it was stored.

/** A list of scenarios or methods is too long for a table, so it shows their names.
 * @param {unknown} value @returns {string} */
function describeSetting(value) {
  if (Array.isArray(value)) return value.map(describeSetting).join(", ");
  if (typeof value !== "object" || value === null) return String(value);
  const { label, name } = /** @type {Record<string, unknown>} */ (value);
  return String(label ?? name ?? JSON.stringify(value));
}

/** @param {Element} parent @param {StoredRecord} record @param {string} file */
function addRecord(parent, record, file) {
  add(parent, "h2", "Config");
  const settings = Object.entries(record.config);
  addTable(
    parent,
    ["Key", "Value"],
    settings.map(([key, value]) => [key, describeSetting(value)]),
  );
  const details = add(parent, "details");
  add(details, "summary", `All of ${file}`);
  add(addScroller(details, file), "pre", JSON.stringify(record, null, 2));
}
