#!/usr/bin/python3
"""Compares two builds of pitfront on the verification cases, and resumes checkpoints of each with the other.

A difference is the largest of any measure at any output time. A resumed run is compared with the unbroken run of the
build that started it. The status is 1 if a run fails, or if a difference is above the limit.
"""

import argparse
import csv
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

CASES = Path("prm/verification")
OUTPUT = Path("output-compared")
MEASURES = ("depth_um", "width_um", "area_um2", "mouth_area_um2", "volume_um3", "current", "least_ph",
            "applied_potential_V")
RESUMED = ("two-pits-101", "one-pit-migration", "round-pit-free", "3d/three-pits", "3d/layers")

Rows = dict[float, dict[str, float]]


def run(checkout: Path, command: str, case: str, folder: str, *options: str) -> Rows:
    """The measures at each time. All paths are relative, since a command may see the checkout under another name."""
    output = OUTPUT / folder / case
    words = [*shlex.split(command), str(CASES / f"{case}.prm"), "--output", str(output), *options]
    done = subprocess.run(words, cwd=checkout, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{shlex.join(words)} ended with status {done.returncode}:\n{done.stderr}")
    if "--resume" in options and "Resuming" not in done.stdout:
        sys.exit(f"{shlex.join(words)} found no checkpoint.")
    with (checkout / output / "statistics.csv").open(encoding="utf-8") as file:
        return {float(row["time_s"]): {name: float(row[name]) for name in MEASURES if row.get(name)}
                for row in csv.DictReader(file)}


def compare(title: str, rows: Rows, others: Rows) -> float:
    """Prints the largest difference, and returns it in percent."""
    if rows.keys() != others.keys():
        sys.exit(f"{title}: the output times differ, {list(rows)} against {list(others)}.")
    percent, name, time = max((100 * abs(value - others[time][name]) / (abs(value) or 1), name, time)
                              for time, row in rows.items() for name, value in row.items())
    print(f"| {title} | {percent:.2g}% | {f'{name} at {time:g} s' if percent else ''} |", flush=True)
    return percent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commands", nargs=2, metavar="COMMAND", help="the words that start a build from the checkout")
    parser.add_argument("--checkout", type=Path, default=Path(__file__).resolve().parents[2],
                        help=f"the folder that holds {CASES}, and gets {OUTPUT}")
    parser.add_argument("--limit", type=float, default=0.5, help="in percent (%(default)s)")
    options = parser.parse_args()
    checkout, commands = options.checkout, dict(zip(("first", "second"), options.commands))

    shutil.rmtree(checkout / OUTPUT, ignore_errors=True)
    cases = [str(file.relative_to(checkout / CASES).with_suffix(""))
             for file in sorted((checkout / CASES).rglob("*.prm"))]
    if not cases:
        sys.exit(f"There is no case in {checkout / CASES}.")
    print("| case | difference | in |\n| --- | --- | --- |")
    unbroken, resumed = [], []
    for case in cases:
        rows = {build: run(checkout, command, case, build) for build, command in commands.items()}
        unbroken.append(compare(case, rows["first"], rows["second"]))
        if case in RESUMED:
            times = list(rows["first"])
            pause = times[(len(times) - 1) // 2]
            for starter, finisher in (("first", "second"), ("second", "first")):
                folder = f"{starter}-then-{finisher}"
                run(checkout, commands[starter], case, folder, f"--set=Time/End time={pause}")
                resumed.append(compare(f"{case}, resumed by the {finisher}", rows[starter],
                                       run(checkout, commands[finisher], case, folder, "--resume")))

    print(f"\nThe builds differ by {max(unbroken):.2g}% at most, and resumed runs by {max(resumed):.2g}%.")
    if max(unbroken + resumed) > options.limit:
        sys.exit(f"That is above the limit of {options.limit}%.")


if __name__ == "__main__":
    main()
