// Shows whatever the folder held.

{
  const { run, study, comparison } = /** @type {ReportData} */ (pageData());
  if (run) addRun(add(pageBody(), "section"), run);
  if (study) addStudy(add(pageBody(), "section"), study);
  if (comparison) addComparison(add(pageBody(), "section"), comparison);
  drawFigures();
}
