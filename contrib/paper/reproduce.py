#!/usr/bin/python3
"""Runs the experiments of the paper, draws its figures, and prints the tables of doc/validation.md.

A run is repeated only if the program or its input has changed since the last time.
"""

import argparse
import importlib.util
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="figures and tables to make (default: all)")
    parser.add_argument("--list", action="store_true", help="print those names")
    parser.add_argument("--program", default=str(ROOT / "build" / "pitfront"), help="default: build/pitfront")
    parser.add_argument("--output", type=Path, default=ROOT / "output-paper", metavar="DIR",
                        help="where the runs and figures go (default: output-paper)")
    parser.add_argument("--update-docs", action="store_true",
                        help="also rewrite the tables of doc/validation.md and the figures in doc/images")
    return parser


def main() -> None:
    parser = command_line()
    options = parser.parse_args()
    modules = ("numpy", "matplotlib", "PIL", "vtkmodules")
    if missing := [module for module in modules if importlib.util.find_spec(module) is None]:
        sys.exit(f"{sys.executable} lacks {', '.join(missing)}. Run `contrib/packages figures`, "
                 "which installs them for /usr/bin/python3.")

    # These need the modules above.
    from catalogue import PICTURES, TABLES, make_picture, make_table
    from runs import RunFailed, Runner

    known = [*PICTURES, *TABLES]
    if options.list:
        print("Figures:", *PICTURES)
        print("Tables:", *TABLES)
        return
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"there is no figure or table '{unknown[0]}'; choose from {', '.join(known)}")
    program = shutil.which(options.program)
    if program is None:
        parser.error(f"there is no program {options.program}; build it, or name it with --program")

    runner = Runner(Path(program).resolve(), options.output / "runs")
    try:
        options.output.mkdir(parents=True, exist_ok=True)
        for name in options.names or known:
            if name in PICTURES:
                make_picture(name, runner, options.output, options.update_docs)
            else:
                make_table(name, runner, options.update_docs)
    except (RunFailed, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
