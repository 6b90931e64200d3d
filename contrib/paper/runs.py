"""Runs pitfront, one case at a time, and reads what it wrote."""

import csv
import hashlib
import json
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]

Array = NDArray[np.float64]


class RunFailed(Exception):
    """The program ended with a status other than 0."""


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_columns(path: Path) -> dict[str, Array]:
    """The columns of numbers, with NaN for an empty cell."""
    rows = read_rows(path)
    return {name: np.array([float(row[name] or "nan") for row in rows]) for name in rows[0] if name != "regime"}


@dataclass(frozen=True)
class Run:
    """The output directory of a run or of a study."""

    directory: Path

    def table(self, name: str) -> dict[str, Array]:
        return read_columns(self.directory / f"{name}.csv")

    def summary(self) -> Any:
        return json.loads((self.directory / "summary.json").read_text(encoding="utf-8"))

    def final(self, column: str) -> float:
        return float(self.summary()["final"][column])

    def times(self) -> list[float]:
        return [float(time) for time in self.table("statistics")["time_s"]]

    def front(self, time: float) -> dict[str, Array]:
        table = self.table("front")
        return {name: column[table["time_s"] == time] for name, column in table.items()}

    def merge_times(self) -> list[float]:
        events = read_rows(self.directory / "events.csv")
        return [float(event["time_s"]) for event in events if event["event"] == "merge"]

    def cases(self) -> list[tuple[dict[str, str], "Run"]]:
        """Each row of a study's table, with the run that it describes."""
        return [(row, Run(self.directory / row["case"])) for row in read_rows(self.directory / "study.csv")]


def text_with_includes(case: Path) -> str:
    text = case.read_text(encoding="utf-8")
    included = re.findall(r"^include +(\S+)", text, flags=re.MULTILINE)
    return text + "".join(text_with_includes(case.parent / name) for name in included)


class Runner:
    """Keeps each result under `directory`, and repeats a run only if the program or its input changed."""

    def __init__(self, program: Path, directory: Path) -> None:
        self.program = program
        self.directory = directory
        self.program_digest = hashlib.sha256(program.read_bytes()).hexdigest()

    def run(self, case: str, *settings: str) -> Run:
        """`case` is a path in the source tree without .prm, and each setting is a value for --set."""
        file = ROOT / f"{case}.prm"
        digest = hashlib.sha256("\n".join([case, *settings]).encode()).hexdigest()
        output = self.directory / f"{file.stem}-{digest[:8]}"
        stamp = output / "made-from.txt"
        source = "\n".join([self.program_digest, *settings, text_with_includes(file)])
        if not stamp.exists() or stamp.read_text(encoding="utf-8") != source:
            print("Running", f"{case}.prm", *settings, file=sys.stderr, flush=True)
            if output.exists():
                shutil.rmtree(output)
            command = [str(self.program), str(file), "--output", str(output)]
            command += [word for setting in settings for word in ("--set", setting)]
            result = subprocess.run(command, capture_output=True, text=True, check=False)
            if result.returncode != 0:
                raise RunFailed(f"{case}.prm ended with status {result.returncode}:\n{result.stderr}")
            stamp.write_text(source, encoding="utf-8")
        return Run(output)
