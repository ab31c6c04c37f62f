"""The colours of tiles, the same in every format and in the browser."""

import colorsys
from dataclasses import replace

import numpy as np

from ..compose import Recipe
from ..meshes import Join, JoinedMesh, Joining, joining
from ..model import Integers, Patch, TileArray
from .palettes import INK, Palette, mix
from .style import COLOURINGS, Style, check_colouring

# Paul Tol's light scheme, whose colours stay apart for colour-blind readers.
PALETTE = ("#EEDD88", "#77AADD", "#EE8866", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AAAA00", "#DDDDDD")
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
    return _shaded(own) if colouring == "supertile" else own


def chosen_colours(colouring: str, how: Joining, chosen: Palette | None) -> list[str]:
    """The same from a chosen palette, if there is one. Its colours go to the tiles as they are joined."""
    n = how.prototiles.n
    if not chosen:
        return palette(colouring, n, len(how.prototiles))
    if colouring == "rotation":
        turns = int((how.poses % (2 * n)).max()) + 1  # A rhomb has only half as many as a triangle.
        return (chosen.ramp(turns) * 2 * n)[: 2 * n]
    if colouring == "reflection":
        return chosen.take(2)
    taken = chosen.take(max(how.families) + 1)
    own = [taken[family] for family in how.families]
    return _shaded(own) if colouring == "supertile" else own


def _shaded(colours: list[str]) -> list[str]:
    return [shade for base in colours for shade in (base, mix((base, WHITE), (3, 2)), mix((base, INK), (5, 1)))]


def tile_colours(patch: Patch, joined: JoinedMesh | None, style: Style) -> tuple[list[str], Integers]:
    """Some colours, and the position among them of each triangle's, or of each joined tile's."""
    if style.ancestor:
        above, positions = patch.array.ancestors(style.ancestor)
        patch = Patch(patch.prototiles, above)
        whole = JoinedMesh(patch, joined.joining) if joined else None
        colours, indices = tile_colours(patch, whole, replace(style, ancestor=None))
        return colours, indices[whole.joined[positions[joined.leads]] if whole and joined else positions]
    if joined:
        return joined_colours(style.colour, joined, style.palette)
    colours = chosen_colours(style.colour, joining(patch.prototiles, False), style.palette)
    return colours, colour_indices(style.colour, patch.array)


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


def joined_colours(colouring: str, mesh: JoinedMesh, chosen: Palette | None = None) -> tuple[list[str], Integers]:
    """Some colours, and the position among them of each joined tile's.

    A tile that is made of several prototiles mixes their colours. One that lies across two supertiles goes with its
    leading triangle.
    """
    tiles, prototiles, turns = mesh.patch.array, mesh.patch.prototiles, 2 * mesh.patch.n
    colours = chosen_colours(colouring, mesh.joining, chosen)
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
    return [mix(colours, weights) for weights in blends], indices.ravel()  # numpy 2.0.0 gives a column


def scene_colours(recipe: Recipe, style: Style) -> dict[str, object]:
    """The colours of a style in each colouring, for triangles and for joined tiles, as the viewer takes them."""

    def palettes(join: Join) -> dict[str, list[str]]:
        return {name: chosen_colours(name, joining(recipe.prototiles, join), style.palette) for name in COLOURINGS}

    return {"palettes": palettes(False), "joinedPalettes": palettes(style.join or True), "ink": style.ink}
