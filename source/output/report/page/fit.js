// Puts the report of a fit together.

const span = ([low, high], digits = 4) => (low === null ? "–" : `${format(low, digits)} to ${format(high, digits)}`);

function showKeys({ keys }) {
  const digits = ({ value, standard_error }) => Math.min(Math.max(Math.ceil(Math.log10(Math.abs(value) / standard_error)) + 1, 2), 7) || 3;
  const shown = (key) => {
    if (key.status === "determined") return withError(key.value, key.standard_error);
    return key.status === "undetermined" ? `(${format(key.value, 2)})` : format(key.value);
  };
  showTable("keys", [
    ["Key", (key) => key.key],
    ["Value", shown, true],
    ["Unit", (key) => typeset(key.unit)],
    ["95% interval", (key) => span(key.interval, digits(key)), true],
    ["Status", (key) => statusBadge(key.status === "determined" ? "finished" : "unfinished", key.status)],
    ["Start", (key) => key.start, true],
    ["Range", (key) => span(key.range), true],
  ], keys, "With standard errors, which assume that the model and all other keys are right."
    + (keys.some(({ status }) => status === "undetermined") ? " A value in brackets is one of many that fit as well." : ""));
}

/** The id of the section is also that by which the summary names the fate. */
function showFate(fate, experiments, note) {
  showTable(fate, [
    ["Experiment", (row) => row.settings || "The case"],
    [clock.heading("Time"), ({ [`${fate}_time_s`]: time }) => (time === null ? "not reached" : clock.text(time)), true],
    [clock.heading("95% interval"), (row) => intervalText(row[`${fate}_interval_s`]), true],
  ], experiments, note);
}

function showFates({ experiments, stop_depth_um }) {
  byId("perforation").querySelector("h2").append(wallKey);
  if (stop_depth_um !== null) showFate("perforation", experiments, `When the deepest pit is ${wallWords()}.`);
  if ("crack_time_s" in experiments[0]) showFate("crack", experiments, `When a pit first meets a rule of Cracking. ${crackCaution}`);
}

function showChoices(selection) {
  const indices = [...new Set(report.series.map(({ experiment }) => experiment))];
  if (indices.length < 2) return;
  const note = `Untick an experiment to hide it in all charts.${indices.length > palette.length ? ` They show ${palette.length} at a time.` : ""}`;
  reveal("choices", note).lastChild
    .before(element("div", { className: "bar" }, ...indices.map((index) => selection.checkbox(index, experimentName(index)))));
}

/** A narrow page has no room for the head of a table, and shows each cell's heading beside it. */
function headCells() {
  for (const section of document.querySelectorAll(".listed")) {
    const headings = section.querySelectorAll("th");
    for (const cell of section.querySelectorAll("td")) cell.dataset.heading = headings[cell.cellIndex].textContent;
  }
}

function showCorrelations({ keys, correlations }) {
  if (keys.length < 2) return;
  showTable("correlations", [
    ["Key", (row) => `${row + 1}. ${keys[row].key}`],
    ...keys.map((_, at) => [`${at + 1}`, (row) => correlations[row][at]?.toFixed(3) ?? "–", true]),
  ], keys.map((_, row) => row), "Near 1 or −1, an error in one key can be made up for by the other.");
}

function showFit(summary) {
  const { keys, findings, experiments, converged, inspections } = summary;
  const open = keys.find(({ status }) => status !== "determined")?.status ?? (converged ? "" : "not converged");
  showHeading("Fit", open ? statusBadge("unfinished", open) : statusBadge("finished"),
    inspections ? `A fit to the inspections of ${counted(experiments.length, "pit")}`
      : `A fit of ${counted(keys.length, "key")} to ${counted(experiments.length, "experiment")}`);
  byId("findings").hidden = findings.length === 0;
  byId("findings").textContent = findings.join("\n");
  showTiles([["Misfit", 100 * summary.relative_misfit, "%"], ["Degrees of freedom", summary.degrees_of_freedom],
    ["Runs", summary.runs], ["Failed runs", summary.failed_runs]]);
  showKeys(summary);
  const selection = new ExperimentSelection(Math.min(experiments.length, inspections ? 3 : Infinity));
  if (inspections) {
    showFirst("leak", inspections, report.chances);
    if (report.crack_chances) showFirst("crack", inspections, report.crack_chances);
    showPits(inspections, selection);
  } else {
    showFates(summary);
    showChoices(selection);
  }
  const measures = [...new Set(report.series.map(({ measure }) => measure))];
  for (const measure of measures) showMeasure(measure, selection);
  showResiduals(measures, selection);
  showCorrelations(summary);
  headCells();
}

showFit(report.summary);
