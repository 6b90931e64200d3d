// The metal surface over time, with the overlays on the metal that is left.

/** The region between a front and the height y. */
const regionTo = (front, y) => [...front, { x: front[front.length - 1].x, y }, { x: front[0].x, y }];

const segmentsOf = (front) => front.slice(1).map((point, i) => [front[i], point]);

function paintOverlay(ctx, view, { polygons, colours }) {
  // A grain of a map is many patches of one colour. Outlines in that colour close the seams between them.
  const patches = new Map();
  for (const colour of colours) patches.set(colour, (patches.get(colour) ?? 0) + 1);
  ctx.lineWidth = 1;
  polygons.forEach((polygon, i) => {
    view.trace(polygon);
    ctx.closePath();
    ctx.fillStyle = colours[i];
    ctx.strokeStyle = patches.get(colours[i]) > 1 ? colours[i] : "rgb(29 39 51 / 15%)";
    ctx.fill();
    ctx.stroke();
  });
}

function paintFront(ctx, view, front, earlier, overlays) {
  view.trace(regionTo(front, Math.max(view.top, 0)));
  ctx.fillStyle = electrolyteColour;
  ctx.fill();

  ctx.save();
  view.trace(regionTo(front, Math.min(view.bottom, report.deepest.y)));
  ctx.fillStyle = metalColour;
  ctx.fill();
  ctx.clip();
  for (const overlay of overlays) paintOverlay(ctx, view, overlay);
  if (hasCover) paintCover(ctx, view, view.left, view.right);
  ctx.restore();

  const stroke = (points, colour, width) => {
    view.trace(points);
    ctx.strokeStyle = colour;
    ctx.lineWidth = width;
    ctx.stroke();
  };
  for (const old of earlier) stroke(old, "#86b1d6", 1);
  stroke(front, inkColour, hasCover ? 1 : 1.75);
}

/** Starts at the last frame. */
function connectPlayer(slider, redraw) {
  slider.max = report.frames.length - 1;
  slider.value = slider.max;
  const update = () => {
    const { time_s, depth_um, pits } = report.frames[slider.value];
    byId("moment").value = `t = ${duration(time_s, 6)} · ${format(depth_um)} µm deep · ${counted(pits, "pit")}`;
    redraw();
  };
  byId("player").hidden = !hasHistory;
  const play = byId("play");
  let timer;
  const stop = () => {
    timer = clearInterval(timer);
    play.textContent = "Play";
  };
  const advance = () => {
    slider.stepUp();
    update();
    if (slider.value === slider.max) stop();
  };
  slider.oninput = () => {
    stop();
    update();
  };
  play.onclick = () => {
    if (timer) return stop();
    if (slider.value === slider.max) slider.value = 0;
    update();
    play.textContent = "Pause";
    timer = setInterval(advance, Math.min(300, 6000 / slider.max));
  };
  update();
}

function sliderNote() {
  const { frames, summary } = report;
  return frames.length < summary.output_times ? ` The slider has ${frames.length} of the ${format(summary.output_times)} output times.` : "";
}

/** The colours of the grains of a cross-section, without those of its inclusions and voids. */
const grainCodes = () => report.overlays.flatMap(({ values, phases }) => values.filter((_, i) => phases[i] >= 0));

/** What the colours of the metal mean, and how its crystals lie. */
function metalNote(byPhase) {
  if (report.overlays.length === 0) return "";
  const model = setting("Microstructure", "Model");
  const [zones, xs] = ["Zone axes", "X directions"].map((key) => setting("Microstructure", key));
  const colours = byPhase ? " A grain has the colour of its phase." : grainNote(grainCodes(), "normal to the section");
  const axes = model === "crystals" && !grainCodes().every(isGrey) ? ` Zone axes, from left to right: ${zones}. Along x: ${xs}.` : "";
  return (model === "homogeneous" ? "" : colours + axes) + particleNote();
}

/** Adds the switch that colours by phase, and its legend, if the metal has several. It is on if all would be grey. */
function offerPhases(section, names, update) {
  if (names.length < 2) return { checked: false };
  byId("phases").append(...names.map((name, i) => swatch(phaseColour(i), name)));
  return addSwitch(section, "Colour by phase", update, grainCodes().every(isGrey));
}

const frontNote = (byPhase) => "At true aspect ratio. Drag to pan; double-click, or hold Ctrl and scroll, to zoom." +
  (isRound ? " The pit is round: this is half of its section, with the axis at x = 0." : "") +
  coverNote + metalNote(byPhase) + sliderNote() +
  report.overlays.map((overlay) => omissions(overlay, `polygons in “${overlay.name}”`)).join("");

function showFront(fronts) {
  const { frames } = report;
  const section = reveal("front");
  const slider = byId("time");
  // The view paints as soon as it is made, before the player is connected.
  slider.max = frames.length - 1;
  const update = () => {
    byId("phases").hidden = !byPhase.checked;
    section.querySelector(".note").textContent = frontNote(byPhase.checked);
    view.chart.draw();
  };
  const overlays = report.overlays.map(({ name, paths, values, phases }) => {
    const colours = values.map((rgb) => `#${rgb.toString(16).padStart(6, "0")}`);
    const ofPhases = phases.map((phase, i) => (phase < 0 ? colours[i] : phaseColour(phase)));
    return { polygons: unpack(paths), colours, ofPhases, shown: addSwitch(section, name, update) };
  });
  const byPhase = offerPhases(section, report.overlays.flatMap(({ phase_names }) => phase_names), update);
  const trail = addSwitch(section, "Earlier fronts", update);
  trail.parentNode.hidden = !hasHistory;
  const stress = isLoaded ? new WallStress(section, fronts, update) : undefined;
  const stride = Math.ceil((frames.length - 1) / 12);

  const box = boundsOf(fronts);
  const room = 0.2 * (box.top - box.bottom);
  const view = new SectionView(section, { ...box, bottom: box.bottom - room, top: box.top + room }, (ctx, where) => {
    const earlier = fronts.filter((_, i) => trail.checked && i < slider.value && i % stride === 0);
    const layers = overlays.filter(({ shown }) => shown.checked)
      .map(({ polygons, colours, ofPhases }) => ({ polygons, colours: byPhase.checked ? ofPhases : colours }));
    paintFront(ctx, where, fronts[slider.value], earlier, layers);
    stress?.paint(ctx, where, slider.value);
    paintPits(ctx, where, placesOf(frames[slider.value]));
  }, {
    read: (point) => depthReading(view, segmentsOf(fronts[slider.value]), point) + (stress?.reading(view, slider.value, point) ?? ""),
    rows: () => [["x (µm)", "y (µm)", ...(stress ? ["Stress (MPa)"] : [])],
      ...fronts[slider.value].map(({ x, y }, i) => [x, y, ...(stress ? [stress.values[slider.value][i]] : [])].map(denoised))],
    legend: stress?.legend,
  });
  followPits(view);
  connectPlayer(slider, update);
}
