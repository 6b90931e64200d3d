// The stress along the walls of a cross-section.

class WallStress {
  /** Adds its switch and its legend to the section of the front. */
  constructor(section, fronts, update) {
    const packed = report.frames.map(({ stress }) => stress);
    this.fronts = fronts;
    this.values = packed.map(({ low, high, steps, levels }, frame) =>
      fronts[frame].map((_, i) => low + ((high - low) * (levels[i] ?? 0)) / steps));
    this.label = labelOf(report.fields.find(({ name }) => name === "stress"));

    // One range for all frames, so that a colour keeps its meaning while time runs.
    const { legend, share } = scaleOf(Math.min(...packed.map(({ low }) => low)), Math.max(...packed.map(({ high }) => high)), this.label);
    this.share = share;
    this.legend = element("div", { id: "stress-legend", className: "bar legend" }, element("span", {}, "Stress on the wall:"), ...legend);
    section.querySelector(".plot").after(this.legend);
    this.shown = addSwitch(section, "Stress", () => {
      this.legend.hidden = !this.shown.checked;
      update();
    });
  }

  /** The ends of each, with their stresses. The flat surface has too few points to show its own. */
  segments(frame) {
    const points = this.fronts[frame].map((point, i) => ({ ...point, stress: this.values[frame][i] }));
    return segmentsOf(points).filter(([a, b]) => isBare || a.y < 0 || b.y < 0);
  }

  paint(ctx, view, frame) {
    if (!this.shown.checked) return;
    const segments = this.segments(frame).filter(([a, b]) => Math.max(a.x, b.x) > view.left && Math.min(a.x, b.x) < view.right);
    ctx.save();
    view.trace(...segments);
    Object.assign(ctx, { lineCap: "round", strokeStyle: inkColour, lineWidth: 8.5 }).stroke();

    // The higher stress comes last, so that a pit of a few pixels still shows its peak.
    const parts = segments.flatMap(([a, b]) => {
      const count = Math.ceil(40 * Math.abs(this.share(b.stress) - this.share(a.stress))) || 1;
      const at = (i) => between(a, b, i / count);
      return Array.from({ length: count }, (_, i) => ({ ends: [at(i), at(i + 1)], stress: at(i + 0.5).stress }));
    });
    ctx.lineWidth = 7;
    for (const { ends, stress } of parts.sort((a, b) => a.stress - b.stress)) {
      view.trace(ends);
      Object.assign(ctx, { strokeStyle: fieldColour(this.share(stress)) }).stroke();
    }
    ctx.restore();
  }

  /** Of the nearest point of a wall, if the pointer is close to one. */
  reading(view, frame, { x, y }) {
    let nearest = { distance: 15 * view.pixel };
    for (const [a, b] of this.segments(frame)) {
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const point = between(a, b, clamp(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy), 0, 1));
      const distance = Math.hypot(point.x - x, point.y - y);
      if (distance < nearest.distance) nearest = { ...point, distance };
    }
    return "stress" in nearest ? ` The stress on the wall is ${this.label(nearest.stress)}.` : "";
  }
}

function between(a, b, share) {
  return Object.fromEntries(Object.keys(a).map((name) => [name, a[name] + share * (b[name] - a[name])]));
}
