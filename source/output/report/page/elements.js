// Builds the text of a page. Strings always become text nodes, so users' text is never read as markup.

const byId = (id) => document.getElementById(id);

/** After Back, a browser would put the reader's choice into a control, but would not tell the page to draw it. */
function withoutMemory(node) {
  if (node.matches("input, select")) node.autocomplete = "off";
  return node;
}

document.querySelectorAll("input, select").forEach(withoutMemory);

function element(tag, properties = {}, ...children) {
  const node = withoutMemory(Object.assign(document.createElement(tag), properties));
  node.append(...children);
  return node;
}

const button = (text, title, onclick) => element("button", { title, onclick }, text);

const swatch = (colour, name) => element("span", {}, element("span", { className: "swatch", style: `background: ${colour}` }), " ", name);

const clamp = (value, least, greatest) => Math.min(Math.max(value, least), greatest);

/** The first and the second item, the third and the fourth, and so on. */
const pairsOf = (list) => Array.from({ length: list.length / 2 }, (_, i) => list.slice(2 * i, 2 * i + 2));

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

const inWords = (items) => new Intl.ListFormat("en-GB").format(items);

/** The unit in which times up to so many seconds read best. */
function timeUnit(longest) {
  const [hour, day, year] = [3600, 86400, 365.25 * 86400];
  if (longest >= 2 * year) return { name: "years", seconds: year };
  if (longest >= 5 * day) return { name: "days", seconds: day };
  return longest >= 2 * hour ? { name: "h", seconds: hour } : { name: "s", seconds: 1 };
}

function duration(time, digits = 4) {
  const { name, seconds } = timeUnit(time);
  return `${format(time / seconds, digits)} ${name}`;
}

/** The unit in which a length, an area or a volume reads best. The value is in that power of um. */
function sizeUnit(value, power = 1) {
  const [least, mark] = [[1e3, ""], [1e5, "²"], [1e6, "³"]][power - 1];
  return value >= least ? { name: `mm${mark}`, size: 1e3 ** power } : { name: `µm${mark}`, size: 1 };
}

function lengthInWords(length) {
  const { name, size } = sizeUnit(length);
  return `${format(length / size, 3)} ${name}`;
}

const statusBadge = (status, text = status) => element("span", { className: `status ${status}` }, text);

/** The name of a key, such as Pits/Seed, may take a second line after its slash. */
const breakable = (text) => element("span", {}, ...String(text).split(/(?<=\/)(?=[A-Z])/).flatMap((part) => [part, element("wbr")]));

/** Each column is [heading, row => cell, whether it holds numbers]. On a phone, a few long rows become lists. */
function table(columns, rows) {
  const cell = (tag, content, numeric) =>
    element(tag, { className: numeric ? "number" : "" }, typeof content === "number" ? format(content) : content ?? "");
  const head = element("tr", {}, ...columns.map(([heading, , numeric]) => cell("th", breakable(heading), numeric)));
  const body = rows.map((row) => element("tr", {}, ...columns.map(([, content, numeric], i) => {
    const one = cell("td", content(row), numeric);
    one.dataset.heading = head.cells[i].textContent;
    return one;
  })));
  const whole = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { className: columns.length > 3 && rows.length <= 8 ? "scroll listed" : "scroll" }, whole);
}

/** A table whose cells are numbers or strings. A heading sorts by its column, and a second press turns the order. */
function sortableTable(columns, rows) {
  const whole = table(columns, rows);
  const [head, ...lines] = whole.querySelectorAll("tr");
  columns.forEach(([heading, content], column) => {
    const cell = head.cells[column];
    cell.replaceChildren(button(heading, "Sort by this column"));
    cell.onclick = () => {
      const sign = cell.ariaSort === "ascending" ? -1 : 1;
      for (const other of head.cells) other.ariaSort = null;
      cell.ariaSort = sign > 0 ? "ascending" : "descending";
      const keyed = rows.map((row, i) => ({ key: content(row) ?? -Infinity, line: lines[i] }));
      keyed.sort((a, b) => sign * ((a.key > b.key) - (a.key < b.key)));
      whole.querySelector("tbody").append(...keyed.map(({ line }) => line));
    };
  });
  return whole;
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

/** The value of a key in the page's parameters, or "" if they do not have it. */
function setting(section, key) {
  const block = report.parameters.match(new RegExp(`^subsection ${section}$([^]*?)^end$`, "m"))?.[1];
  return block?.match(new RegExp(`^ *set ${key} *= *(.*)$`, "m"))?.[1].trim() ?? "";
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
