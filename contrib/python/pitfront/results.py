"""An output directory, whose files are read when they are first asked for."""
from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .folder import SUMMARY, Folder, stamp_of
from .height_map import HeightMap, read_sdf
from .tables import read_study, read_table
from .wall import Wall, read_series, read_wall


class Results:
    """The results of a case, a study or a fit, from `run()` or `load()`. doc/output.md describes the columns.

    Asking for a file that the run did not write raises FileNotFoundError.
    """

    def __init__(self, folder: Folder) -> None:
        self._folder = folder

    def __repr__(self) -> str:
        try:
            return f"<Results in {self.directory}: {self.status}>"
        except FileNotFoundError:
            return f"<Results that are no longer in {self._folder.origin}>"

    @property
    def directory(self) -> Path:
        """Where the files are now. This follows them when a later run sets them aside."""
        return self._folder.locate()

    @property
    def report(self) -> Path:
        """The page to open in a browser."""
        return self._file("report.html")

    @property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json. It is empty for a run that has not written one."""
        file = self.directory / SUMMARY
        return dict(json.loads(file.read_text(encoding="utf-8", errors="replace"))) if file.exists() else {}

    @property
    def status(self) -> str:
        """`finished`, `unfinished` or `failed`. A study is finished if all its cases are."""
        summary = self.summary
        if "status" in summary:
            return str(summary["status"])
        if not summary or summary["unfinished"]:
            return "unfinished"
        return "failed" if summary["failed"] else "finished"

    @property
    def warnings(self) -> list[str]:
        """The warnings about the input and the run, and the findings of a fit."""
        summary = self.summary
        return [*summary.get("warnings", []), *summary.get("findings", [])]

    def table(self, name: str) -> pd.DataFrame:
        """Reads any table afresh, by its name without `.csv`."""
        return read_table(self._file(f"{name}.csv"))

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """A row for each output time."""
        return self.table("statistics")

    @cached_property
    def pits(self) -> pd.DataFrame:
        """A row for each pit at each output time."""
        return self.table("pits")

    @cached_property
    def events(self) -> pd.DataFrame:
        """A row for each merge, birth or other event. `joined` is text, even where it lists only one pit."""
        return read_table(self._file("events.csv"), ["joined"])

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """Under a load, the rows of `pits` at the last output time, indexed and sorted by `stress_rank`."""
        pits = self.pits
        if "stress_rank" not in pits:
            raise ValueError(f"The run in {self.directory} has no load, so its pits have no ranking. Set Load/Stress.")
        return pits[pits["time_s"] == self.statistics["time_s"].max()].set_index("stress_rank").sort_index()

    @cached_property
    def front(self) -> pd.DataFrame:
        """In 2D, a row for each point of the metal surface at each output time."""
        return self.table("front")

    def outline(self, time: float | None = None) -> NDArray[np.float64]:
        """In 2D, the metal surface as rows of x and y in um, at an output time in s, or else at the last."""
        if self.front.empty:
            raise ValueError(f"{self.directory} has no outlines. For a 3D run, use wall() or height_map.")
        times = self.front["time_s"]
        return np.array(self.front.loc[times == _output_time(times.unique(), time), ["x_um", "y_um"]], dtype=float)

    def wall(self, time: float | None = None) -> Wall:
        """In 3D, the walls of the pits at an output time in s, or else at the last."""
        files = read_series(self._file("wall.pvd"))
        return read_wall(files[_output_time(files, time)])

    @cached_property
    def height_map(self) -> HeightMap:
        """In 3D, the final surface as a profilometer would see it, in um."""
        return read_sdf(self._file("surface.sdf"))

    @cached_property
    def study(self) -> pd.DataFrame:
        """A row for each case of a study. Swept numbers are in the unit of their key."""
        return read_study(self._file("study.csv"))

    @cached_property
    def cases(self) -> dict[str, Results]:
        """The results of each case of a study that has started, by the name in its column `case`."""
        directory = self.directory
        return {name: Results(replace(self._folder, part=name)) for name in self.table("study")["case"]
                if (directory / name).is_dir()}

    @cached_property
    def fit(self) -> pd.DataFrame:
        """The fitted values, their standard errors and their units, indexed by key."""
        table = self.table("fit").set_index("key")
        return table.assign(unit=pd.Series({key["key"]: key["unit"] for key in self.summary["keys"]}))

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """The curves of a fitted model against time, with their 95% bands."""
        return self.table("forecast")

    @cached_property
    def residuals(self) -> pd.DataFrame:
        """Each measurement of a fit beside the model's value."""
        return self.table("residuals")

    def _file(self, name: str) -> Path:
        directory = self.directory
        if not (directory / name).exists():
            tables = ", ".join(sorted(file.stem for file in directory.glob("*.csv"))) or "none"
            raise FileNotFoundError(f"The run in {directory} has written no {name}. Its tables are: {tables}.")
        return directory / name


def load(directory: str | os.PathLike[str]) -> Results:
    """Opens the output directory of a case, a study or a fit. That does not need the program."""
    path = Path(directory).expanduser().absolute()
    if not any((path / name).is_file() for name in (SUMMARY, "log.txt")):
        raise FileNotFoundError(f"{path} holds no results of pitfront.")
    return Results(Folder(path, stamp_of(path)))


def _output_time(times: Iterable[float], wanted: float | None) -> float:
    """The files round their times, so the nearest one counts if it is all but equal."""
    known = [float(time) for time in times]
    if wanted is None:
        return known[-1]
    target = wanted
    nearest = min(known, key=lambda time: abs(time - target))
    if not math.isclose(nearest, wanted, rel_tol=1e-8):
        raise ValueError(f"{wanted} s is not an output time. The nearest is {nearest} s.")
    return nearest
