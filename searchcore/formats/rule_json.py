"""Rules and patches as JSON."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ..algebra import Factor, Point, degree
from ..drawing import JoinedMesh, Joining, Style, joining
from ..errors import InputError, quote
from ..model import Patch, Rule, Tile, TileSet, set_length_matrix, shapes, substitution_matrix
from .answer_json import matrix_data
from .heading import Heading
from .json_values import as_integer, as_integers, as_list, as_object
from .rows import places, rounded, rows
from .text import dump_json, format_of, load_json
from .tile_set_json import tile_set_data, tile_set_from

# The first version of each holds the tile sets of the paper's family, and is still written for them.
RULE_FORMATS = ("tilings-rule/1", "tilings-rule/2")
PATCH_FORMATS = ("tilings-patch/1", "tilings-patch/2")


def to_json(thing: Rule | Patch, notes: Mapping[str, Any] | None = None) -> str:
    """The text of a rule file or a patch file. `notes` are further keys, which readers ignore."""
    return "".join(write_json(thing, Style(), Heading(thing, None, notes)))


def write_json(thing: Rule | Patch, style: Style, heading: Heading) -> Iterator[str]:
    """A rule file or a patch file, in the earliest version of its format that can hold it.

    Joined tiles come after the triangles, which all stay, so that the file is read as any other.
    """
    tile_set, version = tile_set_data(thing.prototiles), not thing.prototiles.is_inscribed
    if isinstance(thing, Patch):
        head = {"format": PATCH_FORMATS[version], "n": thing.n, **tile_set, **heading.keys}
        long = {"tiles": _tiles_json(thing, "  ")}
    else:
        head = {
            "format": RULE_FORMATS[version],
            "n": thing.n,
            "factor": list(thing.factor.coefficients),
            **tile_set,
            **heading.keys,
            "length_matrix": matrix_data(set_length_matrix(thing.prototiles.triangles, thing.factor)),
            "substitution_matrix": matrix_data(substitution_matrix(shapes(thing.prototiles), thing.factor)),
        }
        long = {"patches": _by_patch(thing, _tiles_json)}
    if how := joining(thing.prototiles, style.join):
        head["join"], joined = how.letters, partial(_joined_json, how)
        long["joined"] = joined(thing, "  ") if isinstance(thing, Patch) else _by_patch(thing, joined)
    return _ending_with(head, long)


def _ending_with(head: dict[str, Any], long: Mapping[str, Iterator[str]]) -> Iterator[str]:
    """An object whose last values come in pieces."""
    start = dump_json({key: value for key, value in head.items() if key not in long}).removesuffix("\n}\n")
    return chain([start], *(chain([f',\n  "{key}": '], value) for key, value in long.items()), ["\n}\n"])


def _by_patch(rule: Rule, write: Callable[[Patch, str], Iterator[str]]) -> Iterator[str]:
    for j, patch in enumerate(rule.patches):
        yield ",\n    " if j else "[\n    "
        yield from write(patch, "    ")
    yield "\n  ]"


def _joined_json(how: Joining, patch: Patch, indent: str) -> Iterator[str]:
    mesh = JoinedMesh(patch, how)
    whole = np.array(["false", "true"], object)[mesh.whole.astype(np.int8)]
    yield "["
    for i, (tiles, members, corners) in enumerate(mesh.polygons):
        vertices, xy = (places(corners, ", ", point) for point in (f"[{places(mesh.vertices, ', ')}]", "[%r, %r]"))
        fields = f'"tiles": [{places(members, ", ")}], "whole": %s, "vertices": [{vertices}], "xy": [{xy}]'
        columns = members, whole[tiles], mesh.vertices[corners], rounded(mesh.xy)[corners]
        yield "," * bool(i)
        yield from rows(f"\n{indent}  {{{fields}}}", *columns, between=",")
    yield f"\n{indent}]"


def _tiles_json(patch: Patch, indent: str) -> Iterator[str]:
    tiles = patch.array
    vertices, xy = (", ".join([f"[{', '.join(point)}]"] * 3) for point in (["%d"] * degree(patch.n), ["%r"] * 2))
    template = f'\n{indent}  {{"prototile": %d, "vertices": [{vertices}], "xy": [{xy}]%s}}'
    marked = np.zeros(len(tiles), bool) if tiles.marked is None else tiles.marked
    flags = np.array(["", ', "marked": true'], object)[marked.astype(np.int8)]
    yield "["
    yield from rows(template, tiles.prototiles, tiles.vertices, rounded(tiles.xy), flags, between=",")
    yield f"\n{indent}]"


def read_rule(content: bytes | str | Path) -> Rule:
    """The rule in a rule file, or in its content, with any marking. It is not verified."""
    return rule_from(load_json(content))


def rule_from(data: Any) -> Rule:
    """The rule in the parsed JSON of a rule file. It is not verified."""
    if (name := format_of(data)) not in RULE_FORMATS:
        found = "a single patch" if name in PATCH_FORMATS else f"in the format {quote(name)}" if name else "not marked"
        raise InputError(f'The file is {found}; a rule file is an object with "format": "{RULE_FORMATS[0]}" or "/2".')
    data = as_object(data, "The file", "n", "factor", "prototiles", "patches")
    prototiles = tile_set_from(data, inscribed=name == RULE_FORMATS[0])
    factor = Factor(prototiles.n, as_integers(data["factor"], "factor", prototiles.n // 2))
    patches = as_list(data["patches"], "patches", len(prototiles))
    return Rule(factor, tuple(_patch(prototiles, tiles, f"patches[{j}]") for j, tiles in enumerate(patches)))


def _patch(prototiles: TileSet, data: Any, place: str) -> Patch:
    return Patch(prototiles, tuple(_tile(prototiles, t, f"{place}[{i}]") for i, t in enumerate(as_list(data, place))))


def _tile(prototiles: TileSet, data: Any, place: str) -> Tile:
    data = as_object(data, place, "prototile", "vertices")
    index = as_integer(data["prototile"], f"{place}.prototile")
    if not 0 <= index < len(prototiles):
        raise InputError(f"{place}.prototile is {index}, but the prototiles are numbered 0 to {len(prototiles) - 1}.")
    n = prototiles.n
    v0, v1, v2 = (
        Point(n, tuple(as_integers(vertex, f"{place}.vertices[{i}]", degree(n))))
        for i, vertex in enumerate(as_list(data["vertices"], f"{place}.vertices", 3))
    )
    return Tile(index, (v0, v1, v2))
