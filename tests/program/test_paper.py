"""The pits of prm/paper against the power laws of Sarker, Haynes and Robertson (2024).

The variable PITFRONT names the program. The default is build/pitfront.
"""

import csv
import json
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("PITFRONT", str(ROOT / "build" / "pitfront"))

# a, b and c of depth = a t^b + c, in um for t in s.
PUBLISHED_DEPTHS = {
    "one-pit-homogeneous": (0.076, 0.917, 4.95),
    "one-pit-001": (0.116, 0.886, 4.89),
    "one-pit-bicrystal": (0.121, 0.877, 4.89),
}


class Fit(NamedTuple):
    a: float
    b: float
    c: float
    squares: float


def dot(u: list[float], v: list[float]) -> float:
    return math.fsum(x * y for x, y in zip(u, v))


def without(u: list[float], v: list[float]) -> list[float]:
    """The part of u that is perpendicular to v."""
    share = dot(u, v) / dot(v, v)
    return [x - share * y for x, y in zip(u, v)]


def fit_with_exponent(times: list[float], values: list[float], b: float) -> Fit:
    """For a given b, the law is a straight line in t^b."""
    powers = [time**b for time in times]
    centred = without(powers, [1.0] * len(times))
    a = dot(centred, values) / dot(centred, centred)
    c = (sum(values) - a * sum(powers)) / len(times)
    return Fit(a, b, c, math.fsum((a * power + c - value) ** 2 for power, value in zip(powers, values)))


def least_squares(times: list[float], values: list[float]) -> Fit:
    """A ternary search over b, which needs neither derivatives nor a first guess."""
    low, high = 0.1, 3.0
    while high - low > 1e-10:
        left, right = (fit_with_exponent(times, values, low + (high - low) * k / 3) for k in (1, 2))
        low, high = (low, right.b) if left.squares < right.squares else (left.b, high)
    return fit_with_exponent(times, values, low)


def standard_errors(times: list[float], fit: Fit) -> list[float]:
    """For a, b and c: the scatter, over the part of each derivative that the other two cannot imitate."""
    derivatives = [
        [time**fit.b for time in times],
        [fit.a * time**fit.b * math.log(time) if time > 0 else 0 for time in times],
        [1.0] * len(times),
    ]
    errors = []
    for k in range(3):
        own, first, second = derivatives[k:] + derivatives[:k]
        rest = without(without(own, first), without(second, first))
        errors.append(math.sqrt(fit.squares / (len(times) - 3) / dot(rest, rest)))
    return errors


class PaperPits(unittest.TestCase):
    statistics: dict[str, dict[str, list[float]]]
    summaries: dict[str, Any]

    @classmethod
    def setUpClass(cls) -> None:
        cls.statistics, cls.summaries = {}, {}
        for case in PUBLISHED_DEPTHS:
            with tempfile.TemporaryDirectory(prefix="pitfront-paper-") as directory:
                command = [PROGRAM, str(ROOT / "prm" / "paper" / f"{case}.prm"), "--output", directory,
                           "--set", "Output/Fields=false"]
                result = subprocess.run(command, capture_output=True, text=True, timeout=600)
                if result.returncode != 0:
                    raise AssertionError(f"{case} ended with status {result.returncode}:\n{result.stderr}")
                with open(Path(directory, "statistics.csv"), encoding="utf-8", newline="") as file:
                    rows = list(csv.DictReader(file))
                cls.statistics[case] = {name: [float(row[name]) for row in rows]
                                        for name in ("time_s", "depth_um", "width_um")}
                cls.summaries[case] = json.loads(Path(directory, "summary.json").read_text(encoding="utf-8"))

    def test_depths_are_within_two_percent_of_the_published_fits(self) -> None:
        # From 10 to 120 s. The paper counts its initial pit as t = 1, so its fits say nothing of t = 0,
        # where they are up to 2.2% short of the 5 um that the pit is given. Its runs end at 120 s.
        for case, (a, b, c) in PUBLISHED_DEPTHS.items():
            times, depths = self.statistics[case]["time_s"][1:], self.statistics[case]["depth_um"][1:]
            self.assertEqual(times, list(range(10, 121, 10)))
            for time, depth in zip(times, depths):
                with self.subTest(case=case, time=time):
                    self.assertAlmostEqual(depth / (a * time**b + c), 1, delta=0.02)

    def test_one_mesh_serves_throughout(self) -> None:
        for case, summary in self.summaries.items():
            with self.subTest(case=case):
                self.assertEqual(summary["final"]["rebuilds"], 0)
                self.assertGreater(summary["worst_scaled_jacobian"], 0.1)

    def test_summary_has_the_least_squares_fits(self) -> None:
        for case, columns in self.statistics.items():
            for quantity in ("depth", "width"):
                with self.subTest(case=case, quantity=quantity):
                    times, reported = columns["time_s"], self.summaries[case]["fits"][quantity]
                    fit = least_squares(times, columns[f"{quantity}_um"])
                    expected = {"a": fit.a, "b": fit.b, "c": fit.c}
                    expected.update(zip(("a_error", "b_error", "c_error"), standard_errors(times, fit)))
                    expected["rms_residual_um"] = math.sqrt(fit.squares / len(times))
                    for name, value in expected.items():
                        self.assertAlmostEqual(reported[name] / value, 1, delta=1e-4, msg=name)

    def test_the_independent_fit_recovers_a_known_law(self) -> None:
        times = [10.0 * k for k in range(13)]
        fit = least_squares(times, [0.3 * time**0.7 + 4 for time in times])
        for found, known in zip(fit, (0.3, 0.7, 4, 0)):
            self.assertAlmostEqual(found, known, places=6)


if __name__ == "__main__":
    unittest.main()
