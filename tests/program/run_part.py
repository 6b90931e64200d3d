"""Usage: run_part.py FILE serial|parallel

Runs those tests of a file that start no ranks, or the others, which need the cores to themselves.
"""
import importlib
import inspect
import re
import sys
import unittest
from pathlib import Path

file, part = Path(sys.argv[1]).resolve(), sys.argv[2]
sys.path.insert(0, str(file.parent))
has_ranks = "ranks=" in file.read_text()


def names_ranks(test, name):
    """Whether a method of this file does, or one that it calls."""
    method = getattr(test, name, None)
    if not inspect.ismethod(method) or method.__module__ != file.stem:
        return False
    source = inspect.getsource(method)
    called = set(re.findall(r"self\.(\w+)", source)) - {name}
    return "ranks" in source or any(names_ranks(test, other) for other in called)


def part_of(test):
    return "parallel" if has_ranks and names_ranks(test, test.id().rpartition(".")[2]) else "serial"


classes = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(file.stem))
chosen = unittest.TestSuite(test for tests in classes for test in tests if part_of(test) == part)
sys.exit(not unittest.TextTestRunner(verbosity=2).run(chosen).wasSuccessful())
