#!/usr/bin/python3
"""Runs every case in prm/examples, and draws its picture for doc/gallery.md.

The examples run as they are, in about two minutes on one core. Only the estimate of the error in three dimensions is
left out. A run is repeated only if the program or its input has changed since the last time.

This needs the packages of `contrib/packages figures test`.
"""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from drawing import COLOURS, INK, METAL, draw_front, panels, save
from runs import ROOT, Run, RunFailed, Runner, read_rows
from transport_figure import REGIMES

WIDTH, HEIGHT = 560, 250  # pixels
DPI = 90

Panel = Callable[[Any, Run], None]


class Surface(NamedTuple):
    """A run in three dimensions, as contrib/picture.py draws it with these options."""

    options: str = ""


def draw_grains(axes: Any, path: Path) -> None:
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    corners = vtk_to_numpy(data.GetPoints().GetData())[vtk_to_numpy(data.GetPolys().GetConnectivityArray()), :2]
    polygons = np.split(corners, vtk_to_numpy(data.GetPolys().GetOffsetsArray())[1:-1])
    colours = vtk_to_numpy(data.GetCellData().GetArray("colour")) / 255
    axes.add_collection(PolyCollection(polygons, facecolors=colours, edgecolors="face", linewidths=0.3))


def section(*, grains: bool = False, regimes: bool = False, to_scale: bool = True,
            reach: float | None = None) -> Panel:
    """The last wall, and the earlier ones as thin lines. `reach` is the greatest distance from x = 0 that is shown."""

    def draw(axes: Any, run: Run) -> None:
        *earlier, end = run.times()
        front = run.front(end)
        x, y = front["x_um"], front["y_um"]
        depth = -y.min()
        if grains:
            draw_grains(axes, run.directory / "fields" / "microstructure.vtp")
        axes.fill([*x, x[-1], x[0]], [*y, 1e9, 1e9], color="white", linewidth=0, zorder=2)
        for time in earlier:
            draw_front(axes, run, time, color="0.55", linewidth=0.6, zorder=3)
        draw_front(axes, run, end, color=INK, linewidth=1.3, zorder=4)
        if regimes:
            names = np.array([row["regime"] for row in read_rows(run.directory / "front.csv")][-len(x):])
            for name, colour in REGIMES.items():
                if name in names:
                    axes.scatter(x[names == name], y[names == name], s=8, color=colour, label=name, zorder=5)
            axes.figure.legend(loc="upper center", ncols=len(REGIMES), borderaxespad=0, handletextpad=0)
            axes.set_title(" ")  # Leaves room for the legend.
        left, right = (max(x[0], -reach), reach) if reach else (x[0], x[-1])
        axes.set(xlim=(left, right), ylim=(-1.2 * depth, 0.2 * depth), xlabel="x (µm)", ylabel="y (µm)")
        axes.set(facecolor=METAL, aspect="equal" if to_scale else "auto")
        axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))

    return draw


def history(column: str, label: str, factor: float = 1) -> Panel:
    """A column of statistics.csv, times a factor, against time."""

    def draw(axes: Any, run: Run) -> None:
        rows = run.table("statistics")
        axes.plot(rows["time_s"], factor * rows[column], marker=".")
        axes.set(xlabel="time (s)", ylabel=label)

    return draw


def along_surface(column: str, label: str) -> Panel:
    """A column of front.csv at each output time. The last is the thick line."""

    def draw(axes: Any, run: Run) -> None:
        for time in run.times():
            front, is_last = run.front(time), time == run.times()[-1]
            axes.plot(front["x_um"], front[column], color=INK if is_last else "0.55", linewidth=1.3 if is_last else 0.6)
        axes.set(xlabel="x (µm)", ylabel=label)

    return draw


def growth_by_size(axes: Any, run: Run) -> None:
    pits = run.table("pits")
    first, last = (pits["time_s"] == time for time in (0, run.times()[-1]))
    axes.semilogx(pits["width_um"][first], pits["depth_um"][last] - pits["depth_um"][first], marker="o")
    axes.set(xlabel="width at the start (µm)", ylabel="gain in depth (µm)", ylim=(0, None))


def measured_curve(axes: Any, run: Run) -> None:
    table = ROOT / "prm" / "examples" / "polarization-curve.csv"
    potential, current = np.loadtxt(table, delimiter=",", skiprows=2, unpack=True)
    axes.semilogy(potential, np.abs(current), ".", markersize=3)
    axes.set(xlabel="potential (mV)", ylabel="current density (mA/cm²)")


def gumbel_plot(axes: Any, run: Run) -> None:
    for group, colour in zip(run.summary()["groups"], COLOURS):
        depths, fit = np.array(group["deepest_pit_um"]["sorted"]), group["gumbel"]
        reduced = -np.log(-np.log(np.arange(1, len(depths) + 1) / (len(depths) + 1)))
        axes.plot(depths, reduced, "o", color=colour, label=group["values"]["Electrolyte/Conductivity"])
        axes.plot(fit["location_um"] + fit["scale_um"] * reduced, reduced, color=colour, linewidth=1)
    axes.set(xlabel="deepest pit (µm)", ylabel="−ln(−ln F)")
    axes.legend()


def forecast(axes: Any, run: Run, most: int | None = None, unit: tuple[str, float] = ("s", 1)) -> None:
    """The depths of the first few experiments. The unit of time has a name, and a length in s."""

    def depths(table: str, experiment: int, *columns: str) -> Any:
        return np.array([[float(row[column]) for column in columns] for row in read_rows(run.directory / table)
                         if row["quantity"] == "depth" and row["experiment"] == str(experiment)]).T

    for experiment, colour in enumerate(COLOURS[:most or len(run.summary()["experiments"])], start=1):
        time, value, low, high = depths("forecast.csv", experiment, "time_s", "value", "low", "high")
        axes.fill_between(time / unit[1], low, high, color=colour, alpha=0.25, linewidth=0)
        axes.plot(time / unit[1], value, color=colour, linewidth=1)
        time, measured = depths("residuals.csv", experiment, "time_s", "measured")
        axes.plot(time / unit[1], measured, "o", color=colour, markersize=4)
    axes.set(xlabel=f"time ({unit[0]})", ylabel="depth (µm)")


def first_leak(axes: Any, run: Run) -> None:
    rows = read_rows(run.directory / "first-leak.csv")
    axes.plot([float(row["time"]) for row in rows], [100 * float(row["chance"]) for row in rows], color=INK)
    axes.set(xlabel="time (years)", ylabel="chance of a leak (%)")


DEPTH = history("depth_um", "depth (µm)")
POTENTIAL = history("applied_potential_V", "potential (mV)", 1e3)

PICTURES: dict[str, Surface | list[Panel]] = {
    "aluminium-particle": [section(reach=10)],
    "births": [section()],
    "checkpoints": [section(reach=25)],
    "competing-pits": Surface("--zoom 1"),
    "corrosion-fatigue": [DEPTH, history("stress_intensity_MPa_sqrt_m", "stress intensity (MPa √m)")],
    "crevice": [section(to_scale=False)],
    "ebsd-map": [section(grains=True, reach=22)],
    "faceted-pits-3d": Surface("--cut -45 13 45 13"),
    "fit": [forecast],
    "fixed-current": [section(), POTENTIAL],
    "gumbel-study": [gumbel_plot],
    "height-map": Surface(),
    "humidity-cycles": [history("humidity_percent", "humidity (%)"), DEPTH],
    "inspections": [lambda axes, run: forecast(axes, run, 3, ("years", 365.25 * 86400)), first_leak],
    "lacy-cover": Surface("--cut -16 3 16 3 --zoom 1 --colour regime"),
    "line-scan": [section()],
    "magnesium-steel": [section(to_scale=False)],
    "micron-to-millimetre": [growth_by_size],
    "open-circuit-pit": [section(reach=1600), POTENTIAL],
    "oxygen-cathode": [section(reach=9000)],
    "pencil-electrode": [DEPTH],
    "perforation": [section(reach=22), DEPTH],
    "pit-list": [section()],
    "pit-table": [section()],
    "pits-under-film": Surface("--zoom 1 --colour regime"),
    "pitted-spar": Surface("--colour stress"),
    "polarization-curve": [measured_curve, section(reach=15)],
    "polycrystal": [section(grains=True, reach=24)],
    "potential-programme": [POTENTIAL, history("current", "current (mA/m)", 1e3)],
    "random-field": [section(to_scale=False)],
    "round-pit": [section(regimes=True)],
    "scratch-under-film": [along_surface("ph", "pH")],
    "stainless-covered-pit": [section(regimes=True, reach=40)],
    "stainless-metastable-pit": [history("current", "current (µA)", 1e6)],
    "undercut-pit": [section(regimes=True, reach=20)],
}


def make_picture(name: str, runner: Runner, path: Path) -> None:
    picture = PICTURES[name]
    if isinstance(picture, Surface):
        run = runner.run(f"prm/examples/{name}", "Output/Error estimate=false")
        # It is drawn twice as large and then reduced, which smooths its edges.
        subprocess.run([sys.executable, str(ROOT / "contrib" / "picture.py"), str(run.directory), str(path),
                        "--size", str(2 * WIDTH), str(2 * HEIGHT + 120), *picture.options.split()], check=True)
        Image.open(path).convert("RGB").reduce(2).quantize(128).save(path, optimize=True)
    else:
        run = runner.run(f"prm/examples/{name}")
        figure, all_axes = panels(1, len(picture), WIDTH / DPI, HEIGHT / DPI)
        for draw, axes in zip(picture, all_axes):
            draw(axes, run)
        save(figure, path, colours=128, dpi=DPI)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="examples to draw, without .prm (default: all)")
    parser.add_argument("--program", default=str(ROOT / "build" / "pitfront"), help="default: build/pitfront")
    parser.add_argument("--output", type=Path, default=ROOT / "output-gallery", metavar="DIR",
                        help="where the runs and pictures go (default: output-gallery)")
    parser.add_argument("--update-docs", action="store_true", help="also replace the pictures in doc/images/gallery")
    options = parser.parse_args()
    names = options.names or sorted(case.stem for case in (ROOT / "prm" / "examples").glob("*.prm"))
    if unknown := [name for name in names if name not in PICTURES]:
        parser.error(f"PICTURES in this script has no entry for {', '.join(unknown)}")
    program = shutil.which(options.program)
    if program is None:
        parser.error(f"there is no program {options.program}; build it, or name it with --program")

    runner = Runner(Path(program).resolve(), options.output / "runs")
    try:
        options.output.mkdir(parents=True, exist_ok=True)
        for name in names:
            path = options.output / f"{name}.png"
            make_picture(name, runner, path)
            print(f"Drew {path}", flush=True)
            if options.update_docs:
                shutil.copyfile(path, ROOT / "doc" / "images" / "gallery" / path.name)
    except (RunFailed, OSError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
