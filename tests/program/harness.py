"""Runs the program as a user does, and reads what it wrote.

CTest sets PITFRONT, the program, and PITFRONT_LAUNCHER, the MPI launcher up to its number of ranks.
"""
import contextlib
import csv
import json
import os
import shlex
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("PITFRONT", ROOT / "build" / "pitfront")).resolve()
LAUNCHER = shlex.split(os.environ.get("PITFRONT_LAUNCHER", "mpiexec -n"))

# Only there to turn a hang into a failure.
PATIENCE = 600

MEASURES = ("depth_um", "width_um", "area_um2", "current")

# A case for tests that do not depend on accuracy.
QUICK = {"Mesh/Faces per pit": 16, "Time/End time": 10, "Output/Interval": 5}

# With no drop of potential every wall moves at A / c exp(z F (Vcorr + alpha (Vapp - Vcorr)) / (R T)), in um/s.
NO_DROP = {"Electrolyte/Conductivity": 1e9}
FREE_SPEED = 0.0930891

# Far more steps than a test lets it take.
ENDLESS = {**QUICK, **NO_DROP, "Time/End time": 100, "Time/Step": 1e-3, "Output/Interval": 100}


def read_table(path):
    """The rows of a table, with the cells that are numbers as such."""
    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    with open(path, newline="", encoding="utf-8") as file:
        return [{name: value(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def contents(folder):
    """The bytes of every file below a folder."""
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Results:
    """An output directory."""

    def __init__(self, folder):
        self.folder = folder

    def table(self, name):
        return read_table(self.folder / f"{name}.csv")

    def column(self, name, table="statistics"):
        return [row[name] for row in self.table(table)]

    def events(self, kind):
        return [row for row in self.table("events") if row["event"] == kind]

    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    def fields(self):
        """The time and the file of each entry of solution.pvd."""
        entries = ElementTree.parse(self.folder / "solution.pvd").iter("DataSet")
        return [(float(entry.get("timestep")), self.folder / entry.get("file")) for entry in entries]


class Job:
    """A run in progress."""

    def __init__(self, command, folder, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL, **options}
        self.process = subprocess.Popen(command, cwd=folder, text=True, errors="replace", **options)
        self.stdout = self.stderr = ""

    def processes(self):
        """The ids of the job's process and of all its descendants."""
        children = {}
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                parent = int(stat.read_text().rpartition(")")[2].split()[1])
                children.setdefault(parent, []).append(int(stat.parent.name))
        family = [self.process.pid]
        for member in family:
            family += children.get(member, [])
        return family

    def kill(self):
        if self.process.poll() is None:
            for member in reversed(self.processes()):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(member, signal.SIGKILL)
            self.wait()

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise AssertionError(f"The run never got that far: {self.process.communicate()}")
            time.sleep(0.005)

    def wait(self):
        self.stdout, self.stderr = self.process.communicate(timeout=PATIENCE)
        return self.process.returncode

    def messages(self):
        """The lines of the standard error that start a message, without what the launcher adds."""
        return [line for line in self.stderr.splitlines() if line.startswith("pitfront:")]


class ProgramTest(unittest.TestCase):
    """Each test has a working directory of its own, with an empty case file."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="pitfront-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.empty = self.write("empty.prm", "")
        self.output = Results(self.folder / "output")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def start(self, *arguments, settings=None, ranks=1, program=PROGRAM, **options):
        command = [*LAUNCHER, ranks] if ranks > 1 else []
        command += [program, *arguments]
        command += [f"--set={key}={value}" for key, value in (settings or {}).items()]
        job = Job([str(word) for word in command], self.folder, **options)
        self.addCleanup(job.kill)
        return job

    def finish(self, job, status=0):
        self.assertEqual(job.wait(), status, f"{shlex.join(job.process.args)}\n{job.stdout}\n{job.stderr}")
        return job

    def call(self, *arguments, status=0, **options):
        return self.finish(self.start(*arguments, **options), status)

    def simulate(self, settings=None, *arguments, case=None, into="output", **options):
        self.call(case or self.empty, "--output", into, *arguments, settings=settings, **options)
        return Results(self.folder / into)

    def assert_within(self, percent, value, expected, what=""):
        self.assertLessEqual(abs(value - expected), abs(expected) * percent / 100,
                             f"{what}: {value} is not within {percent}% of {expected}")

    def assert_rows_within(self, percent, rows, expected, columns=MEASURES):
        self.assertEqual([row["time_s"] for row in rows], [row["time_s"] for row in expected])
        for row, wanted in zip(rows, expected):
            for column in columns:
                self.assert_within(percent, row[column], wanted[column], f"{column} at {row['time_s']} s")

    def assert_one_message(self, job, *parts):
        self.assertEqual(len(job.messages()), 1, job.stderr)
        for part in parts:
            self.assertIn(part, job.stderr)

    def assert_each_time_once(self, results, times):
        """Every table, and solution.pvd, has these output times, in order and with no row repeated."""
        statistics = results.table("statistics")
        self.assertEqual([row["time_s"] for row in statistics], times)
        self.assertEqual(results.column("time_s", "pits"),
                         [row["time_s"] for row in statistics for _ in range(int(row["pits"]))])
        front = results.table("front")
        left_wall = front[0]["x_um"]
        self.assertEqual([row["time_s"] for row in front if row["x_um"] == left_wall], times)
        self.assertEqual([row["time_s"] for row in front], sorted(row["time_s"] for row in front))
        events = [tuple(row.values()) for row in results.table("events")]
        self.assertEqual(len(events), len(set(events)))
        steps = results.column("step", "smoothing")
        self.assertEqual(steps, sorted(set(steps)))
        self.assertEqual([when for when, _ in results.fields()], times)
        for _, file in results.fields():
            self.assertEqual(ElementTree.parse(file).getroot().tag, "VTKFile")
