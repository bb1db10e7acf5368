"""Run the Tempest tests under the given packages or modules, and write each outcome to a JSON file.

Usage: run.py RESULTS_FILE NAME...
"""

import importlib
import json
import os
import sys
import unittest
from collections.abc import Iterator

import tempest
import testtools


def load(name: str) -> unittest.TestSuite:
    loader = unittest.TestLoader()
    module = importlib.import_module(name)
    if hasattr(module, "__path__"):
        return loader.discover(module.__path__[0], top_level_dir=os.path.dirname(tempest.__path__[0]))
    return loader.loadTestsFromModule(module)


def name_of(test_id: str) -> str:
    """Drop the attributes that Tempest appends in brackets."""
    return test_id.partition("[")[0]


def outcomes(result: unittest.TestResult) -> Iterator[tuple[str, str, str]]:
    for test, reason in result.skipped:
        yield name_of(test.id()), "skipped", reason
    for test, trace in result.errors + result.failures:
        yield name_of(test.id()), "failed", trace


class Result(unittest.TestResult):
    def __init__(self) -> None:
        super().__init__()
        self.passed: set[str] = set()

    def addSuccess(self, test: unittest.TestCase) -> None:
        self.passed.add(name_of(test.id()))


def main(results_file: str, *names: str) -> None:
    suite = unittest.TestSuite(load(name) for name in names)
    tests = [name_of(test.id()) for test in testtools.iterate_tests(suite)]
    result = Result()
    suite.run(result)

    results = {test: ("passed", "") if test in result.passed else ("failed", "did not run") for test in tests}
    for name, status, detail in outcomes(result):
        # A class fixture reports as "setUpClass (module.Class)", and its outcome is that of all the class's tests.
        prefix = name.partition("(")[2].removesuffix(")") + "."
        for test in [test for test in tests if test.startswith(prefix)] or [name]:
            results[test] = (status, detail)

    with open(results_file, "w", encoding="utf-8") as out:
        json.dump([{"Test": test, "Status": s, "Detail": d} for test, (s, d) in sorted(results.items())], out)


if __name__ == "__main__":
    main(*sys.argv[1:])
