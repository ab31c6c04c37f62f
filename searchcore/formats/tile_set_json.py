"""Tile sets as JSON: the keys `n`, `edges` and `prototiles` of rule files, patch files and files of a marking."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..algebra import Length, check_order
from ..errors import InputError, quote
from ..model import EdgeKind, Prototile, TileSet, Triangle
from ..parsing import parse_answer
from .json_values import as_integer, as_integers, as_list, as_object
from .text import load_json

MAX_PROTOTILES = 600


def tile_set_data(tiles: TileSet) -> dict[str, Any]:
    """`prototiles`, after `edges` unless the set is of the paper's family, where the kinds follow from the angles."""
    prototiles = [{"angles": list(each.triangle.angles), "arrows": each.arrows} for each in tiles]
    if tiles.is_inscribed:
        return {"prototiles": prototiles}
    return {
        "edges": [{"length": list(kind.length.coefficients), "plain": kind.plain} for kind in tiles.kinds],
        "prototiles": [
            {"angles": data["angles"], "edges": list(map(tiles.kinds.index, each.edges)), "arrows": each.arrows}
            for data, each in zip(prototiles, tiles, strict=True)
        ],
    }


def read_tile_set(content: bytes | str | Path) -> TileSet:
    """The tile set in a file, or in its content, that has the keys `n`, `edges` and `prototiles` as a rule has them."""
    return tile_set_from(load_json(content))


def tile_set_from(data: Any, *, inscribed: bool = False) -> TileSet:
    """The same from parsed JSON. An `inscribed` one has no `edges`, so that a key of that name is somebody's note."""
    optional = () if inscribed else ("edges",)
    data = as_object(data, "The file", "n", "prototiles", optional=optional)
    n, listed = check_order(as_integer(data["n"], "n")), as_list(data["prototiles"], "prototiles")
    if not 1 <= len(listed) <= MAX_PROTOTILES:
        raise InputError(f"A rule has 1 to {MAX_PROTOTILES} prototiles, not {len(listed)}.")
    edges = [] if inscribed or data.get("edges") is None else as_list(data["edges"], "edges")
    if len(edges) > 3 * MAX_PROTOTILES:
        raise InputError(f"A rule has at most {3 * MAX_PROTOTILES:,} kinds of edges, not {len(edges):,}.")
    kinds = [_kind(n, item, number) for number, item in enumerate(edges, 1)]
    tiles = TileSet(_prototile(n, kinds, item, f"prototiles[{j}]", optional) for j, item in enumerate(listed))
    if tiles.is_arrow_choice and all(triangle.is_inscribed for triangle in tiles.triangles):
        return TileSet(Prototile(each.triangle, each.arrows) for each in tiles)  # with the paper's letters
    return tiles


def _kind(n: int, data: Any, number: int) -> EdgeKind:
    place = f"edges[{number - 1}]"
    data = as_object(data, place, "length", optional=("plain",))
    coefficients, plain = as_integers(data["length"], f"{place}.length", n // 2), data.get("plain") or False
    try:
        return EdgeKind(number, Length.of(n, coefficients), parse_answer(str(plain)))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _prototile(n: int, kinds: Sequence[EdgeKind], data: Any, place: str, optional: tuple[str, ...]) -> Prototile:
    data = as_object(data, place, "angles", "arrows", *["edges"] * bool(kinds), optional=optional)
    k0, k1, k2 = as_integers(data["angles"], f"{place}.angles", 3)
    if k0 + k1 + k2 != n:
        raise InputError(f"{place}.angles sum to {k0 + k1 + k2}, not to n = {n}.")
    if not isinstance(data["arrows"], str):
        raise InputError(f'{place}.arrows must be three signs such as "+-+".')
    arrows = data["arrows"].strip().replace("−", "-").replace("…", "...")
    if not kinds:
        if optional and data.get("edges") is not None:
            raise InputError(f'{place} has "edges", so the file needs a list of "edges" too.')
        return Prototile(Triangle((k0, k1, k2)), arrows)
    positions = as_integers(data["edges"], f"{place}.edges", 3)
    if not all(0 <= i < len(kinds) for i in positions):
        raise InputError(f"{place}.edges are {positions}, but the kinds of edges are numbered 0 to {len(kinds) - 1}.")
    own = tuple(kinds[i] for i in positions)
    if [kind.plain for kind in own] != [sign == "." for sign in arrows[:3].ljust(3)]:
        raise InputError(
            f"{place}.arrows must have a full stop for each plain side and only there, not {quote(arrows)}."
        )
    try:
        return Prototile(Triangle((k0, k1, k2), tuple(kind.length for kind in own)), arrows, own)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
