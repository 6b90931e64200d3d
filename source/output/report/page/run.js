// Puts the report of a run together.

function showOutcome() {
  const { summary } = report;
  const facts = [
    `${format(summary.wall_seconds, 3)} s on ${counted(summary.ranks, "rank")}`,
    summary.peak_memory_mb > 0 ? `${format(summary.peak_memory_mb, 3)} MB` : "",
  ];
  showHeading("Pit growth", statusBadge(summary.status), facts.filter(Boolean).join(" · "));
  byId("message").textContent = summary.message;
  byId("message").hidden = !summary.message;
}

function showStudyLink(values) {
  const named = inWords(values.map(([key, value]) => `${key} = ${value}`));
  document.querySelector("header").append(element("p", { id: "study" },
    "This is a case of ", element("a", { href: "../report.html" }, "a study"), named ? `, with ${named}.` : "."));
}

/** The value and the unit of a tile, from a length in um or a power of one. */
function sized(value, power = 1) {
  const { name, size } = sizeUnit(value, power);
  return [value / size, name];
}

/** Under a cover, the mouth is only a hole in that. */
function widthTiles({ width_um, mouth_area_um2, pits }) {
  const mouths = is3d ? sized(mouth_area_um2, 2) : sized(width_um);
  if (!hasCover) return [[is3d ? "Mouth area" : widthName + (pits > 1 ? "s, summed" : ""), ...mouths]];
  const widest = greatestDiameter(report.frames.at(-1) ?? {});
  return [
    [pits > 1 ? `Greatest ${widthName.toLowerCase()}` : widthName, ...sized(widest || NaN)],
    [pits > 1 ? "Holes in the cover, summed" : "Hole in the cover", ...mouths],
  ];
}

function showFigures() {
  const { final, perforation_time_s, current_unit, stop_reason } = report.summary;
  const time = timeUnit(final.time_s);
  showTiles([
    ...(isLoaded ? lifeTiles() : []),
    ...(hasHistory && stop_reason !== "crack" ? [[perforation_time_s === null ? "Time" : "Perforation time", final.time_s / time.seconds, time.name]] : []),
    ["Depth", ...sized(final.depth_um)],
    ...(isBare ? [] : widthTiles(final)),
    isRound || is3d ? ["Volume", ...sized(final.volume_um3, 3)] : ["Area", ...sized(final.area_um2, 2)],
    ["Current", final.current, current_unit],
    ...(isBare ? [] : [["Pits", final.pits]]),
  ]);
}

function showAccuracy() {
  const labels = {
    depth: "Depth (µm)",
    width: `${hasCover ? "Holes in the cover" : widthName} (µm)`,
    "mouth area": "Mouth area (µm²)",
    volume: "Volume (µm³)",
    current: `Current (${report.summary.current_unit})`,
  };
  const [estimates, heading, other, note] = report.accuracy
    ? [report.accuracy, "Twice as fine", "finer_value", "From the change to a run that is twice as fine."]
    : [report.summary.error_estimate ?? {}, "Half as fine", "coarser_value",
      "From the change to a run with voxels twice as large. The true error is usually less, and may be up to three times more."];
  showTable("accuracy", [
    ["At the end", ([name]) => labels[name] ?? name],
    ["This run", ([, { value }]) => format(value, 6), true],
    [heading, ([, estimate]) => format(estimate[other], 6), true],
    ["Estimated error", ([, { estimated_error_percent }]) => `${format(estimated_error_percent, 2)}%`, true],
  ], Object.entries(estimates), `${note} This is the error of the numerics, and not that of the model.`);
}

function showEvents() {
  const kinds = Object.entries(report.summary.events);
  const total = kinds.reduce((sum, [, count]) => sum + count, 0);
  const words = (kind) => kind.replace("_", " ");
  const cut = total > report.events.length ? ` The first ${format(report.events.length)} are listed; events.csv has all.` : "";
  const place = (column) => (event) => (Number(event.pit) ? format(denoised(Number(event[column])), 6) : "");
  const time = timeUnit(report.summary.final?.time_s);
  showTable("events", [
    [`Time (${time.name})`, (event) => format(event.time_s / time.seconds, 6), true],
    ["Event", (event) => words(event.event)],
    ["Pit", (event) => (Number(event.pit) ? event.pit : ""), true],
    ["Joined by", (event) => event.joined.replaceAll(" ", ", ")],
    ["x (µm)", place("x_um"), true],
    ["y (µm)", place("y_um"), true],
    ...(is3d ? [["z (µm)", place("z_um"), true], ["Volume (µm³)", (event) => Number(event.volume_um3) || "", true]] :
      [["Area (µm²)", (event) => Number(event.area_um2) || "", true]]),
    // Without the apostrophe that keeps a spreadsheet from reading a formula.
    ["Detail", (event) => event.detail.replace(/^'(?=\s*[=+@-])/, "")],
  ], report.events, `In all: ${kinds.map(([kind, count]) => `${words(kind)} ${format(count)}`).join(", ")}.${cut}`);
}

function showCosts() {
  const { timings, counts, versions } = report.summary;
  const name = ([key]) => key;
  const value = ([, content]) => content;
  showTable("timings", [
    ["Phase", name],
    ["Calls", ([, phase]) => phase.calls, true],
    ["Seconds", ([, phase]) => phase.seconds.toFixed(2), true],
  ], Object.entries(timings));
  showTable("counts", [["Count", name], ["Value", value, true]], Object.entries(counts));
  showTable("versions", [["Software", name], ["Version", value]], Object.entries(versions));
}

function showCrossSections() {
  const fronts = report.frames.map((frame) => unpack(frame.front)[0]);
  if (fronts.length > 0 && fronts.every((front) => front.length > 1)) showFront(fronts);
  if (report.field.paths.sizes.length > 0) report.fields.filter(({ name }) => report.field[name]).forEach(showField);
}

showOutcome();
if (report.study_values) showStudyLink(report.study_values);
showStory();
showAccuracy();
if (!is3d) showCrossSections();
else if (report.frames.length > 0) showSurface();
if (report.summary.final) {
  showFigures();
  if (isLoaded) showRanking();
  showPits();
  showHistograms();
}
if (report.summary.final && hasHistory) {
  showCurves();
  addChemistryCharts();
}
showExtraCharts();
showEvents();
showCosts();
