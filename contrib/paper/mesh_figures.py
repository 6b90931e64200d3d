"""The figures that show meshes."""

from typing import Any

import matplotlib
import numpy as np

from drawing import (INK, METAL, draw_edges, draw_field, draw_front, frame, mesh_panel, monitor_panel,
                     panels)
from fields import read_fields
from published import ONE_PIT, TWO_PITS
from runs import Runner


def one_pit(runner: Runner) -> Any:
    figure, axes = panels(2, 2, 8, 7.2)
    for panel, (case, label) in zip(axes, ONE_PIT.items()):
        mesh_panel(panel, runner.run(f"prm/paper/{case}"), 120, f"{label}, 120 s")
    return figure


def two_pits(runner: Runner) -> Any:
    figure, axes = panels(2, 2, 8, 7.2)
    mesh_panel(axes[0], runner.run("prm/paper/two-pits-homogeneous"), 0, "the first mesh")
    for panel, (case, label) in zip(axes[1:], TWO_PITS.items()):
        mesh_panel(panel, runner.run(f"prm/paper/{case}"), 120, f"{label}, 120 s")
    return figure


def monitor_study(runner: Runner, index: int, unit: str) -> Any:
    figure, axes = panels(2, 3, 11, 6.4)
    for column, (row, run) in enumerate(runner.run(f"prm/paper/study-mu{index}").cases()):
        label = rf"$\mu_{index}$ = {row[f'Mesh/Mu{index}'].split()[0]}{unit}"
        filled = monitor_panel(axes[column], run, 0, f"{label}: the monitor at 0 s")
        mesh_panel(axes[3 + column], run, 120, "the mesh at 120 s")
    figure.colorbar(filled, cax=axes[2].inset_axes([1.04, 0, 0.04, 1]), ticks=[1, 10, 100], format="%g")
    return figure


def mu1(runner: Runner) -> Any:
    return monitor_study(runner, 1, "")


def mu2(runner: Runner) -> Any:
    return monitor_study(runner, 2, " / µm")


def tau(runner: Runner) -> Any:
    figure, axes = panels(1, 3, 11, 3.6)
    for panel, (row, run) in zip(axes, runner.run("prm/paper/study-tau").cases()):
        mesh_panel(panel, run, 120, rf"$\tau$ = {row['Mesh/Tau']}, 120 s")
    return figure


def start(runner: Runner) -> Any:
    figure, axes = panels(2, 3, 11, 6.2)
    cases = runner.run("prm/paper/study-start").cases()
    runs = {(row["Mesh/Start"], row["Mesh/Smoothing steps"] != "0"): run for row, run in cases}
    for kind, row_of_axes in (("uniform", axes[:3]), ("graded", axes[3:])):
        mesh_panel(row_of_axes[0], runs[kind, False], 0, f"{kind}, not smoothed", -10)
        mesh_panel(row_of_axes[1], runs[kind, True], 0, "smoothed", -10)
        mesh_panel(row_of_axes[2], runs[kind, True], 60, "at 60 s", -10)
    return figure


def merging(runner: Runner) -> Any:
    """The picture in the README."""
    run = runner.run("contrib/paper/merging")
    *earlier, last = run.times()
    fields = read_fields(run, last)
    figure, (axes,) = panels(1, 1, 12, 3.3)
    millivolts = 1e3 * fields.potential
    colours = matplotlib.colors.ListedColormap(matplotlib.colormaps["YlGnBu"](np.linspace(0.02, 0.8, 256)))
    filled = draw_field(axes, fields, millivolts, levels=np.linspace(0, millivolts.max(), 17), cmap=colours)
    draw_edges(axes, fields, color=INK, linewidth=0.3, alpha=0.6)
    for time in earlier:
        draw_front(axes, run, time, color="white", linewidth=0.7)
    front = run.front(last)
    axes.plot(front["x_um"], front["y_um"], color=INK, linewidth=1.4)
    bottom = -20
    frame(axes, fields, bottom)
    axes.set(xticks=[], yticks=[], xlabel="", ylabel="")
    axes.spines[:].set_visible(False)

    grains = [(-60, -15, METAL, "[001]"), (-15, 27, "#aeb7c2", "[101]"), (27, 60, "#dde1e6", "[001], tilted")]
    for left, right, shade, label in grains:
        axes.fill_between([left, right], bottom, 0, color=shade, linewidth=0, zorder=0)
        axes.text(left + 1, bottom + 1.2, label, color=INK)
    axes.plot([48, 58], [bottom + 1.5] * 2, color=INK, linewidth=2, solid_capstyle="butt")
    axes.text(53, bottom + 2.3, "10 µm", color=INK, ha="center")
    ticks = matplotlib.ticker.MaxNLocator(5, integer=True)
    bar = figure.colorbar(filled, cax=axes.inset_axes([1.01, 0, 0.012, 1]), ticks=ticks)
    bar.set_label("potential (mV)")
    bar.outline.set_visible(False)
    return figure
