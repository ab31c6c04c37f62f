"""What the library does, as plain data. The same functions run on a release, to record it, and on this checkout."""

import inspect
import json
from fractions import Fraction
from importlib import import_module
from itertools import islice

import searchcore

from .records import digest

# The methods behind operators and built-in functions. Others with underscores are not public.
PROTOCOLS = ("len", "iter", "getitem", "contains", "lt", "add", "sub", "mul", "rmul", "neg", "pow", "complex", "float")


def public(path):
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


def evaluate(expression):
    """The value of an expression in the public names."""
    names = {name: getattr(searchcore, name) for name in searchcore.__all__}
    return eval(expression, names | {"search": search})


def parameters(function):
    """The name and kind of each, and its default if it has one."""
    return [
        [each.name, each.kind.name, *([] if each.default is each.empty else [plain(each.default)])]
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def attribute_names(kind):
    """The public attributes and methods that a class has from us, fields included."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("searchcore")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_") or name.strip("_") in PROTOCOLS)


def plain(value):
    """A short JSON value that says what a caller would see. Of our own objects it keeps only the public ones' class."""
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, complex):
        return [value.real, value.imag]
    value = tuple(value) if type(value).__name__ == "TileSet" else value  # which was a tuple, and still is one
    ours = [name for name in searchcore.__all__ if type(value) is getattr(searchcore, name)]
    if ours or type(value).__module__.startswith("searchcore"):
        return dict.fromkeys(ours, True)
    if isinstance(value, dict):
        return [plain(item) for item in islice(value.items(), 8)]
    if isinstance(value, tuple | list | range):
        return [plain(item) for item in value[:8]]
    return {}


def tiling(patch):
    """A digest of the exact tiles, in any order."""
    tiles = json.loads(searchcore.to_json(patch))["tiles"]
    return [len(tiles), digest(sorted([tile["prototile"], tile["vertices"]] for tile in tiles))]


def rule_data(rule):
    return {"signatures": list(rule.signatures), "tilings": [tiling(patch) for patch in rule.patches]}


def classic_data(classic):
    """What a classic's names lead to. The names themselves are prose."""
    return {"label": classic.label, "signatures": list(classic.signatures), "inner": classic.inner}


def search(*arguments, **options):
    """The answer on one thread, with the first, middle and last results of its first and last class."""
    answer = searchcore.solve(searchcore.Problem(*arguments, **options), jobs=1)
    return {
        "regions": answer.regions,
        "classes": [len(answer.classes), digest([[found.label, found.counts] for found in answer.classes])],
        "counts": list(answer.counts),
        "results": {
            found.label: [
                [found.results(j)[i].signature for i in sorted({0, count // 2, count - 1})]
                for j, count in enumerate(found.counts)
            ]
            for found in (*answer.classes[:1], *answer.classes[-1:])
        },
    }
