// Builds the text of a page. Strings always become text nodes, so users' text is never read as markup.

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const button = (text, title, onclick) => element("button", { title, onclick }, text);

const swatch = (colour, name) => element("span", {}, element("span", { className: "swatch", style: `background: ${colour}` }), " ", name);

const clamp = (value, least, greatest) => Math.min(Math.max(value, least), greatest);

/** The greatest of 1, 2 and 5 times a power of ten that does not exceed a value. */
function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * [5, 2, 1].find((factor) => factor === 1 || factor * decade <= value);
}

/** A number to a few significant digits. Whole numbers keep all of theirs. */
function format(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size !== 0 && (size < 1e-3 || size >= 1e9)) return rounded.toExponential();
  const shown = size >= 10 ** digits ? Math.round(value) : rounded + 0;
  return shown.toLocaleString("en-US", { maximumSignificantDigits: 15 });
}

/** A value and its standard error, both to the error's second digit. */
function withError(value, error) {
  const lead = (x) => Math.floor(Math.log10(Math.abs(x)));
  const digits = Math.min(Math.max(lead(value) - lead(error) + 2, 1), 7) || 4;
  return `${format(value, digits)} ± ${format(error, 2)}`;
}

/** Without the rounding noise that would otherwise show as 1e-17. */
const denoised = (value) => Number(value.toFixed(9));

const counted = (count, noun) => `${format(count)} ${noun}${count === 1 ? "" : "s"}`;

const statusBadge = (status, text = status) => element("span", { className: `status ${status}` }, text);

/** Each column is [heading, row => cell, whether it holds numbers]. */
function table(columns, rows) {
  const cell = (tag, content, numeric) =>
    element(tag, { className: numeric ? "number" : "" }, typeof content === "number" ? format(content) : content ?? "");
  const head = element("tr", {}, ...columns.map(([heading, , numeric]) => cell("th", heading, numeric)));
  const body = rows.map((row) =>
    element("tr", {}, ...columns.map(([, content, numeric]) => cell("td", content(row), numeric))));
  const whole = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { className: "scroll" }, whole);
}

/** Reveals a section, which stays hidden as long as there is nothing to put in it. */
function reveal(id, note = "") {
  const section = byId(id);
  section.hidden = false;
  section.append(element("p", { className: "note" }, note));
  return section;
}

function showTable(id, columns, rows, note) {
  if (rows.length > 0) reveal(id, note).lastChild.before(table(columns, rows));
}

/** Each tile is [label, value, unit]. */
function showTiles(tiles) {
  for (const [label, value, unit = ""] of tiles) {
    const figure = element("b", {}, format(value), " ", element("small", {}, unit));
    byId("tiles").append(element("div", { className: "tile" }, label, figure));
  }
}

function showHeading(fallbackTitle, badge, subtitle) {
  const title = report.summary.title || fallbackTitle;
  document.title = `${title} – pitfront`;
  byId("title").textContent = title;
  byId("status").append(badge);
  byId("subtitle").textContent = subtitle;
  byId("parameters").textContent = report.parameters;
  const { warnings } = report.summary;
  byId("warnings").append(...warnings.map((text) => element("li", {}, element("b", {}, "Warning: "), text)));
  byId("warnings").hidden = warnings.length === 0;
}
