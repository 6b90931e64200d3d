// The charts of a run.

/** A column of statistics.csv against time. */
function overTime(column, name, style = "line") {
  return { name, style, points: zip(report.statistics.time_s, report.statistics[column]) };
}

function showHistory(id, y, series, note) {
  const x = { label: "Time (s)", min: 0 };
  xyChart(reveal(id, note), { x, y, series });
}

function showGrowth(id, label) {
  const fit = report.summary.fits[id];
  const computed = overTime(`${id}_um`, "Computed", report.summary.output_times > 60 ? "line" : "points");
  if (!fit) return showHistory(id, { label }, [computed], "These output times do not determine a power law.");

  const { a, b, c } = fit;
  const points = samples(0, report.summary.final.time_s, 200).map((t) => ({ x: t, y: a * t ** b + c }));
  const coefficients = ["a", "b", "c"].map((name) => `${name} = ${withError(fit[name], fit[`${name}_error`])}`);
  showHistory(id, { label }, [computed, { name: "Fit a tᵇ + c", style: "dashed", points, order: -1 }],
    coefficients.map((text) => text.replaceAll(" ", "\u00a0")).join(", "));
}

function showDepths() {
  const { depths, summary } = report;
  const [least, greatest] = [depths[0], depths[depths.length - 1]];

  // About the square root of the count in bins, with a round width, and an empty one at each end.
  const rough = Math.max(greatest - least, 0.01 * greatest, 1e-6) / Math.min(Math.sqrt(depths.length), 30);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const width = decade * [5, 2, 1].find((factor) => factor === 1 || factor * decade <= 1.4 * rough);
  const first = Math.floor(least / width) - 1;
  const counts = Array(Math.floor(greatest / width) - first + 2).fill(0);
  for (const depth of depths) counts[Math.floor(depth / width) - first] += summary.final.pits / depths.length;

  const points = counts.map((count, i) => ({ x: (first + i + 0.5) * width, y: Math.round(count) }));
  const bars = { style: "points", type: "bar", points, barThickness: "flex", barPercentage: 0.92, categoryPercentage: 1 };
  const note = `${counted(summary.final.pits, "pit")} at the last output time, ` +
    `from ${format(least)} to ${format(greatest)} µm deep.`;
  const [min, max] = [Math.max(first, 0) * width, (first + counts.length) * width];
  xyChart(reveal("depths", note), {
    x: { label: "Depth (µm)", min, max, offset: false, grid: { offset: false }, ticks: { includeBounds: false } },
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

function showCurves() {
  const { statistics, smoothing, summary } = report;
  showGrowth("depth", "Greatest depth (µm)");
  showGrowth("width", isRound ? "Diameter of the mouth (µm)" : "Mouth widths, summed (µm)");
  showHistory("current", { label: `Anodic current (${summary.current_unit})` }, [overTime("current")]);
  if (new Set(statistics.applied_potential_V).size > 1) {
    showHistory("applied", { label: "Applied potential (V)" }, [overTime("applied_potential_V")],
      "At the output times, so a jump shows as a slope.");
  }
  if (report.depths.length > 1) showDepths();
  if (statistics.pits.some((count) => count !== statistics.pits[0])) {
    showHistory("pits", { label: "Pits", beginAtZero: true, ticks: { precision: 0 } },
      [{ style: "line", points: pitCounts(), stepped: "before" }]);
  }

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
const seriesColours = { activation: palette[0], diffusion: palette[1], repassivated: palette[2], "Other branches": "#c3ccd6" };

function showExtraCharts() {
  for (const chart of report.charts) {
    const section = element("section", { className: "extra" },
      element("h2", {}, chart.title), element("div", { className: "plot" }));
    byId("jacobian").before(section);
    const series = chart.series.map((one) => ({ ...one, colour: seriesColours[one.name] }));
    xyChart(section, { ...chart, series, legend: series.some(({ name }) => name) });
  }
}
