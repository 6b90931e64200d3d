"""The picture of doc/transport.md."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from drawing import COLOURS, INK, METAL
from runs import Run, Runner, read_rows

REGIMES = dict(zip(("activation", "diffusion", "repassivated"), COLOURS))
DIFFUSIVITY = 850  # um^2/s
STEFAN_XI = 0.135158  # sqrt(pi) xi exp(xi^2) erf(xi) = 5100 / (143000 - 5100)


def pencil_panel(axes: Any, run: Run) -> None:
    rows = run.table("statistics")
    times = np.linspace(0, rows["time_s"][-1], 400)
    axes.plot(times, 2 * STEFAN_XI * np.sqrt(DIFFUSIVITY * times), color=INK, linewidth=1, label="Stefan solution")
    axes.plot(rows["time_s"], rows["depth_um"], "o", color=REGIMES["diffusion"], markersize=4, label="pitfront")
    axes.set(title="pencil electrode", xlabel="time (s)", ylabel="depth (µm)")
    axes.legend(loc="lower right")


def regime_panel(axes: Any, run: Run, name: str) -> None:
    """The wall at every output time."""
    markers = read_rows(run.directory / "front.csv")
    walls = [row for row in markers if row["regime"] in REGIMES]
    x, y = (np.array([float(row[column]) for row in walls]) for column in ("x_um", "y_um"))
    times = run.times()
    last = run.front(times[-1])
    axes.fill([*last["x_um"], last["x_um"][-1], last["x_um"][0]], [*last["y_um"], 1e3, 1e3], color="white")
    axes.scatter(x, y, s=6, linewidths=0, color=[REGIMES[row["regime"]] for row in walls], zorder=2)
    axes.set(xlim=(1.08 * x.min(), 1.08 * x.max()), ylim=(1.08 * y.min(), -0.08 * y.min()))
    axes.set(aspect="equal", facecolor=METAL)
    axes.set(title=f"{name}, every {times[1]:g} s to {times[-1]:g} s", xlabel="x (µm)", ylabel="y (µm)")


def transport(runner: Runner) -> Any:
    figure = Figure(figsize=(8, 6.2), layout="constrained")
    axes = figure.subplot_mosaic([["pencil", "undercut"], ["round", "round"]], height_ratios=[5, 4])
    pencil_panel(axes["pencil"], runner.run("prm/examples/pencil-electrode"))
    regime_panel(axes["undercut"], runner.run("prm/examples/undercut-pit"), "undercut pit")
    regime_panel(axes["round"], runner.run("prm/examples/round-pit"), "round pit")
    keys = [Line2D([], [], color=colour, linestyle="", marker="o", label=name) for name, colour in REGIMES.items()]
    axes["round"].legend(handles=keys, loc="lower right")
    return figure
