// What the report of a fit adds for inspected pits: the first leak, the first crack, and the forecast of each pit.

/** The draws cannot show that anything is impossible, or certain. */
const percent = (chance) => (chance < 0.005 ? "below 1%" : chance >= 0.995 ? "above 99%" : `${Math.round(100 * chance)}%`);

/** A time after the end of the forecast is null. */
const momentOf = (time) => (time === null ? `after ${clock.text(report.summary.inspections.end_time_s)}` : clock.text(time));
const periodOf = ([, low, high]) => (low === null ? momentOf(low) : `${momentOf(low)} to ${momentOf(high)}`);

/** The fate is "leak" or "crack". */
function showFirst(fate, { [`first_${fate}_s`]: [time, low, high], end_time_s, pits }, chances) {
  const chanceOf = (pit) => pit[`chance_of_first_${fate}`], isLeak = fate === "leak";
  const when = (moment) => (clock.hasDates ? clock.text(moment) : `${clock.text(moment)} ${clock.unit}`);
  const likeliest = pits.reduce((a, b) => (chanceOf(b) > chanceOf(a) ? b : a));
  const sentences = [
    time === null
      ? `The chance of a ${fate} by ${when(end_time_s)}, where the forecast ends, is ${percent(chances.at(-1)[1])}.`
      : `The first ${fate} is expected ${clock.hasDates ? "around" : "at"} ${when(time)}, and with a chance of 95% between ${when(low)} and `
        + `${high === null ? "some time after the end of the forecast" : when(high)}.`,
  ];
  if (chanceOf(likeliest) > 0) sentences.push(`Pit ${likeliest.pit} is the likeliest to be first (${percent(chanceOf(likeliest))}).`);
  reveal(isLeak ? "answer" : "crack-answer", "This holds for the pits of the table alone, and only if the model is right and the conditions stay as they were."
    + (isLeak ? "" : ` ${crackCaution}`))
    .querySelector("p").textContent = sentences.join(" ");
  timeChart(reveal(`first-${fate}`, `The chance that at least one pit ${isLeak ? `is ${wallWords()}` : "has started a crack"} by that time.`), {
    y: { label: `Chance of a ${fate} (%)`, min: 0, max: 100 },
    series: [{ description: `First ${fate}`, style: "line", colour: markColour, points: column(chances, 1, 0.01) }],
  });
}

/** A pit has no time of a crack if it leaks first, or if the forecast ends first. */
const crackColumns = [
  [clock.heading("Crack"), ({ crack_s: [time] }) => (time === null ? "not reached" : clock.text(time)), true],
  [clock.heading("Its 95% interval"), ({ crack_s }) => intervalText(crack_s.slice(1)), true],
  ["First to crack", (pit) => percent(pit.chance_of_first_crack), true],
];

function showPits({ pits, own_keys }, selection) {
  const shown = pits.slice(0, report.series.length).map((pit, index) => ({ ...pit, index }));
  const keyColumn = ({ key, unit }, k) => [`${key.split("/").at(-1)}${unit && ` (${typeset(unit)})`}`, ({ values }) => format(values[k][0], 3), true];
  showTable("pits", [
    ["Pit", ({ index, pit }) => selection.checkbox(index, pit)],
    [`Last depth (${unitFor("um").name})`, (pit) => pit.last_depth_um / unitFor("um").size, true],
    [clock.heading("Perforation"), ({ perforation_s }) => momentOf(perforation_s[0]), true],
    [clock.heading("95% interval"), ({ perforation_s }) => periodOf(perforation_s), true],
    ["First to leak", (pit) => percent(pit.chance_of_first_leak), true],
    ...(report.crack_chances ? crackColumns : []),
    ...(pits[0].start_s[0] === null ? [] : [[clock.heading("Began"), ({ start_s }) => momentOf(start_s[0]), true]]),
    ...own_keys.map(keyColumn),
  ], shown, `Tick up to ${palette.length} pits to see them in the charts below. pit-forecast.csv has all ${counted(pits.length, "pit")}, with all intervals.`);
}
