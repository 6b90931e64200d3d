// What a load does to the pits: their ranking by stress, and the first crack.

const intensityUnit = "MPa √m";

const rankingColumns = () => [
  ["Rank", (row) => row.stress_rank, true],
  ["Pit", (row) => row.pit, true],
  ...(isRound ? [] : is3d ? ["x", "z"] : ["x"]).map((name) => [`${name} (µm)`, (row) => Number(row[`${name}_um`].toFixed(3)), true]),
  ["Depth (µm)", (row) => row.depth_um, true],
  ["Greatest stress (MPa)", (row) => row.greatest_stress_MPa, true],
  ["Stress concentration", (row) => row.stress_concentration, true],
  [`Stress intensity (${intensityUnit})`, (row) => row.stress_intensity_MPa_sqrt_m, true],
];

function showRanking() {
  const { ranking } = report, { pits } = report.summary.final;
  if (ranking.length === 0) return;
  const averaging = setting("Load", "Averaging length");
  reveal("ranking",
    `The greatest principal stress on the wall of each pit${hasHistory ? " at the end" : ""}` +
    (parseFloat(averaging) > 0 ? `, averaged over ${averaging.replace("um", "µm")}.` : ".") +
    " The concentration is that over the applied stress. The intensity is an engineering estimate from the size of the pit alone." +
    (isRound ? "" : " A position is that of the middle of a pit.") +
    (pits > ranking.length ? ` The first ${format(ranking.length)} are listed; pits.csv has all.` : ""))
    .lastChild.before(pitList(rankingColumns(), ranking));
}

function crackSentence() {
  const { crack_time_s: time, crack_pit, crack_rule, final } = report.summary;
  const rules = ["Stress corrosion threshold", "Fatigue threshold", "Critical stress"];
  if (time === null) {
    if (!rules.some((key) => parseFloat(setting("Cracking", key)) > 0)) return "The case has no rule for a crack, so none was looked for.";
    return hasHistory ? `No pit had started a crack by ${duration(final.time_s)}.` : "No pit starts a crack as it stands.";
  }
  const subject = isBare ? "The surface" : `Pit ${crack_pit}`;
  if (time === 0) return `${subject} starts a crack as it stands${hasHistory ? " at the beginning" : ""}, by the rule for ${crack_rule}.`;
  return `${subject} started the first crack at ${duration(time)}, by the rule for ${crack_rule}.` +
    (final.time_s > 1.01 * time ? " The run went on as if it had not: the growth of a crack is not modelled." : "");
}

function stressSentence() {
  const [first] = report.ranking;
  if (!first) return "";
  const subject = report.ranking.length > 1 ? `pit ${first.pit}, which is the most stressed,` : isBare ? "the surface" : "the pit";
  return `${hasHistory ? "At the end, the" : "The"} wall of ${subject} carries up to ${format(first.greatest_stress_MPa, 3)} MPa. ` +
    `That is ${format(first.stress_concentration, 3)} times the applied stress, ` +
    `and its stress intensity is ${format(first.stress_intensity_MPa_sqrt_m, 3)} ${intensityUnit}.`;
}

function lifeTiles() {
  const { crack_time_s: time, final } = report.summary;
  const unit = timeUnit(time);
  return [
    ...(time === null ? [] : [["First crack", time / unit.seconds, unit.name]]),
    ["Greatest stress", final.greatest_stress_MPa, "MPa"],
    ["Greatest concentration", final.stress_concentration],
    [`Greatest intensity (${intensityUnit})`, final.stress_intensity_MPa_sqrt_m],
  ];
}

if (report.summary.crack_time_s !== null) timeMarks.push({ time: report.summary.crack_time_s, name: "First crack" });
