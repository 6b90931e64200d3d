// The one look of all x-y charts.

// Told apart with any common kind of colour blindness.
const palette = ["#1b66a8", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1d2733", "#8c96a1"];

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.color = "#5d6b7a";
Chart.defaults.borderColor = "#e6eaef";
Chart.defaults.locale = "en-US";
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

// A browser lays out a printed page without running any script, so the page first takes the width of the paper.
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => {
    document.body.classList.toggle("paper", event === "beforeprint");
    for (const chart of Object.values(Chart.instances)) chart.resize();
  });
}

const zip = (xs, ys) => xs.map((x, i) => ({ x, y: ys[i] }));

/** Evenly spaced values that include both ends. */
const samples = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** A logarithmic axis marks only the powers of ten, or else 1, 2 and 5 times those, if it spans enough of them. */
function keepDecades(scale) {
  const marked = (digits) => scale.ticks.filter(({ value }) => digits.test(value.toExponential(6)));
  scale.ticks = [/^1\.0+e/, /^[125]\.0+e/].map(marked).find(({ length }) => length > 2) ?? scale.ticks;
}

/** A range of at least 1% of its values, so that a quantity that hardly changes does not seem to change a lot. */
function widened({ min, max }) {
  const lack = Math.max(0.01 * Math.max(Math.abs(min), Math.abs(max)) - (max - min), 0);
  return { min: min - lack / 2, max: max + lack / 2 };
}

/** Around a single value Chart.js would reach 1 to each side, however small that value is. */
function widenAxis(scale) {
  const data = scale.getMinMax(true);
  const isSingle = data.min === data.max && data.min !== 0 && !scale.options.beginAtZero;
  Object.assign(scale, widened(isSingle ? data : scale));
}

/** An axis of seconds reads in the unit that suits its series. The points stay in seconds. */
function withTimeUnit(x, series) {
  if (x.label !== "Time (s)" || x.logarithmic) return x;
  const longest = series.flatMap(({ points }) => points).reduce((most, point) => Math.max(most, point.x), x.max ?? 0);
  const { name, seconds } = timeUnit(longest);
  if (seconds === 1) return x;
  const ticks = { stepSize: seconds * roundBelow(longest / seconds / 4), callback: (value) => format(value / seconds, 9), ...x.ticks };
  return { ...x, label: `Time (${name})`, divisor: seconds, ticks };
}

/** A value on an axis in words: a label such as "Depth (µm)" gives "Depth: 5 µm". */
function reading({ label, divisor = 1 }, value) {
  const [, name = label, unit = ""] = label.match(/^(.+?) \((.+?)\)(?:$|,)/) ?? [];
  return `${name}: ${format(value / divisor, 6)} ${unit}`.trim();
}

/** Chart.js would give every label 40 pixels, and then leave out those that overlap, even the one at 0. */
function spaceLabels(scale) {
  if (!scale.isHorizontal()) return;
  const letters = Math.max(...[scale.min, scale.max].map((value) => format(value, 2).length));
  scale.computeTickLimit = () => Math.floor(scale.width / Math.max(8 * letters + 24, 44)) + 1;
}

/** Chart.js leaves out labels that would still overlap, but only on an axis that has no `maxTicksLimit`. */
function axis({ label, logarithmic = false, ticks = {}, ...options }) {
  return {
    type: logarithmic ? "logarithmic" : "linear",
    title: { display: true, text: label },
    ticks: { callback: (value) => format(value, 9), maxRotation: 0, autoSkipPadding: 12, ...ticks },
    beforeBuildTicks: spaceLabels,
    afterBuildTicks: logarithmic ? keepDecades : undefined,
    ...options,
  };
}

/** A series has a name, points, and a style: "line", "dashed" or "points". A `description` names it in a saved table. */
function dataset({ name, points, style, colour, ...options }, index, all) {
  const line = style !== "points";
  const crowded = all.some((series) => series.style === "points" && series.points.length > 100);
  colour ??= palette[index % palette.length];
  return {
    label: name,
    data: points,
    showLine: line,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: { line: 2, dashed: 1.5, points: 0 }[style],
    borderDash: style === "dashed" ? [6, 4] : [],
    pointStyle: line && points.length > 1 ? "line" : "circle",
    pointRadius: line && points.length > 1 ? 0 : crowded ? 1.8 : 3.2,
    order: line ? 0 : 1,
    // With this, Chart.js draws a line point by point, which svgOf() can trace, and not as a Path2D.
    segment: {},
    ...options,
  };
}

function addCanvas(section) {
  const canvas = element("canvas", { role: "img", ariaLabel: section.querySelector("h2").textContent });
  section.querySelector(".plot").append(canvas);
  return canvas;
}

/** A row for each point of the series that are not hidden. */
const shownPoints = (chart) => chart.data.datasets.flatMap(({ label, description, data }, i) => (chart.isDatasetVisible(i) ? data : [])
  .filter(({ y }) => Number.isFinite(y)).map(({ x, y }) => [description || label || `Series ${i + 1}`, x, y]));

/** Each has a `time` in s and a `name`, and is a line across every chart against time. */
const timeMarks = [];

function paintTimeMarks({ ctx, chartArea: { left, right, top, bottom }, scales }) {
  ctx.save();
  ctx.setLineDash([4, 3]);
  Object.assign(ctx, { strokeStyle: "#b3261e", fillStyle: "#b3261e", lineWidth: 1.5 });
  Object.assign(ctx, { font: `12px ${Chart.defaults.font.family}`, textBaseline: "bottom" });
  for (const { time, name } of timeMarks) {
    const x = scales.x.getPixelForValue(time), side = x > (left + right) / 2 ? -1 : 1;
    ctx.beginPath();
    ctx.moveTo(x, top);
    ctx.lineTo(x, bottom);
    ctx.stroke();
    Object.assign(ctx, { textAlign: side < 0 ? "right" : "left" }).fillText(name, x + 5 * side, bottom - 4);
  }
  ctx.restore();
}

/** Draws into the plot of a section. Series without a name stay out of the legend. */
function xyChart(section, { x, y, series, legend = series.filter(({ name }) => name).length > 1 }) {
  const labels = {
    usePointStyle: true,
    boxHeight: 7,
    filter: (item) => item.text,
    sort: (a, b) => a.datasetIndex - b.datasetIndex,
  };
  const across = withTimeUnit(x, series);
  const upwards = { ...y, ticks: { maxTicksLimit: 9, ...y.ticks }, afterDataLimits: widenAxis };
  const label = ({ dataset: { label: name, description }, parsed }) =>
    [description || name, reading(across, parsed.x), reading(y, parsed.y)].filter(Boolean);
  const chart = new Chart(addCanvas(section), {
    type: "scatter",
    data: { datasets: series.map(dataset) },
    options: {
      scales: { x: axis(across), y: axis(upwards) },
      interaction: { mode: "nearest", intersect: false },
      plugins: {
        legend: { display: legend, align: "end", labels },
        tooltip: { displayColors: false, callbacks: { title: () => "", label } },
      },
    },
    plugins: x.label === "Time (s)" && timeMarks.length > 0 ? [{ id: "marks", afterDatasetsDraw: paintTimeMarks }] : [],
  });
  offerSaving(section, chart, () => [["Series", x.label, y.label], ...shownPoints(chart)]);
  return chart;
}
