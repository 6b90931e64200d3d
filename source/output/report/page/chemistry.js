// The charts of cathodes, stability and the extremes of the fields against time.

/** Adds them to the further charts, as far as the run has such results. */
function addChemistryCharts() {
  const { statistics, summary } = report;
  const varies = (column) => statistics[column]?.some((value) => value);
  const add = (title, label, ...series) =>
    report.charts.push({ title, x: { label: "Time (s)", min: 0 }, y: { label }, series });

  // These come first, so that the weather stands beside the growth.
  const further = report.charts.splice(0);
  for (const { column, title, unit } of report.totals) {
    const label = column === "stress_concentration" ? title : `${title} (${unit || summary.current_unit})`;
    if (varies(column)) add(title, label, overTime(column));
  }
  report.charts.push(...further);

  if (varies("cathodic_current")) {
    if (setting("Control", "Mode") === "free") {
      byId("applied").hidden = true;
      add("Corrosion potential", "Potential of the metal (V)", overTime("applied_potential_V"));
    } else {
      add("Anode and cathode", `Current (${summary.current_unit})`,
        overTime("current", "Anodic"), overTime("cathodic_current", "Cathodic"));
    }
  }
  if (varies("penetration_mm_per_year")) {
    add("Penetration", "At the deepest point (mm per year)", overTime("penetration_mm_per_year"));
  }
  if (varies("stability_product_A_m") && !isBare) {
    add("Stability product", "Of the deepest pit (A/m)", overTime("stability_product_A_m"));
  }
  for (const { title, unit, unit_value, least_column, greatest_column } of report.fields) {
    const series = [[least_column, "Least"], [greatest_column, "Greatest"]].filter(([column]) => column).map((words) => overTime(...words));
    for (const point of series.flatMap(({ points }) => points)) point.y /= unit_value;
    if (series.length > 0) add(`${title} on the wall`, unit ? `${title} (${unit})` : title, ...series);
  }
}
