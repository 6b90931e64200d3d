"""The stress in the metal: one pit beside FreeFEM, and fields of more and more pits."""
import os
import shutil
import sys
from pathlib import Path

from measure import ROOT, Run, measure, print_table, read_table, run_pitfront
from three_dimensions import FIELD, field, lattice_of

CASE = ROOT / "prm/verification/stress/stress-3d.prm"
AS_IT_STANDS = ["Time/End time=0", "Output/Fields=false", "Output/Error estimate=false"]

# Each program counts with the fastest of so many runs.
REPEATS = 3


def solve_seconds(run: Run) -> float:
    return run.phases()["solve the stress"]


def peer(program: Path, output: Path) -> None:
    """Both solve a quarter of the pit."""
    if shutil.which("FreeFem++-nw") is None or shutil.which("gmsh") is None:
        sys.exit("FreeFem++-nw or gmsh was not found. Run: contrib/packages benchmark")
    answer = float(read_table(CASE.with_suffix(".csv"))[0]["stress_concentration"])
    script = Path(__file__).resolve().with_name("pit_stress.edp")
    in_folder = ["env", "-C", str(output.parent), "FF_LOADPATH=" + os.getenv("FF_LOADPATH", "/usr/lib/freefem++")]
    rows = []
    for faces in (4, 6, 8, 12, 16):
        meshing = min(measure([*in_folder, "gmsh", "-3", str(script.with_suffix(".geo")), "-setnumber", "faces",
                               str(faces), "-o", "pit.msh"]).seconds for _ in range(REPEATS))
        theirs = min((measure([*in_folder, "FreeFem++-nw", "-ne", "-v", "0", str(script)]) for _ in range(REPEATS)),
                     key=lambda cost: cost.seconds)
        value = float(theirs.printed.strip().splitlines()[-1].split()[0])
        rows.append([f"FreeFEM, {faces} faces", f"{100 * abs(value / answer - 1):.2f}%",
                     f"{meshing + theirs.seconds:.2f}", f"{theirs.seconds:.2f}"])
    quarter = [*AS_IT_STANDS, "Domain/Width=20", "Domain/Length=20", "Pits/Ellipsoids=-10, -10, 10, 10, 5"]
    for faces in (24, 32, 40, 60):
        ours = min((run_pitfront(program, CASE, output, [*quarter, f"Mesh/Faces per pit={faces}"])
                    for _ in range(REPEATS)), key=lambda run: run.seconds)
        rows.append([f"pitfront, {faces} faces", f"{100 * abs(ours.last('stress_concentration') / answer - 1):.2f}%",
                     f"{ours.seconds:.2f}", f"{solve_seconds(ours):.2f}"])
    print_table(["a quarter of a pit", "error", "s in all", "s to solve"], rows)


def fields(program: Path, output: Path) -> None:
    """All at the resolution that many pits get by default."""
    load = ["Load/Stress=100", "Load/Thickness=60", "Load/Averaging length=1", "Load/Cells per radius=3.75"]
    cases = {f"{side ** 2} equal": (CASE, lattice_of(side))
             for side in (1, 3, 6)}
    cases.update({f"{count} random": (FIELD, field(count, 60)) for count in (10, 25, 100)})
    rows = []
    for name, (case, settings) in cases.items():
        run = run_pitfront(program, case, output, [*AS_IT_STANDS, *load, *settings], 2)
        rows.append([name, f"{run.count('stress cells'):.0f}", f"{run.count('stress iterations'):.0f}",
                     f"{solve_seconds(run):.1f}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"])
    print_table(["pits, on 2 ranks", "cells", "iterations", "s to solve", "s in all", "MB"], rows)
