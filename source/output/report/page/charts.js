// The one look of all x-y charts.

// Told apart with any common kind of colour blindness.
const palette = ["#1b66a8", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1d2733", "#8c96a1"];

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.color = "#5d6b7a";
Chart.defaults.borderColor = "#e6eaef";
Chart.defaults.locale = "en-US";
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

const zip = (xs, ys) => xs.map((x, i) => ({ x, y: ys[i] }));

/** Evenly spaced values that include both ends. */
const samples = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Of a logarithmic axis, only the powers of ten are marked, if it spans enough of them. */
function keepDecades(scale) {
  const decades = scale.ticks.filter(({ value }) => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9);
  if (decades.length > 2) scale.ticks = decades;
}

function axis({ label, logarithmic = false, ticks = {}, ...options }) {
  return {
    type: logarithmic ? "logarithmic" : "linear",
    title: { display: true, text: label },
    ticks: { callback: (value) => format(value, 9), maxRotation: 0, maxTicksLimit: 9, ...ticks },
    afterBuildTicks: logarithmic ? keepDecades : undefined,
    ...options,
  };
}

/** A series has a name, points, and a style: "line", "dashed" or "points". */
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
    ...options,
  };
}

function addCanvas(section) {
  const canvas = element("canvas", { role: "img", ariaLabel: section.querySelector("h2").textContent });
  section.querySelector(".plot").append(canvas);
  return canvas;
}

/** Draws into the plot of a section. Series without a name stay out of the legend. */
function xyChart(section, { x, y, series, legend = series.filter(({ name }) => name).length > 1 }) {
  const labels = {
    usePointStyle: true,
    boxHeight: 7,
    filter: (item) => item.text,
    sort: (a, b) => a.datasetIndex - b.datasetIndex,
  };
  const label = ({ dataset: { label: name }, parsed }) =>
    `${name ? `${name}: ` : ""}${format(parsed.x, 6)}, ${format(parsed.y, 6)}`;
  return new Chart(addCanvas(section), {
    type: "scatter",
    data: { datasets: series.map(dataset) },
    options: {
      scales: { x: axis(x), y: axis(y) },
      interaction: { mode: "nearest", intersect: false },
      plugins: {
        legend: { display: legend, align: "end", labels },
        tooltip: { displayColors: false, callbacks: { label } },
      },
    },
  });
}
