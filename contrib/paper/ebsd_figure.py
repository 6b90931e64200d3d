"""The phases of the example map, for doc/tutorial-ebsd.md."""

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from drawing import COLOURS, INK, draw_front, panels
from runs import ROOT, Runner

PHASES = {"unindexed": "white", "austenite": "#d5dbe1", "ferrite": "#f3d9a4"}


def phases(runner: Runner) -> Any:
    figure, (axes,) = panels(1, 1, 9, 3.3)
    x, y, phase = np.loadtxt(ROOT / "prm" / "examples" / "ebsd-map.ang", usecols=(3, 4, 7), unpack=True)
    columns, rows = len(set(x)), len(set(y))
    axes.imshow(phase.reshape(rows, columns), extent=(-columns / 2, columns / 2, -rows, 0),
                cmap=ListedColormap(list(PHASES.values())), interpolation="nearest")
    keys = [Patch(facecolor=colour, edgecolor="0.6", label=name) for name, colour in PHASES.items()]
    for factor, time, colour, label in ((1, 0, INK, "0 s"), (1, 120, COLOURS[0], "120 s, equal rates"),
                                        (2, 120, COLOURS[1], "120 s, ferrite twice as fast")):
        run = runner.run("prm/examples/ebsd-map", f"Phases/Rate factors=1; {factor}")
        draw_front(axes, run, time, color=colour, linewidth=1.6)
        keys.append(Line2D([], [], color=colour, label=label))
    axes.set(xlabel="x (µm)", ylabel="y (µm)")
    axes.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1))
    return figure
