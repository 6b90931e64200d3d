// The surface of a run in three dimensions: one time, colouring and line, shared by three views.

/** The metal around the pits of the last frame, with its deepest point and its grains. It ends below any cover. */
async function blockOf({ points, map }) {
  const { low, high } = extentOf(map);
  const deepest = { x: (low.x + high.x) / 2, y: 0, z: (low.z + high.z) / 2 };
  high.y = points[1] ?? 0;
  for (let i = 0; i < points.length; i += 3) {
    high.y = Math.max(high.y, points[i + 1]);
    if (points[i + 1] < deepest.y) [deepest.x, deepest.y, deepest.z] = points.subarray(i, i + 3);
  }
  low.y = 1.5 * deepest.y || (low.x - high.x) / 4;
  const depth = Math.max(...report.frames.map((frame) => frame.depth_um));
  return { low, high, deepest, depth, grainAt: await unpackGrains(report.grains) };
}

const planNote = "As a profilometer sees it, so an undercut is hidden. " +
  (hasCover ? "The cover is left out, and a white line marks each of its holes. " : "") +
  "Drag to draw the line of the section, and with Shift to pan.";

function surfaceNote({ low, high }, inSpace) {
  const [width, length] = [high.x - low.x, high.z - low.z];
  const part = width * length < 0.999 * report.box.width * report.box.length;
  return (inSpace ? "Drag to turn, drag with Shift to pan, and scroll to zoom." :
    "This browser has no WebGL, so the surface is shown from above and in section only.") +
    (hasCover && inSpace ? `${coverNote} It is drawn as a sheet that the pits show through, with a line around each hole.` : "") +
    (part ? ` Of the box, the ${format(width)} by ${format(length)} µm around the pits are shown.` : "") + sliderNote();
}

/** The section is marked as busy until its views show what its controls say. */
async function showSurface() {
  const section = byId("surface");
  section.ariaBusy = "true";
  section.hidden = false;
  if (!window.DecompressionStream) return byId("notice").replaceChildren("This browser is too old to unpack the surface.");
  const unpacked = [];
  const frameAt = (index) => (unpacked[index] ??= unpackFrame(report.frames[index]));
  const last = await frameAt(report.frames.length - 1);
  const block = await blockOf(last);

  let line = firstLine(block), waiting = false;
  const redraw = async () => {
    const index = byId("time").value;
    const frame = await frameAt(index);
    if (index !== byId("time").value) return redraw();
    waiting = false;
    const colouring = colourings[choice.value](frame, block.depth);
    section.querySelector(".legend").replaceChildren(...colouring.legend);
    plan.show(frame, line);
    cut.show(frame, colouring, line);
    scene?.show(frame, { colouring, withGrains: choice.value === "Grain", withCover: covered.checked }, opened.checked ? line : undefined);
    requestAnimationFrame(() => (section.ariaBusy = String(waiting)));
  };
  const update = () => {
    if (!waiting) requestAnimationFrame(redraw);
    waiting = true;
    section.ariaBusy = "true";
  };

  const choice = Object.assign(byId("colouring"), { onchange: update });
  choice.append(...Object.keys(colourings).map((name) => new Option(name)));
  if (isLoaded) choice.value = report.fields.find(({ name }) => name === "stress").title;
  const opened = addSwitch(section, "Cut open at the section", update, false);
  const covered = addSwitch(section, "Cover", update);
  section.append(byId("player"));
  const scene = SceneView.open(section, block);
  covered.parentNode.hidden = !scene || !hasCover;
  opened.parentNode.hidden = section.querySelector(".plot").hidden = !scene;
  reveal("surface", surfaceNote(block, scene));

  const moveLine = (next = line) => {
    line = next;
    ends.show(line);
    update();
  };
  const ends = new EndBoxes(byId("ends"), block, moveLine);
  const plan = new PlanView(reveal("plan", planNote), block, (a, b) => moveLine(lineWithin(block, a, b)));
  const cut = new CutView(reveal("cut", `At true aspect ratio.${coverNote}${block.grainAt ? byGrain(last).legend : ""}`), block);
  const showChosen = (place) => {
    moveLine(place && lineThrough(block, place));
    if (place) for (const view of [plan, scene]) view?.showPit(place);
  };
  chosen.listen(showChosen);
  showChosen(lastPlaces.get(chosen.pit));
  connectPlayer(byId("time"), update);
}
