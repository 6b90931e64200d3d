"""The look that all figures share, and the panels that they are made of."""

import io
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from PIL import Image

from fields import Fields, read_fields
from runs import Array, Run

INK = "#17324d"
METAL = "#c9cfd6"
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]  # Okabe and Ito's, safe for colour blindness

matplotlib.rcParams.update({
    "font.size": 10,
    "axes.titlesize": 10,
    "legend.frameon": False,
    "axes.prop_cycle": matplotlib.cycler(color=COLOURS),
})


def panels(rows: int, columns: int, width: float, height: float) -> tuple[Any, list[Any]]:
    """A figure with its size in inches, and its axes row by row."""
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(rows * columns)]


def save(figure: Any, path: Path, colours: int = 64, dpi: int = 110) -> None:
    """Writes a PNG with a palette, which is a third of the size of one in full colour."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi)
    image = Image.open(buffer).convert("RGB")
    image = image.quantize(colours, method=Image.Quantize.MAXCOVERAGE, kmeans=1)
    palette = np.array(image.getpalette()).reshape(-1, 3)
    palette[np.argmax(palette.sum(axis=1))] = 255  # Averaging tints the white background.
    image.putpalette(palette.ravel().tolist())
    image.save(path, optimize=True)


def frame(axes: Any, fields: Fields, bottom: float) -> None:
    """The box at true aspect ratio, with metal wherever nothing else is drawn."""
    x, y = fields.points.T
    axes.set(xlim=(x.min(), x.max()), ylim=(bottom, y.max()), aspect="equal", facecolor=METAL)
    axes.set(xlabel="x (µm)", ylabel="y (µm)")
    axes.label_outer()


def draw_edges(axes: Any, fields: Fields, **style: Any) -> None:
    axes.add_collection(LineCollection(list(fields.edges()), **style))


def draw_field(axes: Any, fields: Fields, values: Array, **style: Any) -> Any:
    return axes.tricontourf(*fields.points.T, fields.triangles(), values, **style)


def draw_front(axes: Any, run: Run, time: float, **style: Any) -> None:
    """The walls of the pits, without the passive surface between them."""
    front = run.front(time)
    markers = np.column_stack([front["x_um"], front["y_um"]])
    faces = np.stack([markers[:-1], markers[1:]], axis=1)[front["pit"][:-1] > 0]
    axes.add_collection(LineCollection(list(faces), capstyle="round", **style))


def mesh_panel(axes: Any, run: Run, time: float, title: str, bottom: float = -14) -> None:
    fields = read_fields(run, time)
    front = run.front(time)
    axes.fill_between(front["x_um"], front["y_um"], fields.points[:, 1].max(), color="white", linewidth=0)
    draw_edges(axes, fields, color=INK, linewidth=0.3)
    frame(axes, fields, bottom)
    axes.set_title(title)


def monitor_panel(axes: Any, run: Run, time: float, title: str) -> Any:
    """On one logarithmic scale for every mu1 up to 100. Returns the colours, for a colour bar."""
    fields = read_fields(run, time)
    filled = draw_field(axes, fields, fields.monitor, levels=np.geomspace(1, 102, 21), norm=LogNorm())
    frame(axes, fields, -14)
    axes.set_title(title)
    return filled
