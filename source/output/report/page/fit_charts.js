// The charts of a fit. A colour stands for one experiment in all of them, and hiding it hides it in all.

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const typeset = (unit) => unit.replace("um", "µm").replace("^2", "²").replace("^3", "³");

/** Times are in s in the data, and are shown in the unit of the user's table, or as dates. */
const clock = {
  unit: report.summary.time_unit,
  hasDates: report.origin !== null && report.summary.time_unit_s >= 86400,
  count: (time) => time / report.summary.time_unit_s,
  text: (time) => (clock.hasDates ? new Date(1000 * (report.origin + time)).toISOString().slice(0, 10) : format(clock.count(time))),
  heading: (name) => (clock.hasDates ? name : `${name} (${clock.unit})`),

  /** Years with dates are drawn on the calendar, and other times from the start. */
  isCalendar: report.origin !== null && report.summary.time_unit === "years",
  place: (time) => (clock.isCalendar ? 1970 + clock.count(report.origin + time) : clock.count(time)),
};

/** Of two times, of which the later may be unknown. */
function intervalText([low, high]) {
  if (low === null) return "–";
  return high === null ? `from ${clock.text(low)}` : `${clock.text(low)} to ${clock.text(high)}`;
}

/** An xyChart whose x is clock.place() of a time. */
function timeChart(section, { fromStart, ...chart }) {
  const since = report.origin === null ? "" : ` since ${report.summary.start_date}`;
  const x = clock.isCalendar ? { label: "Year", ticks: { callback: (year) => `${denoised(year)}` } } : { label: `Time (${clock.unit}${since})` };
  return xyChart(section, { x: { ...x, min: fromStart ? Math.floor(clock.place(0)) : undefined }, ...chart });
}

/** The unit in which a measure is shown, and its size in that of the data. The depths of a thick wall are in mm. */
const unitFor = (unit) => (unit === "um" && report.summary.stop_depth_um >= 1000 ? { name: "mm", size: 1000 } : { name: typeset(unit), size: 1 });

/** Experiments have depths of their own only if those differ. */
const hasOneWall = !("stop_depth_um" in report.summary.experiments[0]);
const wallKey = hasOneWall && parseFloat(setting("Load", "Thickness")) !== report.summary.stop_depth_um ? "Stop/Depth" : "Load/Thickness";
const wallWords = () => (hasOneWall ? `${format(report.summary.stop_depth_um / unitFor("um").size)} ${unitFor("um").name} deep` : "through its wall");

const crackCaution = "The load and the rules for a crack are taken as exact.";

const experimentName = (index) => {
  const { settings } = report.summary.experiments[index];
  return report.summary.inspections ? `Pit ${settings}` : settings || "The case";
};

/** The experiments that are shown, each with its colour. There are never more of them than colours. */
class ExperimentSelection {
  constructor(count) {
    this.colours = new Map(palette.slice(0, count).map((colour, index) => [index, colour]));
    this.listeners = [];
  }

  toggle(index) {
    const free = palette.filter((colour) => ![...this.colours.values()].includes(colour));
    if (!this.colours.delete(index) && free.length > 0) this.colours.set(index, free.includes(palette[index]) ? palette[index] : free.at(-1));
    for (const listener of this.listeners) listener();
  }

  /** Calls the listener now, and after each change. */
  watch(listener) {
    this.listeners.push(listener);
    listener();
  }

  checkbox(index, name) {
    const box = element("input", { type: "checkbox", onchange: () => this.toggle(index) });
    const mark = element("span");
    this.watch(() => {
      box.checked = this.colours.has(index);
      box.disabled = !box.checked && this.colours.size === palette.length;
      mark.replaceChildren(swatch(this.colours.get(index) ?? "transparent", name));
    });
    return element("label", {}, box, mark);
  }
}

const column = (rows, index, size) => rows.filter((row) => row[index] !== null).map((row) => ({ x: clock.place(row[0]), y: row[index] / size }));

/** The band, the model, the error bars and the data of one experiment. */
function modelSeries({ experiment, unit, points, curve }, colour) {
  const { size } = unitFor(unit);
  const edge = { style: "line", colour: `${colour}30`, borderWidth: 0, order: 2 };
  const bars = points.filter((point) => point[2] !== null)
    .flatMap(([time, y, error]) => [(y - error) / size, (y + error) / size, null].map((end) => ({ x: clock.place(time), y: end })));
  const name = report.summary.experiments.length > 1 ? experimentName(experiment) : "";
  return [
    { ...edge, description: "95% band, lower edge", points: column(curve, 2, size) },
    { ...edge, description: "95% band, upper edge", points: column(curve, 3, size), fill: "-1" },
    { name, experiment, description: "Model", style: "line", points: column(curve, 1, size), colour },
    { description: "End of an error bar", style: "line", points: bars, colour, borderWidth: 1 },
    { description: "Measured", style: "points", points: column(points, 1, size), colour },
  ].map((series) => ({ ...series, description: [name, series.description].filter(Boolean).join(": ") }));
}

/** Entries of the legend that say what the marks are. Their grey is no experiment's. */
const markColour = "#5d6b7a";
const markSeries = (all) => [
  { name: "Measured", style: "points", is: ({ points }) => points.length > 0 },
  { name: "Model", style: "line", pointStyle: "line", is: () => true },
  { name: "95% band", style: "points", pointStyle: "rect", colour: `${markColour}50`, is: ({ curve }) => curve.some((row) => row[2] !== null) },
].filter(({ is }) => all.some(is)).map(({ is, ...series }) => ({ colour: markColour, points: [], ...series }));

/** Draws the chart anew whenever the selection changes. A click on an experiment in its legend hides that. */
function selectionChart(section, selection, all, describe) {
  let chart;
  selection.watch(() => {
    chart?.destroy();
    section.querySelector(".plot").replaceChildren();
    chart = timeChart(section, { legend: true, fromStart: true, ...describe(all.filter(({ experiment }) => selection.colours.has(experiment))) });
    chart.options.plugins.legend.onClick = (_, { datasetIndex }) => {
      const { experiment } = chart.data.datasets[datasetIndex];
      // The chart must outlive its own event.
      if (experiment !== undefined) queueMicrotask(() => selection.toggle(experiment));
    };
    chart.update();
  });
}

function showMeasure(measure, selection) {
  const all = report.series.filter((series) => series.measure === measure);
  const { inspections, stop_depth_um } = report.summary;
  const unit = unitFor(all[0].unit);
  const id = measure.replace(" ", "-");
  byId("residuals").before(element("section", { id }, element("h2", {}, `${capitalised(measure)}: data and forecast`),
    element("div", { className: inspections ? "plot tall" : "plot" })));
  const section = reveal(id, "Dots are measurements, with bars of one standard deviation where the table states it. "
    + "A line is the fitted model, and the band round it holds the true curve with a confidence of 95%.");
  section.classList.toggle("wide", Boolean(inspections));
  selectionChart(section, selection, all, (shown) => {
    const values = shown.flatMap(({ curve }) => curve.map((row) => row[1]));
    const least = Math.min(...values);
    const end = Math.max(0, ...shown.map(({ curve }) => curve.at(-1)?.[0] ?? 0));
    const wall = { name: wallKey, style: "dashed", colour: markColour, points: column([[0, stop_depth_um], [end, stop_depth_um]], 1, unit.size) };
    return {
      y: { label: `${capitalised(measure)} (${unit.name})`, logarithmic: !inspections && least > 0 && Math.max(...values) > 100 * least },
      series: [...shown.flatMap((series) => modelSeries(series, selection.colours.get(series.experiment))), ...markSeries(shown),
        ...(inspections && hasOneWall ? [wall] : [])],
    };
  });
}

function showResiduals(measures, selection) {
  const shapes = ["circle", "triangle", "rect", "rectRot", "rectRounded"];
  const section = reveal("residuals", "Measured less model, in the colours of the charts above. A trend is something that the model lacks.");
  selectionChart(section, selection, report.series, (shown) => ({
    y: { label: report.weighted ? "Residual / uncertainty" : "Residual (%)", beginAtZero: true },
    series: measures.flatMap((measure, index) => {
      const marks = { style: "points", pointStyle: shapes[index % shapes.length], pointRadius: 4 };
      const own = shown.filter((one) => one.measure === measure && one.points.length > 0).map(({ experiment, points }) => ({
        ...marks,
        description: `${experimentName(experiment)}: ${measure}`,
        colour: selection.colours.get(experiment),
        points: column(points, 3, report.weighted ? 1 : 0.01),
      }));
      return own.length === 0 ? [] : [...own, { ...marks, name: capitalised(measure), colour: markColour, points: [] }];
    }),
  }));
}
