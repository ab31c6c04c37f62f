"""The library as a package."""

import subprocess
import sys

from tests.helpers.processes import ROOT


def test_the_library_imports_nothing_of_the_product():
    script = """
import importlib, pkgutil, sys, searchcore
for module in pkgutil.walk_packages(searchcore.__path__, "searchcore."):
    importlib.import_module(module.name)
print(*{name.split(".")[0] for name in sys.modules})
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split())
    assert "numba" in loaded and not loaded & {"django", "dramatiq", "tilings"}
