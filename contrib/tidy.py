"""Run clang-tidy on the C++ files, a folder at a time.

Nearly all of clang-tidy's time goes into the headers of deal.II, Boost and the standard library. So the files
of a folder are included into one translation unit, which pays for those headers once. Files whose private
names clash with another's go into a further unit.
"""
import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# clang-tidy refuses to run with no check at all. This one looks only at assembler statements.
PARSE_ONLY = "--checks=-*,hicpp-no-assembler"


def preprocessor_flags(build: Path) -> list[str]:
    """The definitions and include paths of all targets together, which do for any file."""
    flags: dict[str, None] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        for word, following in zip(words, words[1:]):
            if word == "-isystem":
                flags[word + following] = None
            elif word.startswith(("-D", "-I", "-std=")):
                flags[word] = None
    return list(flags)


def tidy(files: list[Path], flags: list[str], *options: str) -> tuple[bool, str]:
    """Whether the files pass as one unit, and what clang-tidy says."""
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
        unit.writelines(f'#include "{file}" // NOLINT(bugprone-suspicious-include)\n' for file in files)
        unit.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", *options, unit.name]
        run = subprocess.run([*command, "--", "-ferror-limit=0", *flags], capture_output=True, text=True)
    passed = run.returncode == 0
    return passed, run.stdout or ("" if passed else run.stderr)


def units(files: list[Path], flags: list[str]) -> list[list[Path]]:
    """Split files into groups that compile together. A file that does not compile ends up alone."""
    if len(files) == 1:
        return [files]
    compiles, text = tidy(files, flags, PARSE_ONLY)
    if compiles:
        return [files]
    blamed = set(re.findall(r"^(.+?):\d+:\d+: error:", text, re.MULTILINE))
    rest = [file for file in files if str(file) in blamed]
    if not 0 < len(rest) < len(files):
        rest = files[len(files) // 2:]
    return units([file for file in files if file not in rest], flags) + units(rest, flags)


def check_folder(folder: Path, flags: list[str]) -> bool:
    start = time.monotonic()
    results = [tidy(unit, flags) for unit in units(sorted(folder.glob("*.cc")), flags)]
    findings = "".join(text for _, text in results)
    seconds = time.monotonic() - start
    print(f"{findings}{folder.relative_to(ROOT)}: {len(results)} unit(s), {seconds:.0f} s", flush=True)
    return all(passed for passed, _ in results)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT / "source", ROOT / "tests"])
    parser.add_argument("--build", type=Path, default=ROOT / "build" / "lint", help="a configured build")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()

    flags = preprocessor_flags(arguments.build)
    folders = sorted({file.parent for top in arguments.folders for file in top.resolve().rglob("*.cc")})
    if not folders:
        parser.error("there is no .cc file in those folders")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(lambda folder: check_folder(folder, flags), folders))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
