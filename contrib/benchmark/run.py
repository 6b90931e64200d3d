#!/usr/bin/python3
"""Measures pitfront, and prints the tables of doc/performance.md. Run it on an otherwise idle machine.

  peer      errors, times and memory beside those of remesh.edp, which needs FreeFEM
  scaling   50 against 500 pits, one rank against two, and frequent output
  ranks     the work of the busiest of up to 32 ranks, beside an earlier program if one is given
  thousand  1,000 random pits, grown until most have merged, on two ranks
  peer-3d   25 pits in three dimensions, beside lattice.edp
  sizes-3d  one pit, pits of unlike size, and one that grows a thousandfold
  fields-3d 100 and 1,000 random pits on two ranks
  large-3d  10,000 such pits, which need 16 GB
  births-3d 1,000 births, beside the same pits from the start
  speed-3d  a field of pits and a salt film on one rank, beside an earlier program if one is given
  ranks-3d  the work of the busiest of 32 ranks
  traffic-3d the messages and bytes of a rank, from 4 to 32 ranks with 25 pits on each
  species   the references with oxygen and ions, and one of them with ten times the cells
  service   a month of one pit in sea water, and a year of daily weather
"""
import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Callable, Optional, Sequence

import elasticity
import service
import three_dimensions
from many_ranks import strong_scaling, weak_scaling
from measure import ROOT, Run, measure, print_table, read_table, run_pitfront

# The paper's pit at 120 s, from prm/verification/one-pit-homogeneous.csv.
DEPTH = 11.1873
WIDTH = 25.6983

# The charge per metre that dissolves one um^2 of the paper's metal.
CHARGE_PER_AREA = 2.19 * 96485 * 143e3 * 1e-12

# Pits, the options of the peer, and our Faces per pit.
CONTESTS = [(100, "-faces 30 -steps 12", 10), (10, "-faces 30 -steps 12", 10), (1, "-faces 120 -steps 48", 60),
            (1, "-faces 30 -steps 12", 10)]


class Bench:
    """Runs rows of the paper's pit, 40 um apart, so that each is that pit by symmetry."""

    def __init__(self, program: Path, folder: Path, repeats: int, earlier: Optional[Path]) -> None:
        self.program = program
        self.earlier = earlier
        self.folder = folder
        self.repeats = repeats

    def row(self, pits: int, faces: int, ranks: int = 1, settings: Sequence[str] = ()) -> Run:
        """The fastest of the repeats."""
        case = self.folder / "row.prm"
        listed = "; ".join(f"{40 * k - 20 * (pits - 1)}, 10, 5" for k in range(pits))
        case.write_text(f"subsection Domain\nset Width = {40 * pits}\nend\nsubsection Pits\nset List = {listed}\nend\n"
                        f"subsection Mesh\nset Faces per pit = {faces}\nend\n"
                        "subsection Output\nset Fields = false\nset Interval = 120\nend\n")
        runs = []
        for _ in range(self.repeats):
            shutil.rmtree(self.folder / "output", ignore_errors=True)
            runs.append(run_pitfront(self.program, case, self.folder / "output", settings, ranks))
        return min(runs, key=lambda run: run.seconds)


def errors(depth: float, width: float) -> str:
    return f"{100 * abs(depth / DEPTH - 1):.3f}%, {100 * abs(width / WIDTH - 1):.3f}%"


def print_phases(runs: dict[str, Run]) -> None:
    names = list(next(iter(runs.values())).phases())
    print_table(["seconds by phase", *runs],
                [[name, *(f"{run.phases().get(name, 0):.2f}" for run in runs.values())] for name in names])


def peer(bench: Bench) -> None:
    if shutil.which("FreeFem++-nw") is None:
        sys.exit("FreeFem++-nw was not found. Run: contrib/packages benchmark")
    rows = []
    runs = {}
    for pits, options, faces in CONTESTS:
        command = ["FreeFem++-nw", "-ne", "-v", "0", str(Path(__file__).with_name("remesh.edp")), "-pits", str(pits),
                   *options.split()]
        theirs = min((measure(command) for _ in range(bench.repeats)), key=lambda cost: cost.seconds)
        _, depth, width = (float(word) for word in theirs.printed.split()[:3])
        ours = runs[f"{pits} at {faces} faces"] = bench.row(pits, faces)
        rows.append([str(pits), f"`{options}`", errors(depth, width), f"{theirs.seconds:.2f}",
                     f"{theirs.megabytes:.0f}", str(faces), errors(ours.last("depth_um"), ours.last("width_um") / pits),
                     f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}", f"{theirs.seconds / ours.seconds:.1f}"])
    print_table(["pits", "peer's options", "errors of depth, width", "s", "MB", "our faces", "errors", "s", "MB",
                 "times faster"], rows)
    print_phases(runs)


def scaling(bench: Bench) -> None:
    runs = {"1 pit, defaults": bench.row(1, 60, settings=["Output/Fields=true", "Output/Interval=automatic"]),
            "50 pits": bench.row(50, 60), "50 pits, 120 outputs": bench.row(50, 60, settings=["Output/Interval=1"]),
            "500 pits": bench.row(500, 60), "500 pits, 2 ranks": bench.row(500, 60, 2)}
    print_table(["case", "cells", "s", "MB", "field solves", "CG iterations per solve: potential", "mesh"],
                [[name, run.rows[-1]["cells"], f"{run.seconds:.2f}", f"{run.megabytes:.0f}",
                  f"{run.count('field solves'):.0f}",
                  f"{run.count('potential linear iterations') / run.count('potential Newton steps'):.1f}",
                  f"{run.count('mesh linear iterations') / run.count('mesh linear solves'):.1f}"]
                 for name, run in runs.items()])
    small, large, shared = runs["50 pits"], runs["500 pits"], runs["500 pits, 2 ranks"]
    print(f"Ten times the pits take {large.seconds / small.seconds:.1f} times the time and "
          f"{large.megabytes / small.megabytes:.1f} times the memory. "
          f"Two ranks are {large.seconds / shared.seconds:.2f} times faster than one.\n")
    print_phases({name: runs[name] for name in ("500 pits", "500 pits, 2 ranks")})


def many_ranks(bench: Bench) -> None:
    strong_scaling(bench.program, bench.earlier, bench.folder / "output")
    weak_scaling(bench.program, bench.folder / "output")


def thousand(bench: Bench) -> None:
    output = bench.folder / "thousand"
    run = run_pitfront(bench.program, ROOT / "contrib/benchmark/thousand-pits.prm", output, ranks=2)
    merges = sum(len(event["joined"].split()) for event in read_table(output / "events.csv"))
    currents = [(float(row["time_s"]), float(row["current"])) for row in run.rows]
    charge = sum((t1 - t0) * (i0 + i1) / 2 for (t0, i0), (t1, i1) in zip(currents, currents[1:]))
    rebuilds = run.last("rebuilds")
    lost = CHARGE_PER_AREA * (run.last("area_um2") - run.last("undissolved_area_um2"))
    print_table(["1,000 pits on 2 ranks", ""],
                [["pits at the end", run.rows[-1]["pits"]], ["wall time", f"{run.seconds:.0f} s"],
                 ["memory", f"{run.megabytes:.0f} MB"], ["most cells", str(max(int(row["cells"]) for row in run.rows))],
                 ["steps", f"{run.count('steps'):.0f}"],
                 ["least scaled Jacobian", f"{min(float(row['min_scaled_jacobian']) for row in run.rows):.2f}"],
                 ["the current's integral against the metal lost", f"{100 * abs(charge / lost - 1):.3f}%"],
                 ["rebuilds per merge", f"{rebuilds:.0f} / {merges} = {rebuilds / merges:.3f}"]])
    print_phases({"1,000 pits": run})


def on_its_own(part: Callable[[Path, Path], None]) -> Callable[[Bench], None]:
    return lambda bench: part(bench.program, bench.folder / "output")


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        "peer": peer, "scaling": scaling, "ranks": many_ranks, "thousand": thousand,
        "peer-3d": on_its_own(three_dimensions.peer), "sizes-3d": on_its_own(three_dimensions.sizes),
        "fields-3d": on_its_own(three_dimensions.fields), "large-3d": on_its_own(three_dimensions.ten_thousand),
        "births-3d": on_its_own(three_dimensions.births),
        "speed-3d": lambda bench: three_dimensions.beside_earlier(bench.program, bench.earlier,
                                                                  bench.folder / "output"),
        "ranks-3d": on_its_own(three_dimensions.many_ranks), "traffic-3d": on_its_own(three_dimensions.traffic),
        "species": on_its_own(service.references), "service": on_its_own(service.long_runs),
        "peer-stress": on_its_own(elasticity.peer), "fields-stress": on_its_own(elasticity.fields)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help="all of them by default")
    parser.add_argument("--program", type=Path, default=ROOT / "build/pitfront")
    parser.add_argument("--earlier", type=Path, help="a build of an earlier release, to compare with")
    parser.add_argument("--repeats", type=int, default=1,
                        help="of each planar run of either program; the fastest counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.parts or parts:
            parts[name](Bench(arguments.program, Path(folder), arguments.repeats, arguments.earlier))


if __name__ == "__main__":
    main()
