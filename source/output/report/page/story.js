// What happened in a run, in sentences.

function endingSentence() {
  const { status, stop_reason, final } = report.summary;
  if (!final) return "The run ended before its first output time, so it has no results.";
  const time = duration(final.time_s);
  if (status === "failed") return `The run failed. Its results reach to ${time}.`;
  if (!hasHistory) return "No time has passed: the run describes the surface as it stands.";
  const cause = {
    "end time": "it reached its end time",
    "depth": `a pit reached the depth of ${lengthInWords(final.depth_um)} at which the wall counts as perforated`,
    "crack": "a pit had started a crack",
    "edge of the map": "a pit reached the edge of the map of grains",
    "wall time": "its wall time was used up",
    "stop file": "a stop file asked it to",
    "signal": "a signal asked it to",
  }[stop_reason] ?? stop_reason;
  return status === "finished" ? `The run ended at ${time}, because ${cause}.` :
    `The run stopped early, at ${time}, because ${cause}. The option --resume continues it.`;
}

const stateWords = { stable: "alive and stable", salt_film: "alive under a salt film", dead: "dead" };

function sinceWords({ since, born, not_before }) {
  if (not_before !== undefined) return `some time between ${duration(not_before)} and ${duration(since)}`;
  return since > born ? duration(since) : born > 0 ? `its birth at ${duration(born)}` : "the start";
}

/** Says what a pit is like, after a subject that names it. */
function pitPredicate(row) {
  const diameter = lastPlaces.get(row.pit)?.diameter;
  const size = `${lengthInWords(row.depth_um)} deep${diameter ? ` and ${lengthInWords(diameter)} across` : ""}`;
  const hole = hasCover ? `, and its hole in the cover is ${lengthInWords(mouthOf(row))} across` : "";
  return `${row.state && `has been ${stateWords[row.state]} since ${sinceWords(row)}. It `}is ${size}${hole}.`;
}

function bareSentence(row) {
  const state = { stable: "active", salt_film: "under a salt film", dead: "passive" }[row.state];
  return `The bare surface has corroded to a depth of ${lengthInWords(row.depth_um)}.${state ? ` It has been ${state} since ${sinceWords(row)}.` : ""}`;
}

/** A few pits get a sentence each. Of more, the states are counted and the deepest is described. */
function pitSentences() {
  const { rows, states } = report.fates, { pits } = report.summary.final;
  if (rows.length === 0) return ["There is no pit."];
  if (pits === 1) return [isBare ? bareSentence(rows[0]) : `The pit ${pitPredicate(rows[0])}`];
  if (pits <= 4) return rows.map((row) => `Pit ${row.pit} ${pitPredicate(row)}`);
  const shares = Object.entries(stateWords).filter(([state]) => states[state]).map(([state, words]) =>
    `${states[state] === pits ? "all" : format(states[state])} ${states[state] === 1 ? "is" : "are"} ${words}`);
  return [`Of the ${counted(pits, "pit")} at the end, ${inWords(shares)}. The deepest, number ${rows[0].pit}, ${pitPredicate(rows[0])}`];
}

function populationSentences() {
  const { birth, merge } = report.summary.events;
  const born = birth && (birth > 1 ? `${format(birth)} pits were born during the run.` : "One pit was born during the run.");
  return [born, merge && `Pits merged ${merge > 1 ? `${format(merge)} times` : "once"}.`];
}

function stirringSentence() {
  const matters = setting("Transport", "Model") === "none" && !isBare && report.fates.states.stable;
  return matters ? "The case has no transport, so it does not test whether the solution in a pit stays concentrated enough to keep it alive." : "";
}

function wetnessSentence() {
  const thicknesses = report.statistics.film_thickness_um;
  if (!thicknesses) return "";
  const wet = thicknesses.filter((thickness) => thickness > 0);
  if (wet.length === 0) return "The salt was dry at every output time.";
  const share = wet.length < thicknesses.length ? `${format(Math.round(100 * wet.length / thicknesses.length))}% of the output times` : "every output time";
  return `The salt was wet at ${share}, and its film was up to ${lengthInWords(Math.max(...wet))} thick.`;
}

function coverSentence() {
  if (!hasCover) return "";
  const [first, last] = report.fates.ruptures;
  if (first < last) return `The cover first ruptured at ${duration(first)}, and last at ${duration(last)}.`;
  if (first !== undefined) return `The cover ruptured at ${duration(first)}.`;
  return !is3d && report.summary.events.detachment ?
    "The cover did not rupture, but pieces of it or of the metal lost their support and dropped out." : "The cover held.";
}

function potentialSentence() {
  const volts = (value) => `${format(value)} V`;
  const all = report.statistics.applied_potential_V;
  const [first, last, least, greatest] = [all[0], all.at(-1), Math.min(...all), Math.max(...all)].map(volts);
  const subject = {
    free: "The metal corroded freely, and its corrosion potential",
    current: "The current was prescribed, and the potential of the metal",
  }[setting("Control", "Mode")] ?? "The applied potential";
  if (least === greatest) return `${subject} stayed at ${last}.`;
  const strayed = [least, greatest].some((extreme) => extreme !== first && extreme !== last);
  return `${subject} went from ${first} to ${last}.${strayed ? ` At the output times it lay between ${least} and ${greatest}.` : ""}`;
}

function warningSentence() {
  const { length } = report.summary.warnings;
  return length > 0 ? `Read the ${length > 1 ? `${format(length)} warnings` : "warning"} below before you rely on these results.` :
    "There were no warnings.";
}

function surfaceSentence() {
  const { pits, depth_um } = report.summary.final;
  if (isBare || pits === 0) return "There is no pit.";
  const depth = `${lengthInWords(depth_um)} deep`;
  return pits === 1 ? `The surface has one pit, which is ${depth}.` :
    `The surface has ${counted(pits, "pit")}. The deepest, number ${report.fates.rows[0].pit}, is ${depth}.`;
}

function resultParagraphs() {
  const life = isLoaded ? [crackSentence(), stressSentence()] : [];
  if (!hasHistory) return [life, [surfaceSentence()]];
  return [life, ...pitSentences().map((sentence) => [sentence]), [...populationSentences(), stirringSentence()],
    [wetnessSentence(), coverSentence(), potentialSentence()]];
}

function showStory() {
  const results = report.summary.final ? resultParagraphs() : [];
  const paragraphs = [...results, [endingSentence(), warningSentence()]].map((sentences) => sentences.filter(Boolean).join(" "));
  byId("story").append(...paragraphs.filter(Boolean).map((text) => element("p", {}, text)));
  byId("message").after(byId("warnings"));
}
