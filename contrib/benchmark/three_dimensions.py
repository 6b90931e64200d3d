"""The parts of the benchmark in three dimensions."""
import math
import os
import random
import shutil
import sys
from pathlib import Path
from typing import Optional, Sequence

from many_ranks import CASES, rank_work
from measure import ROOT, Run, measure, print_table, read_table, run_pitfront

MEASURES = ("depth_um", "mouth_area_um2", "volume_um3", "current")
LATTICE = ROOT / "prm/verification/3d/lattice.prm"
FIELD = CASES / "field-3d.prm"
QUIET = ["Output/Fields=false"]


def lattice_error(values: Sequence[float]) -> str:
    """The worst of the four measures of one pit."""
    (answer,) = read_table(LATTICE.with_suffix(".csv"))
    return f"{max(100 * abs(value / float(answer[name]) - 1) for name, value in zip(MEASURES, values)):.2f}%"


def lattice_of(side: int) -> list[str]:
    """The settings for a square of equal pits, with so many along a side."""
    places = [40 * k - 20 * (side - 1) for k in range(side)]
    listed = "; ".join(f"{x}, {z}, 10, 10, 5" for x in places for z in places)
    return [f"Domain/Width={40 * side}", f"Domain/Length={40 * side}", f"Pits/Ellipsoids={listed}"]


def lattice(program: Path, output: Path, side: int, faces: int) -> tuple[Run, str]:
    run = run_pitfront(program, LATTICE, output, [*QUIET, *lattice_of(side), f"Mesh/Faces per pit={faces}"])
    return run, lattice_error([run.last(name) / (1 if name == "depth_um" else side ** 2) for name in MEASURES])


def peer(program: Path, output: Path) -> None:
    if shutil.which("FreeFem++-nw") is None or shutil.which("gmsh") is None:
        sys.exit("FreeFem++-nw or gmsh was not found. Run: contrib/packages benchmark")
    theirs = measure(["env", "-C", str(output.parent), "FF_LOADPATH=" + os.getenv("FF_LOADPATH", "/usr/lib/freefem++"),
                      "FreeFem++-nw", "-ne", "-v", "0", str(Path(__file__).resolve().with_name("lattice.edp")),
                      *"-side 5 -faces 16 -steps 6".split()])
    values = [float(word) for word in theirs.printed.strip().splitlines()[-1].split()[1:5]]
    rows = [["FreeFEM", lattice_error(values), f"{theirs.seconds:.1f}", f"{theirs.megabytes:.0f}", "1"]]
    for faces in (16, 32, 60):
        run, error = lattice(program, output, 5, faces)
        rows.append([f"pitfront, {faces} faces", error, f"{run.seconds:.1f}", f"{run.megabytes:.0f}",
                     f"{theirs.seconds / run.seconds:.1f}"])
    print_table(["25 pits", "worst error", "s", "MB", "times faster"], rows)


def field(count: int, faces: int) -> list[str]:
    """The settings for another number of pits at the density of FIELD."""
    return [f"Domain/Width={40 * math.sqrt(count)}", f"Pits/Count={count}", f"Mesh/Faces per pit={faces}"]


def print_runs(program: Path, case: Path, output: Path, cases: Sequence[tuple[str, list[str], int]]) -> None:
    rows = []
    for name, settings, ranks in cases:
        shutil.rmtree(output, ignore_errors=True)
        run = run_pitfront(program, case, output, settings, ranks)
        rows.append([name, str(ranks), run.rows[-1]["pits"], str(max(int(row["cells"]) for row in run.rows)),
                     f"{run.count('field solves'):.0f}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"])
    print_table(["case", "ranks", "pits at the end", "most cells", "solves", "s", "MB"], rows)


def sizes(program: Path, output: Path) -> None:
    empty = output.with_name("empty.prm")
    empty.write_text("")
    box = [*QUIET, "Domain/Geometry=3d", "Domain/Width=400", "Time/End time=30"]
    small, large = "120, 0, 10, 10, 5", "-60, 0, 100, 100, 50"
    print_runs(program, empty, output, [
        ("one pit, all defaults", ["Domain/Geometry=3d"], 1),
        ("a pit of 5 um", [*box, f"Pits/Ellipsoids={small}"], 1),
        ("a pit of 50 um", [*box, f"Pits/Ellipsoids={large}"], 1),
        ("both", [*box, f"Pits/Ellipsoids={small}; {large}"], 1),
        ("from 1 um to 1 mm deep", [*QUIET, "Domain/Geometry=3d", "Domain/Width=10000", "Domain/Height=2000",
                                    "Pits/Ellipsoids=0, 0, 2, 2, 1", "Time/End time=1e6", "Output/Interval=1e6",
                                    "Stop/Depth=1000"], 1)])


def fields(program: Path, output: Path) -> None:
    print_runs(program, FIELD, output, [("100 pits", [], 2), ("100 pits, 16 faces", field(100, 16), 2),
                                        ("1,000 pits, 16 faces", field(1000, 16), 2)])


def ten_thousand(program: Path, output: Path) -> None:
    print_runs(program, FIELD, output, [("10,000 pits, 16 faces", field(10000, 16), 2)])


def births(program: Path, output: Path) -> None:
    """The same pits, once born at even intervals and once all there from the start."""
    rng = random.Random(1)
    places = [(20 * (n % 40) - 390 + rng.uniform(-5, 5), 20 * (n // 40) - 240 + rng.uniform(-5, 5))
              for n in range(1000)]
    rng.shuffle(places)
    cases = []
    for name, interval in (("1,000 births", 0.03), ("1,000 pits from the start", 0)):
        table = output.with_name(f"{interval}.csv")
        table.write_text("centre,z,width,length,depth,birth time\n"
                         + "".join(f"{x},{z},4,4,2,{n * interval}\n" for n, (x, z) in enumerate(places)))
        cases.append((name, [*QUIET, "Domain/Geometry=3d", "Domain/Width=800", "Domain/Length=500",
                             f"Pits/File={table}", "Mesh/Faces per pit=16", "Time/End time=30", "Output/Interval=30"],
                      2))
    empty = output.with_name("empty.prm")
    empty.write_text("")
    print_runs(program, empty, output, cases)


def beside_earlier(program: Path, earlier: Optional[Path], output: Path) -> None:
    rows = []
    programs: list[tuple[str, Optional[Path], list[str]]] = [
        ("earlier", earlier, []), ("this", program, []),
        ("this, with no estimate of the error", program, ["Output/Error estimate=false"])]
    cases: list[tuple[Path, list[str]]] = [(FIELD, []), (ROOT / "prm/examples/round-pit.prm", ["Domain/Geometry=3d"])]
    for case, settings in cases:
        for name, one, more in programs:
            if one is not None:
                shutil.rmtree(output, ignore_errors=True)
                run = run_pitfront(one, case, output, [*settings, *more])
                rows.append([case.name, name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}",
                             f"{run.last('depth_um'):.3f}", f"{run.last('volume_um3'):.0f}"])
    print_table(["case", "program", "s", "MB", "depth, um", "volume, um^3"], rows)


def many_ranks(program: Path, output: Path) -> None:
    alone, shared = (rank_work(program, FIELD.name, ranks, output) for ranks in (1, 32))
    print(f"{FIELD.name}: one rank works for {alone.busiest:.1f} s and the busiest of 32 for "
          f"{shared.busiest:.2f} s, which is {alone.busiest / shared.busiest:.1f} times less.\n", flush=True)


def traffic(program: Path, output: Path) -> None:
    rows = []
    for ranks in (4, 8, 16, 32):
        work = rank_work(program, FIELD.name, ranks, output, [*field(25 * ranks, 16), "Output/Error estimate=false"])
        rows.append([str(ranks), str(25 * ranks), f"{work.busiest:.1f}", str(work.solves), str(work.messages),
                     f"{work.megabytes_sent:.0f}", f"{work.megabytes_gathered:.1f}", str(work.collectives)])
    print_table(["ranks", "pits", "busiest, s", "solves", "messages", "MB sent", "MB gathered", "collective calls"],
                rows)
