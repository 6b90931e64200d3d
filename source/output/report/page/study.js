// Puts the report of a study together.

const sweptColumns = (keys) => keys.map((key) => [key, ({ values }) => values[key]]);

/** Those of the keys that tell the groups apart. */
const groupColumns = ({ groups, swept_keys }) => sweptColumns(swept_keys.filter((key) => groups.some(({ values }) => key in values)));

function showGroups(summary) {
  const figure = (name) => (group) => group.deepest_pit_um?.[name];
  const fitted = (name) => ({ gumbel }) => gumbel && withError(gumbel[`${name}_um`], gumbel[`${name}_error_um`]);
  showTable("groups", [
    ...groupColumns(summary),
    ["Finished", ({ finished, cases }) => `${finished} of ${cases}`, true],
    ["Least", figure("minimum"), true],
    ["Median", figure("median"), true],
    ["Greatest", figure("maximum"), true],
    ["Gumbel location", fitted("location"), true],
    ["Gumbel scale", fitted("scale"), true],
  ], summary.groups, "In µm, with standard errors. A fit needs three finished cases whose depths differ, and none whose depth was capped by a stop.");
}

/** Those that some case has a value in. */
function loadColumns() {
  const unit = unitOf(report.cases.map((row) => row.crack_time_s));
  return [
    [`First crack (${unit.name})`, (row) => unit.count(row.crack_time_s), true],
    ["Its pit", (row) => row.crack_pit, true],
    ["Stress concentration", (row) => row.stress_concentration, true],
    ["Stress intensity (MPa √m)", (row) => row.stress_intensity_MPa_sqrt_m, true],
  ].filter(([, cell]) => report.cases.some((row) => cell(row) !== null));
}

function showCases({ cases, swept_keys }) {
  const points = report.cases.flatMap(({ status, depth_um }, i) => (status === "finished" ? [{ x: i + 1, y: depth_um }] : []));
  if (points.length > 0) {
    xyChart(reveal("by-case"), {
      x: { label: "Row of study.csv", ticks: { precision: 0 } },
      y: { label: "Depth (µm)" },
      series: [{ description: "Case", style: "points", points, colour: Chart.defaults.color }],
    });
  }

  const address = (folder) => `./${folder.split("/").map(encodeURIComponent).join("/")}/report.html`;
  const perforated = report.cases.some((row) => row.perforation_time_s !== null);
  const timeOf = (row) => (perforated ? row.perforation_time_s : row.time_s);
  const unit = unitOf(report.cases.map(timeOf));
  const in3d = report.cases.some((row) => row.plan_area_um2);
  showTable("cases", [
    ["Case", (row) => (row.has_report ? element("a", { href: address(row.case) }, row.case) : row.case)],
    ...sweptColumns(swept_keys),
    ["Status", (row) => statusBadge(row.status)],
    [`${perforated ? "Perforation" : "Time"} (${unit.name})`, (row) => unit.count(timeOf(row)), true],
    ["Depth (µm)", (row) => row.depth_um, true],
    in3d ? ["Volume (µm³)", (row) => row.volume_um3, true] : ["Width (µm)", (row) => row.width_um, true],
    ["Pits", (row) => row.pits, true],
    ...loadColumns(),
    ["Warnings", (row) => row.warnings || "", true],
    ["Remark", (row) => row.message || row.stop_reason],
  ], report.cases, cases > report.cases.length ? `The first ${format(report.cases.length)} are shown; study.csv has all.` : "");
}

function whyNoForecast(groups) {
  if (groups.some((group) => group.gumbel)) return "an axisymmetric case is one pit, and no patch of a surface";
  if (groups.some((group) => group.capped > 0)) return "a stop has capped the depths, so their true maxima are unknown";
  return "it needs three or more finished cases that differ only in Pits/Seed, and whose depths differ";
}

function showStudy(summary) {
  const { cases, finished, failed, unfinished, swept_keys, groups } = summary;
  const badge = failed > 0 ? statusBadge("failed", `${format(failed)} failed`) : statusBadge(unfinished > 0 ? "unfinished" : "finished");
  showHeading("Study", badge, `A study of ${swept_keys.join(", ") || "one case"}`);
  showTiles([["Cases", cases], ["Finished", finished], ["Failed", failed], ["Unfinished", unfinished]]);

  const withFit = groups.filter((group) => group.gumbel);
  if (withFit.length > 0) showGumbel(withFit);
  const withArea = withFit.filter((group) => group.plan_area_um2);
  const withWidth = withFit.filter((group) => group.box_width_um);
  if (withArea.length > 0) showForecast(withArea, extents.area);
  else if (withWidth.length > 0) showForecast(withWidth, extents.width);
  else reveal("no-forecast", `There is no forecast, since ${whyNoForecast(groups)}.`);
  for (const fate of fates) {
    if (groups.some((group) => group.cases > 1 && group[fate.times])) showTimes(fate, groups, groupColumns(summary));
  }
  if (groups.some((group) => group.cases > 1)) showGroups(summary);
  showCases(summary);
}

showStudy(report.summary);
