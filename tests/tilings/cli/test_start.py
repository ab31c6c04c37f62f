"""A command loads only the packages that it uses, which is what makes it start quickly."""

import re

import pytest

from tests.helpers.processes import Installation

NOT_FOR_SEARCHING = {"ezdxf", "highspy", "ninja", "PIL", "redis", "reportlab", "shapely", "svgwrite", "sympy"}


def loaded_packages(folder, *arguments):
    with Installation(folder, PYTHONPROFILEIMPORTTIME="1") as tilings:
        done = tilings.run(*arguments)
    assert done.returncode == 0, done.stderr
    return set(re.findall(r"^import time:.*\| +(\w+)", done.stderr, re.MULTILINE))


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_the_version_and_the_help_need_neither_mathematics_nor_a_catalogue(tmp_path, flag):
    loaded = loaded_packages(tmp_path, flag)
    assert "tilings" in loaded
    assert not loaded & {"django", "dramatiq", "numba", "numpy", *NOT_FOR_SEARCHING}


def test_a_search_loads_nothing_that_draws_or_serves(tmp_path):
    loaded = loaded_packages(tmp_path, "search", "--n", 5, "--factor", "a2")
    assert "django" in loaded
    assert not loaded & NOT_FOR_SEARCHING
