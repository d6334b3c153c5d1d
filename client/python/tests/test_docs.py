import doctest
from pathlib import Path

import matplotlib

import knapwalk


def test_the_guide_runs_as_typed():
    matplotlib.use("svg")
    guide = Path(__file__).with_name("python.md")
    failed, tried = doctest.testfile(str(guide), module_relative=False)
    assert tried > 0 and failed == 0


def test_the_package_docstring_runs_as_typed():
    failed, tried = doctest.testmod(knapwalk)
    assert tried > 0 and failed == 0
