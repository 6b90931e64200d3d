// The distributions of the times at which the cases of a study reach Stop/Depth, and start a crack.

/** Each names its entries in a group, its sections, and its words. */
const fates = [
  { times: "perforation_time_s", count: "perforated", fit: "weibull", plot: "time-plot", table: "times",
    noun: "perforation", heading: "Perforated", before: "it was so deep" },
  { times: "crack_time_s", count: "cracked", fit: "crack_weibull", plot: "crack-plot", table: "crack-times",
    noun: "a crack", heading: "Cracked", before: "it cracked" },
];

/** The unit that suits some times in s. count() keeps a missing time missing. */
function unitOf(times) {
  const { name, seconds } = timeUnit(Math.max(0, ...times));
  return { name, count: (time) => (time === null ? null : time / seconds) };
}

/** The i-th of n times stands at i / (n + 1). Cases that never met the fate count in n. */
function timeSeries(fate, group, unit, colour, alone) {
  const { sorted } = group[fate.times];
  const points = sorted.map((time, i) => ({ x: unit.count(time), y: (100 * (i + 1)) / (group.finished + 1) }));
  const series = [{ name: groupName(group), style: "points", points, colour }];
  if (group[fate.fit]) {
    const { scale_s, shape } = group[fate.fit];
    const curve = samples(0.01, 0.99, 60).map((chance) => ({ x: unit.count(scale_s * (-Math.log(1 - chance)) ** (1 / shape)), y: 100 * chance }));
    series.push({ name: alone ? "Weibull fit" : "", style: "line", points: curve, colour });
  }
  return series;
}

function showTimes(fate, groups, swept) {
  const met = groups.filter((group) => group[fate.times]);
  const unit = unitOf(met.map((group) => group[fate.times].sorted.at(-1)));
  const drawn = met.slice(0, palette.length);
  xyChart(reveal(fate.plot, `Dots are cases, and a line is a Weibull fit.${drawn.length < met.length ? ` The first ${drawn.length} groups are shown.` : ""}`), {
    x: { label: `Time (${unit.name})` },
    y: { label: `Chance of ${fate.noun} (%)`, min: 0, max: 100 },
    series: drawn.flatMap((group, index) => timeSeries(fate, group, unit, palette[index], drawn.length === 1)),
  });

  // A figure that a share of the cases has reached is still unknown if another was stopped before that time.
  const figure = (name, share) => ({ finished, [fate.count]: count, [fate.times]: times }) => {
    if (finished === 0) return "";
    return unit.count(times?.[name] ?? null) ?? (count > share * finished ? "unknown" : "not reached");
  };
  showTable(fate.table, [
    ...swept,
    [fate.heading, (group) => `${group[fate.count]} of ${group.finished}`, true],
    ["Earliest", figure("minimum", 0), true],
    ["Median", figure("median", 0.5), true],
    ["Latest", figure("maximum", 1), true],
    ["Weibull scale", ({ [fate.fit]: weibull }) => weibull && withError(unit.count(weibull.scale_s), unit.count(weibull.scale_error_s)), true],
    ["Weibull shape", ({ [fate.fit]: weibull }) => weibull && withError(weibull.shape, weibull.shape_error), true],
  ], groups, `Times are in ${unit.name}, with standard errors. A fit needs three finished cases whose times differ, and none that ended before ${fate.before}.`);
}
