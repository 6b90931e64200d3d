"""The figures that show curves, and the table of fits."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

import tables
from drawing import COLOURS, panels
from published import FITS, ONE_PIT
from runs import Runner


def smoothing(runner: Runner) -> Any:
    figure, (axes,) = panels(1, 1, 5, 3.4)
    for row, run in runner.run("prm/paper/study-start").cases():
        if row["Mesh/Smoothing steps"] != "0":
            steps = run.table("smoothing")
            axes.semilogy(steps["step"], steps["movement_um"], "o-", label=f"{row['Mesh/Start']} start")
    axes.set(xlabel="smoothing step", ylabel="movement of all nodes, summed (µm)")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend()
    return figure


def corrosion_potential(runner: Runner) -> Any:
    figure, axes = panels(1, 2, 8, 3.2)
    for panel, case in zip(axes, ("one-pit-001", "one-pit-101")):
        run = runner.run(f"prm/paper/{case}")
        for time in (0, 120):
            front = run.front(time)
            # The corrosion potential belongs to the face that follows a marker.
            x, y = ((front[name][:-1] + front[name][1:]) / 2 for name in ("x_um", "y_um"))
            wall = front["pit"][:-1] > 0
            millivolts = 1e3 * front["corrosion_potential_V"][:-1]
            panel.plot(np.degrees(np.arctan2(x, -y))[wall], millivolts[wall], label=f"{time} s")
        for level in (-229.7, -245.5, -252.5):
            panel.axhline(level, color="0.7", linewidth=0.6, zorder=0)
        panel.set(title=f"zone axis {ONE_PIT[case]}", xlim=(-90, 90), ylim=(-255, -227))
        panel.set(xticks=range(-90, 91, 45), xlabel="position, in degrees from straight down")
        panel.set(ylabel=r"$V_\mathrm{corr}$ (mV)")
        panel.label_outer()
    axes[1].secondary_yaxis("right").set_ticks([-229.7, -245.5, -252.5], ["<001>", "<011>", "<111>"])
    axes[0].legend(loc="lower center", ncol=2, borderaxespad=1.2)
    return figure


def growth(runner: Runner) -> Any:
    figure, axes = panels(1, 2, 8, 3.6)
    times = np.linspace(1, 120, 120)
    for panel, quantity in zip(axes, ("depth", "width")):
        for colour, (case, laws) in zip(COLOURS, FITS.items()):
            ours = runner.run(f"prm/paper/{case}").table("statistics")
            independent = tables.independent_answer(case)
            column = f"{quantity}_um"
            panel.plot(ours["time_s"], ours[column], color=colour, linewidth=1.2, label=ONE_PIT[case])
            panel.plot(independent["time_s"], independent[column], "o", color=colour, fillstyle="none")
            panel.plot(times, laws[quantity].at(times), "--", color=colour, linewidth=1.2)
        panel.set(xlabel="time (s)", ylabel=f"{quantity} (µm)")
    axes[0].legend()
    axes[1].legend(handles=[
        Line2D([], [], color="0.2", label="pitfront"),
        Line2D([], [], color="0.2", linestyle="", marker="o", fillstyle="none", label="boundary elements"),
        Line2D([], [], color="0.2", linestyle="--", label="published fit"),
    ])
    return figure


def fits(runner: Runner) -> Any:
    heading, *rows = tables.fits(runner)
    figure, (axes,) = panels(1, 1, 10, 2.2)
    axes.set_axis_off()
    axes.set_title("Fits of $a\\,t^b + c$, in µm for t in s")
    table = axes.table(rows, colLabels=heading, colColours=["0.9"] * len(heading), bbox=(0, 0, 1, 1))
    table.auto_set_column_width(range(len(heading)))
    return figure
