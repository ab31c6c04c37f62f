"""The colours of tiles, the same in every format and in the browser."""

import colorsys
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..meshes import JoinedMesh
from ..model import Integers, Patch, TileArray
from .style import check_colouring

# Paul Tol's light scheme, whose colours stay apart for colour-blind readers.
PALETTE = ("#EEDD88", "#77AADD", "#EE8866", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AAAA00", "#DDDDDD")
INK = "#23262f"
CAPTION = "#767b87"  # readable on white and on black
ALARM = "#CC1133"
WHITE = "#FFFFFF"
# Once round from light to dark and from warm to cool, so that it needs no sense of red and green.
_WHEEL = ("#F4EBC1", "#EDBB77", "#D07F6C", "#85679B", "#6699CC", "#A5D5DD")
_HANDS = ("#F4EBC1", "#6699CC")


def colour(prototile: int) -> str:
    """One colour for each position in a set."""
    if prototile < len(PALETTE):
        return PALETTE[prototile]
    red, green, blue = colorsys.hls_to_rgb(prototile * 0.382 % 1, 0.62 + 0.07 * (prototile % 3), 0.5)
    return f"#{int(255 * red):02X}{int(255 * green):02X}{int(255 * blue):02X}"


def palette(colouring: str, n: int, prototile_count: int) -> list[str]:
    """The colours of a colouring, in the order in which `colour_indices` counts them."""
    check_colouring(colouring)
    if colouring == "rotation":
        steps = (divmod(turn * len(_WHEEL), 2 * n) for turn in range(2 * n))
        return [mix((_WHEEL[i], _WHEEL[(i + 1) % len(_WHEEL)]), (2 * n - rest, rest)) for i, rest in steps]
    if colouring == "reflection":
        return list(_HANDS)
    own = [colour(j) for j in range(prototile_count)]
    if colouring == "supertile":
        return [shade for base in own for shade in (base, mix((base, WHITE), (3, 2)), mix((base, INK), (5, 1)))]
    return own


def colour_indices(colouring: str, tiles: TileArray) -> Integers:
    """For each tile, the position of its colour in the palette."""
    if colouring == "rotation":
        return tiles.rotations
    if colouring == "reflection":
        return tiles.reflected.astype(np.int8)
    if colouring == "supertile":
        if tiles.supertiles is None or tiles.parents is None:
            return 3 * tiles.prototiles.astype(np.int64) + tiles.rotations % 3
        return (3 * tiles.supertiles.prototiles.astype(np.int64) + tiles.supertiles.rotations % 3)[tiles.parents]
    return tiles.prototiles


def joined_colours(colouring: str, mesh: JoinedMesh) -> tuple[list[str], Integers]:
    """Some colours, and the position among them of each joined tile's.

    A tile that is made of several prototiles mixes their colours. One that lies across two supertiles goes with its
    leading triangle.
    """
    tiles, prototiles, turns = mesh.patch.array, mesh.patch.prototiles, 2 * mesh.patch.n
    colours = palette(colouring, mesh.patch.n, len(prototiles))
    if colouring == "rotation":
        return colours, mesh.poses % turns
    if colouring == "reflection":
        return colours, mesh.poses // turns
    if colouring == "supertile":
        if tiles.supertiles is None or tiles.parents is None:
            return colours, 3 * tiles.prototiles[mesh.leads].astype(np.int64) + mesh.poses % turns % 3
        above = JoinedMesh(Patch(prototiles, tiles.supertiles), mesh.joining)
        return colours, joined_colours(colouring, above)[1][above.joined[tiles.parents[mesh.leads]]]
    if (tiles.prototiles[mesh.leads][mesh.joined] == tiles.prototiles).all():
        return colours, tiles.prototiles[mesh.leads]
    parts = np.zeros((len(mesh.leads), len(prototiles)), np.int16)
    np.add.at(parts, (mesh.joined, tiles.prototiles), 1)
    blends, indices = np.unique(parts, axis=0, return_inverse=True)
    return [mix(colours, weights) for weights in blends], indices


def mix(colours: Sequence[str], weights: ArrayLike) -> str:
    """The weighted mean of some colours such as `#77AADD`."""
    channels = np.average([list(bytes.fromhex(each[1:])) for each in colours], axis=0, weights=np.asarray(weights))
    return "#" + bytes(map(round, channels)).hex().upper()
