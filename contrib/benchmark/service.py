"""The coupled solver: its references, its growth with the unknowns, a month in sea water and a year of weather."""
from pathlib import Path

from measure import ROOT, Run, print_table, run_pitfront

REFERENCES = ROOT / "prm/verification/species"
EXAMPLES = ROOT / "prm/examples"


def print_runs(runs: dict[str, Run]) -> None:
    print_table(["case", "cells", "s", "MB", "field solves", "Newton steps", "GMRES iterations per step"],
                [[name, run.rows[-1]["cells"], f"{run.seconds:.1f}", f"{run.megabytes:.0f}",
                  f"{run.count('field solves'):.0f}", f"{run.count('coupled Newton steps'):.0f}",
                  f"{run.count('coupled linear iterations') / run.count('coupled Newton steps'):.1f}"]
                 for name, run in runs.items()])


def references(program: Path, output: Path) -> None:
    runs = {name: run_pitfront(program, REFERENCES / f"{name}.prm", output)
            for name in ("oxygen-strip", "species-round-pit", "species-film")}
    runs["species-3d, 2 ranks"] = run_pitfront(program, REFERENCES / "species-3d.prm", output, ranks=2)
    for faces in (200, 720):
        runs[f"species-round-pit, {faces} faces"] = run_pitfront(
            program, REFERENCES / "species-round-pit.prm", output, [f"Mesh/Faces per pit={faces}"])
    print_runs(runs)


def long_runs(program: Path, output: Path) -> None:
    print_runs({"a month at open circuit": run_pitfront(program, EXAMPLES / "open-circuit-pit.prm", output),
                "a year of humidity cycles": run_pitfront(program, EXAMPLES / "humidity-cycles.prm", output,
                                                          ["Time/End time=365 d", "Output/Interval=1 d"])})
