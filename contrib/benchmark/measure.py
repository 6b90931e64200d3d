"""Runs a program, and measures what it cost."""
import csv
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", **os.environ}


@dataclass
class Cost:
    """The wall time of a whole process, its peak memory, and what it printed."""

    seconds: float
    megabytes: float
    printed: str


@dataclass
class Run:
    """A run of pitfront. The memory is summed over the ranks."""

    seconds: float
    summary: dict[str, Any]
    rows: list[dict[str, str]]

    @property
    def megabytes(self) -> float:
        return float(self.summary["peak_memory_mb"])

    def last(self, column: str) -> float:
        return float(self.rows[-1][column])

    def count(self, name: str) -> float:
        return float(self.summary["counts"].get(name, 0))

    def phases(self) -> dict[str, float]:
        """Seconds by phase, with the rest of the process as "start-up and other"."""
        times = {name: float(phase["seconds"]) for name, phase in self.summary["timings"].items()
                 if isinstance(phase, dict)}
        return {**times, "start-up and other": self.seconds - sum(times.values())}


def measure(command: Sequence[str]) -> Cost:
    start = time.monotonic()
    with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed:\n{printed}")
    return Cost(time.monotonic() - start, usage.ru_maxrss / 1024, printed)


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def run_pitfront(program: Path, case: Path, output: Path, settings: Sequence[str] = (), ranks: int = 1) -> Run:
    launcher = ["mpirun", "--oversubscribe", "-np", str(ranks)] if ranks > 1 else []
    options = [word for setting in settings for word in ("--set", setting)]
    cost = measure([*launcher, str(program), str(case), "--output", str(output), *options])
    return Run(cost.seconds, json.loads((output / "summary.json").read_text()), read_table(output / "statistics.csv"))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """As Markdown."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)
