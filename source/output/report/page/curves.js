// The charts of a run.

/** A column of statistics.csv against time. */
function overTime(column, name, style = "line") {
  return { name, style, points: zip(report.statistics.time_s, report.statistics[column]) };
}

function showHistory(id, y, series, note) {
  const x = { label: "Time (s)", min: 0 };
  return xyChart(reveal(id, note), { x, y, series });
}

/** While one of several pits is chosen, a chart also has a measure of its places in the frames. */
function followChosen(chart, measure) {
  const { data, options } = chart.config, own = [...data.datasets], hasLegend = options.plugins.legend.display;
  if (lastPlaces.size < 2) return;
  chosen.listen(() => {
    const points = report.frames.flatMap((frame) =>
      placesOf(frame).filter(({ pit }) => pit === chosen.pit).map((place) => ({ x: frame.time_s, y: measure(place) })));
    const added = chosen.pit ? [dataset({ name: `Pit ${chosen.pit}`, style: "line", colour: chosenColour, points, order: -2 }, 0, [])] : [];
    data.datasets = [...own, ...added];
    chart.options.plugins.legend.display = hasLegend || added.length > 0;
    chart.update();
  });
}

/** Of a column that is in a power of um. */
function showSize(id, quantity, column, power) {
  const { name, size } = sizeUnit(Math.max(...report.statistics[column]), power);
  const points = overTime(column).points.map(({ x, y }) => ({ x, y: y / size }));
  showHistory(id, { label: `${quantity} (${name})` }, [{ style: "line", points }]);
}

function showGrowth(id, label) {
  const fit = report.summary.fits[id];
  const computed = overTime(`${id}_um`, "Computed", report.summary.output_times > 60 ? "line" : "points");
  if (!fit) return showHistory(id, { label }, [computed], "These output times do not determine a power law.");

  const { a, b, c } = fit;
  const points = samples(0, report.summary.final.time_s, 200).map((t) => ({ x: t, y: a * t ** b + c }));
  const coefficients = ["a", "b", "c"].map((name) => `${name} = ${withError(fit[name], fit[`${name}_error`])}`);
  return showHistory(id, { label }, [computed, { name: "Fit a tᵇ + c", style: "dashed", points, order: -1 }],
    coefficients.map((text) => text.replaceAll(" ", "\u00a0")).join(", ") + ", with t in s.");
}

/** The mouth of a covered pit is the hole in its cover, which says little of the pit. */
function showCoveredWidth() {
  const widest = report.frames.filter(({ places }) => places)
    .map((frame) => ({ x: frame.time_s, y: greatestDiameter(frame) }));
  const holes = is3d ? [] : [overTime("width_um", isRound ? "Hole in the cover" : "Holes in the cover, summed")];
  const name = isRound ? "Pit" : "Widest pit";
  return showHistory("width", { label: `${widthName} (µm)`, beginAtZero: true }, [{ name, style: "line", points: widest }, ...holes],
    "A pit is measured under its cover, where it is widest.");
}

/** Of sorted sizes that stand for all the pits. `sense` ends a sentence about their range. */
function showHistogram(id, sizes, label, sense) {
  const { summary } = report;
  if (sizes.length < 2) return;
  const [least, greatest] = [sizes[0], sizes.at(-1)];

  // About the square root of the count in bins, with a round width, and an empty one at each end.
  const width = roundBelow((1.4 * Math.max(greatest - least, 0.01 * greatest, 1e-6)) / Math.min(Math.sqrt(sizes.length), 30));
  const first = Math.floor(least / width) - 1;
  const counts = Array(Math.floor(greatest / width) - first + 2).fill(0);
  for (const size of sizes) counts[Math.floor(size / width) - first] += summary.final.pits / sizes.length;

  const points = counts.map((count, i) => ({ x: (first + i + 0.5) * width, y: Math.round(count) }));
  const bars = { style: "points", type: "bar", points, barThickness: "flex", barPercentage: 0.92, categoryPercentage: 1 };
  const note = `${counted(summary.final.pits, "pit")} at the last output time, ` +
    `from ${format(least)} to ${format(greatest)} µm ${sense}.`;
  const [min, max] = [Math.max(first, 0) * width, (first + counts.length) * width];
  xyChart(reveal(id, note), {
    x: { label, min, max, offset: false, grid: { offset: false }, ticks: { includeBounds: false } },
    y: { label: "Pits", beginAtZero: true, ticks: { precision: 0 } },
    series: [bars],
  });
}

/** Steps at the times of merges and births if those account for every count, and otherwise at the output times. */
function pitCounts() {
  const outputs = overTime("pits").points;
  const steps = [outputs[0]];
  for (const { time_s, event, joined } of report.events) {
    const change = { birth: 1, merge: -joined.split(" ").length }[event];
    if (change && Number(time_s) > outputs[0].x) steps.push({ x: Number(time_s), y: steps.at(-1).y + change });
  }
  const complete = outputs.every(({ x, y }) => steps.findLast((step) => step.x <= x).y === y);
  return complete ? [...steps.filter(({ x }) => x < outputs.at(-1).x), outputs.at(-1)] : outputs;
}

function showHistograms() {
  showHistogram("depths", report.depths, "Depth (µm)", "deep");
  if (!is3d) return;
  showHistogram("diameters", [...lastPlaces.values()].map(({ diameter }) => diameter).sort((a, b) => a - b), "Diameter (µm)",
    "across. A diameter is that of the circle with the area of the pit, seen from above");
}

function showCurves() {
  const { statistics, summary } = report;
  byId("width").querySelector("h2").textContent = widthName;
  followChosen(showGrowth("depth", "Greatest depth (µm)"), ({ y }) => -y);
  if (is3d) {
    showSize("volume", "Volume of all pits", "volume_um3", 3);
    showSize("mouths", hasCover ? "Holes in the cover" : "Area of all mouths", "mouth_area_um2", 2);
  } else if (!hasCover && !isBare) {
    showGrowth("width", isRound ? "Diameter of the mouth (µm)" : "Mouth widths, summed (µm)");
  }
  if (hasCover) followChosen(showCoveredWidth(), ({ diameter }) => diameter);
  if (!is3d) showMeshCurves();
  showHistory("current", { label: `Anodic current (${summary.current_unit})` }, [overTime("current")]);
  if (new Set(statistics.applied_potential_V).size > 1) {
    showHistory("applied", { label: "Applied potential (V)" }, [overTime("applied_potential_V")],
      "At the output times, so a jump shows as a slope.");
  }
  if (statistics.pits.some((count) => count !== statistics.pits[0])) {
    showHistory("pits", { label: "Pits", beginAtZero: true, ticks: { precision: 0 } },
      [{ style: "line", points: pitCounts(), stepped: "before" }]);
  }
}

function showMeshCurves() {
  const { smoothing, summary } = report;
  showHistory("jacobian", { label: "Least scaled Jacobian", suggestedMin: 0, suggestedMax: 1 },
    [overTime("min_scaled_jacobian")],
    `1 is a right angle and 0 a flat cell. The worst was ${format(summary.worst_scaled_jacobian, 3)}.`);
  showHistory("huang", { label: "Worst cell", suggestedMin: 1 },
    [overTime("equidistribution", "Equidistribution"), overTime("alignment", "Alignment")],
    "Each is 1 at best. The geometric measure equals the alignment, since the monitor has no direction.");
  if (smoothing.step.length > 1) {
    xyChart(reveal("smoothing"), {
      x: { label: "Step", ticks: { precision: 0 } },
      y: { label: "Node movement, summed (µm)", logarithmic: true },
      series: [{ style: "line", points: zip(smoothing.step, smoothing.movement_um).filter(({ y }) => y > 0) }],
    });
  }
}

// These series keep their colours whichever others occur.
const seriesColours = {
  activation: palette[0], diffusion: palette[1], repassivated: palette[2], passive: "#c3ccd6",
  stable: palette[0], "salt film": palette[1], dead: palette[2], "Other branches": "#c3ccd6",
};

function showExtraCharts() {
  for (const chart of report.charts) {
    const section = element("section", { className: "extra" },
      element("h2", {}, chart.title), element("div", { className: "plot" }));
    byId("jacobian").before(section);
    const series = chart.series.map((one) => ({ ...one, colour: seriesColours[one.name] }));
    xyChart(section, { ...chart, series, legend: series.some(({ name }) => name) });
  }
}
