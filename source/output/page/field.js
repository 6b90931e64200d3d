// The last mesh, with each cell coloured by its potential.

/** From pale yellow at 0 through green to dark blue at 1, with the lightness falling evenly. */
const potentialColour = (share) => `hsl(${55 + 175 * share} ${75 - 25 * Math.sin(Math.PI * share)}% ${88 - 60 * share}%)`;

function showField() {
  const { field } = report;
  const section = reveal("field", `Each cell has the colour of its potential.${omissions(field, "cells")}`);
  const cells = unpack(field.paths);
  const lowest = field.values.reduce((a, b) => Math.min(a, b));
  const highest = field.values.reduce((a, b) => Math.max(a, b));
  const colours = field.values.map((level) => potentialColour((level - lowest) / (highest - lowest || 1)));
  const boxes = cells.map((cell) => boundsOf([cell]));

  const millivolts = (level) => `${format(1000 * denoised(field.low + level * field.step), 3)} mV`;
  byId("lowest").textContent = millivolts(lowest);
  byId("highest").textContent = millivolts(highest);
  byId("colours").style.background = `linear-gradient(to right, ${samples(0, 1, 12).map(potentialColour)})`;

  const whole = boundsOf(cells);
  whole.bottom -= 0.04 * (whole.top - whole.bottom);
  const lines = addSwitch(section, "Mesh lines", () => view.chart.draw());
  const view = new SectionView(section, whole, (ctx, { trace, pixel, left, right, bottom }) => {
    trace(regionTo([{ x: whole.left, y: 0 }, { x: whole.right, y: 0 }], Math.min(bottom, 0)));
    ctx.fillStyle = metalColour;
    if (field.values.length === field.total) ctx.fill();

    const visible = [...cells.keys()].filter((i) => boxes[i].right > left && boxes[i].left < right);
    const outline = (i, colour, width) => {
      trace(cells[i]);
      ctx.closePath();
      ctx.strokeStyle = colour;
      ctx.lineWidth = width;
      ctx.stroke();
    };
    // An outline in the cell's own colour closes the seams that antialiasing leaves.
    for (const i of visible) {
      outline(i, colours[i], 1);
      ctx.fillStyle = colours[i];
      ctx.fill();
    }
    // Lines thin out with their cells, which would otherwise turn black.
    for (const i of lines.checked ? visible : []) {
      const pixels = Math.max(boxes[i].right - boxes[i].left, boxes[i].top - boxes[i].bottom) / pixel;
      if (pixels > 1) outline(i, "rgb(15 25 35 / 50%)", Math.min(0.6, pixels / 12));
    }
  });
}
