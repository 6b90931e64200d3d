// The table of the pits at the end, and the one of them that the reader has chosen.

/** The inverse of pit_places(): the pits of a frame, with the deepest first. */
const placesOf = ({ places = [] }) =>
  (isBare ? [] : places).map(([pit, diameter, x, y, z, left, right, back, front]) => ({ pit, diameter, x, y, z, left, right, back, front }));

const lastPlaces = new Map(placesOf(report.frames.at(-1) ?? {}).map((place) => [place.pit, place]));

const greatestDiameter = (frame) => placesOf(frame).reduce((most, { diameter }) => Math.max(most, diameter), 0);

/** The number of the chosen pit, if any. Each view listens, and is told where that pit lies at the end. */
const chosen = {
  pit: undefined,
  listeners: [],
  listen(listener) {
    this.listeners.push(listener);
  },
  toggle(pit) {
    this.pit = pit === this.pit ? undefined : pit;
    for (const listener of this.listeners) listener(lastPlaces.get(this.pit));
  },
  among(places) {
    return places.find(({ pit }) => pit === this.pit);
  },
};

/** A box with room around a pit that reaches from left to right and down to y. */
function boxAround({ left, right, y }) {
  const room = 0.3 * Math.max(right - left, -y);
  const box = { left: left - room, right: right + room, bottom: y - room, top: room };

  // Nothing lies to the left of an axis, and a box as wide as the view starts at its edge.
  return isRound ? { ...box, left: 0, right: Math.max(box.right, 3 * (box.top - box.bottom)) } : box;
}

/** Moves a view of the cross-section to the chosen pit. It starts at a lone pit that is small in its box. */
function followPits(view) {
  const [lone] = lastPlaces.size === 1 ? lastPlaces.values() : [];
  if (lone && view.whole.right - view.whole.left > 8 * (lone.right - lone.left)) view.show(boxAround(lone));
  chosen.listen((place) => view.show(place ? boxAround(place) : view.box));
}

/** Each mark has a pit, and a point that its number stands above. A number that would cover another is left out. */
function paintNumbers(ctx, view, marks) {
  Object.assign(ctx, { font: `bold 11px ${Chart.defaults.font.family}`, textAlign: "center", textBaseline: "middle" });
  const taken = [];
  const first = chosen.among(marks);
  for (const mark of first ? [first, ...marks] : marks) {
    if (mark.x < view.left || mark.x > view.right || mark.y < view.bottom || mark.y > view.top) continue;
    const [x, y] = view.onScreen(mark), width = 7 * String(mark.pit).length + 6;
    if (taken.some(([u, v]) => Math.abs(u - x) < 2 * width && Math.abs(v - y) < 32)) continue;
    taken.push([x, y]);
    ctx.fillStyle = mark === first ? chosenColour : "rgb(255 255 255 / 85%)";
    ctx.fillRect(x - width / 2, y - 22, width, 15);
    ctx.fillStyle = mark === first ? "white" : inkColour;
    ctx.fillText(mark.pit, x, y - 14);
  }
}

/** A frame just outside the box of the chosen pit. */
function paintChosen(ctx, view, { left, right, bottom, top }) {
  const [x, y] = view.onScreen({ x: left, y: top });
  Object.assign(ctx, { strokeStyle: chosenColour, lineWidth: 2 });
  ctx.strokeRect(x - 5, y - 5, (right - left) / view.pixel + 10, (top - bottom) / view.pixel + 10);
}

/** Of a vertical section, whose x may be the distance along a line. */
function paintPits(ctx, view, places) {
  const place = chosen.among(places);
  if (place) paintChosen(ctx, view, { ...place, bottom: place.y, top: 0 });
  paintNumbers(ctx, view, places.map(({ pit, left, right }) => ({ pit, x: (left + right) / 2, y: 0 })));
}

const stateNames = { stable: "stable", salt_film: "salt film", dead: "dead" };

/** The width or the diameter of the way out of a pit. */
const mouthOf = ({ width_um, mouth_area_um2 }) => width_um ?? Math.sqrt((4 * mouth_area_um2) / Math.PI);

function pitColumns(rows) {
  const place = (name) => ({ pit }) => lastPlaces.get(pit)?.[name];
  const time = timeUnit(report.summary.final.time_s);
  const hasBirths = rows.some(({ born }) => born > 0);
  return [
    ["Pit", (row) => row.pit, true],
    ["State", (row) => stateNames[row.state]],
    ...(hasHistory ? [[`Since (${time.name})`, (row) => row.since / time.seconds, true]] : []),
    ...(hasBirths ? [[`Born (${time.name})`, (row) => row.born / time.seconds, true]] : []),
    ["Depth (µm)", (row) => row.depth_um, true],
    [`${widthName} (µm)`, place("diameter"), true],
    [hasCover ? "Hole in the cover (µm)" : "Mouth (µm)", mouthOf, true],
    [`Current (${report.summary.current_unit})`, (row) => row.current, true],
    ["Penetration (mm per year)", (row) => row.penetration_mm_per_year, true],
    ["Stability product (A/m)", (row) => row.stability_product_A_m, true],
    ...(isRound ? [] : is3d ? ["x", "z"] : ["x"]).map((name) => [`${name} (µm)`, place(name), true]),
  ];
}

/** A table with a column "Pit", in which a click on a row chooses its pit. */
function pitList(columns, rows) {
  const list = sortableTable(columns, rows);
  const lines = [...list.querySelectorAll("tbody tr")], named = columns.findIndex(([heading]) => heading === "Pit");
  lines.forEach((line, i) => {
    line.onclick = () => chosen.toggle(rows[i].pit);
    line.cells[named].replaceChildren(element("button", { title: "Show this pit", ariaPressed: "false" }, String(rows[i].pit)));
  });
  chosen.listen(() => lines.forEach((line, i) => (line.querySelector("button").ariaPressed = String(rows[i].pit === chosen.pit))));
  return list;
}

function showPits() {
  const { rows } = report.fates, { pits } = report.summary.final;
  if (rows.length === 0 || isBare) return;
  const section = reveal("pit-table",
    `These are the pits ${hasHistory ? "at the end" : "as they stand"}. Choose one to see it in every view, or a heading to sort by it. ` +
    (is3d ? "Each diameter is that of a circle with the same area, seen from above. That of a pit includes its undercut." :
      `The ${widthName.toLowerCase()} of a pit includes its undercut.`) +
    (isRound ? "" : " Its position is that of its deepest point.") +
    (pits > rows.length ? ` The ${format(rows.length)} deepest are listed; pits.csv has all.` : ""));
  section.lastChild.before(pitList(pitColumns(rows), rows));
}
