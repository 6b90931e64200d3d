#!/usr/bin/python3
"""Runs seeded random cases on 1 to 5 ranks, and fails if any does.

A case passes if it reaches its end, keeps its moving mesh at a scaled Jacobian of 0.2 or more, never gets metal back,
and has passed the charge that its lost metal needs. In free corrosion, its two currents have to balance. A case from
service runs a second time, with more output times, field files and checkpoints, and the two have to agree. The folder
of a case that fails is kept.
"""
import argparse
import csv
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cases import Case, Settings, make_case
from coupled_cases import FIRST_COUPLED_SEED, make_coupled_case
from loaded_cases import FIRST_LOADED_SEED, make_loaded_case
from service_cases import FIRST_SERVICE_SEED, make_service_case
from spatial_cases import FIRST_SEED, make_spatial_case

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
               "OMPI_MCA_rmaps_base_oversubscribe": "1", "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
               "OMPI_MCA_mpi_yield_when_idle": "1", **os.environ}

LEAST_SCALED_JACOBIAN = 0.2

# Over Faces per pit, so 0.5% by default. At a widely flared mouth, the front is only of first order.
CHARGE_TOLERANCE = 0.3

# Between two runs that differ only in what they write.
OUTPUT_TOLERANCE = 0.01

# Only there to turn a hang into a failure, in s.
PATIENCE = 1800

Row = dict[str, float]


def statistics_in(output: Path) -> list[Row]:
    with (output / "statistics.csv").open(newline="") as file:
        return [{name: float(cell) for name, cell in row.items() if cell} for row in csv.DictReader(file)]


def broken_off(output: Path, case: Case) -> float:
    """The volume of the rings that a round pit has lost whole, by Pappus's rule. A rupture names its outer edge."""
    thickness = float(str(case.settings.get("Cover/Thickness", 0)))
    volume = 0.0
    with (output / "events.csv").open(newline="") as file:
        for event in csv.DictReader(file):
            if event["event"] in ("rupture", "detachment"):
                area, radius = float(event["area_um2"]), float(event["x_um"])
                volume += math.pi * area * (radius - (area / (4 * thickness) if event["event"] == "rupture" else 0))
    return volume


def fault_in(output: Path, case: Case) -> str:
    """What is wrong with the results of a run; empty if nothing is."""
    rows = statistics_in(output)
    last = rows[-1]
    is_3d = "3d" in case.features
    size = "volume_um3" if is_3d else "area_um2"
    if not is_3d and (worst := min(row["min_scaled_jacobian"] for row in rows)) < LEAST_SCALED_JACOBIAN:
        return f"a scaled Jacobian of {worst:.3f}"
    if any(later[size] < earlier[size] * (1 - 1e-6) for earlier, later in zip(rows, rows[1:])):
        return "metal has grown back"
    if case.settings.get("Control/Mode") == "free" and any(
            abs(row["current"] - row["cathodic_current"] - row.get("hydrogen_current", 0)) > 1e-6 * row["current"]
            for row in rows):
        return "the currents do not balance"
    if "Load/Stress" in case.settings and not all(0 < row.get("stress_concentration", 0) < 100 for row in rows):
        return "a stress concentration is missing or absurd"
    faces = int(str(case.settings["Mesh/Faces per pit"]))
    charge, doubt = last["charge"] / case.charge_per_area, 0.0
    if is_3d:
        lost, charge = last[size] - last["undissolved_volume_um3"], 1e6 * charge
    elif "round" in case.features:
        # The rings are not quite rectangles in section.
        size, broken = "volume_um3", broken_off(output, case)
        lost, charge, doubt = last[size] - rows[0][size] - broken, 1e6 * charge, 0.005 * broken
    else:
        lost = last[size] - last["undissolved_area_um2"]
    if case.settings.get("Domain/Top") == "air" and "metal_in_solution_mol" in last:
        moles = 1e-12 * last["charge"] / case.charge_per_area * float(str(case.settings["Metal/Solid concentration"]))
        if not math.isclose(moles, last["metal_in_solution_mol"], rel_tol=CHARGE_TOLERANCE / faces):
            return f"the charge dissolves {moles:.6g} mol, but the film holds {last['metal_in_solution_mol']:.6g}"
    if abs(lost - charge) > CHARGE_TOLERANCE / faces * lost + 1e-9 * last[size] + doubt:
        return f"the charge dissolves {charge:.6g}, but {lost:.6g} was lost"
    return ""


def difference_between(rows: list[Row], others: list[Row]) -> str:
    """Where a run differs from one that has more output times; empty if nowhere."""
    for row in rows:
        other = others[-1] if row is rows[-1] else min(others, key=lambda one: abs(one["time_s"] - row["time_s"]))
        for name in ("time_s", "pits", "depth_um", "area_um2", "volume_um3", "charge", "current"):
            if name in row and not math.isclose(row[name], other[name], rel_tol=OUTPUT_TOLERANCE):
                return f"at {row['time_s']:.6g} s, {name} is {row[name]:.6g} or {other[name]:.6g}, as the output is set"
    return ""


def run(program: Path, case: Case, case_file: Path, output: Path, settings: Settings) -> str:
    launcher = ["mpiexec", "-n", str(case.ranks)] if case.ranks > 1 else []
    command = [*launcher, str(program), str(case_file), "--output", str(output),
               *(f"--set={key}={value}" for key, value in settings.items())]
    with subprocess.Popen(command, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, text=True, errors="replace") as process:
        try:
            _, printed = process.communicate(timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            process.terminate()
            return "it did not end"
    if process.returncode != 0:
        return f"status {process.returncode}: {printed.strip().partition(chr(10))[0]}"
    return fault_in(output, case)


def check(program: Path, case: Case, folder: Path) -> str:
    case_file, first, second = case.write(folder), folder / "output", folder / "again"
    if not case.runs_twice:
        return run(program, case, case_file, first, {})
    end = float(str(case.settings["Time/End time"]))
    return (run(program, case, case_file, first, {"Output/Interval": end / 3, "Output/Fields": "false"})
            or run(program, case, case_file, second,
                   {"Output/Interval": end / 6, "Output/Fields": "true", "Checkpoint/Interval": end / 2.7})
            or difference_between(statistics_in(first), statistics_in(second)))


def case_of(seed: int) -> Case:
    if seed >= FIRST_LOADED_SEED:
        return make_loaded_case(seed)
    if seed >= FIRST_COUPLED_SEED:
        return make_coupled_case(seed)
    if seed >= FIRST_SERVICE_SEED:
        return make_service_case(seed)
    return make_spatial_case(seed) if seed >= FIRST_SEED else make_case(seed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("seeds", nargs="*", type=int, help="run these instead of a range")
    parser.add_argument("--cases", type=int, default=200, help="how many are planar or axisymmetric")
    parser.add_argument("--cases-3d", type=int, default=100, help=f"how many are 3D; their seeds start at {FIRST_SEED}")
    parser.add_argument("--cases-service", type=int, default=200,
                        help=f"how many are from service; their seeds start at {FIRST_SERVICE_SEED}")
    parser.add_argument("--cases-coupled", type=int, default=0,
                        help=f"how many use the coupled solver; their seeds start at {FIRST_COUPLED_SEED}")
    parser.add_argument("--cases-loaded", type=int, default=0,
                        help=f"how many carry a load; their seeds start at {FIRST_LOADED_SEED}")
    parser.add_argument("--first", type=int, default=1, help="the seed of the first case")
    parser.add_argument("--ranks", type=int, help="run every case on this many")
    parser.add_argument("--faces", type=int, help="give every case this Faces per pit")
    parser.add_argument("--program", type=Path, default=Path(os.environ.get("PITFRONT", ROOT / "build/pitfront")))
    arguments = parser.parse_args()

    ranges = ((1, arguments.cases), (FIRST_SEED, arguments.cases_3d), (FIRST_SERVICE_SEED, arguments.cases_service),
              (FIRST_COUPLED_SEED, arguments.cases_coupled), (FIRST_LOADED_SEED, arguments.cases_loaded))
    seeds = arguments.seeds or [first + arguments.first - 1 + k for first, count in ranges for k in range(count)]
    scratch = Path(tempfile.mkdtemp(prefix="pitfront-stress-"))
    failed = 0
    for seed in seeds:
        case = case_of(seed)
        case.ranks = arguments.ranks or case.ranks
        if arguments.faces:
            case.settings["Mesh/Faces per pit"] = arguments.faces
        folder = scratch / str(seed)
        start = time.monotonic()
        fault = check(arguments.program, case, folder)
        verdict = f"FAILED, {fault}; see {folder}" if fault else "ok"
        print(f"seed {seed}, {case.ranks} ranks, {' '.join(case.features) or 'plain'}, "
              f"{time.monotonic() - start:.1f} s: {verdict}", flush=True)
        if fault:
            failed += 1
        else:
            shutil.rmtree(folder)
    if not failed:
        scratch.rmdir()
    print(f"{len(seeds) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
