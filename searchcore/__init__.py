"""Planar substitution tilings on triangles with angles in multiples of π/n, exactly.

>>> answer = solve(Problem(7, "1+a2"))
>>> len(answer.classes), answer.rule_count
(7, 13)
>>> verify(answer.classes[0].rule()) is None
True

The names in `__init__.pyi` are the public interface; the modules behind them may change. Each is loaded when it is
first used, so that a program pays only for what it needs.
"""

from importlib import import_module
from importlib.util import find_spec

import lazy_loader

from . import notebook

_exported, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    """A public name, or a folder such as `searchcore.formats`."""
    is_folder = name.isidentifier() and name not in __all__ and find_spec(f"{__name__}.{name}")
    return import_module(f"{__name__}.{name}") if is_folder else _exported(name)


notebook.attach()
