"""What the browser's viewer needs to draw a recipe. It is private to the two, and no file format."""

import math
from collections.abc import Sequence
from typing import Any

import mpmath
import numpy as np

from ..compose import Diagram, Recipe, rearrange_and_find, thresholds
from ..errors import blame
from ..meshes import Join, Joining, joining
from ..model import TileArray
from .colours import ALARM, palette
from .marks import edge_marks
from .palettes import INK
from .style import COLOURINGS, HEAVIER, MAX_OUTLINE_LEVELS
from .windows import inner_circle

SPARE_BITS = 64


def hierarchy_scene(recipe: Recipe, join: Join = True, star: str = "") -> dict[str, Any]:
    """The diagrams, from which the viewer expands what is in view, at any level and from any prototile.

    Deep levels outgrow floats, so the powers of ζ come in fixed point, with bits enough for the deepest.
    `join` says what the viewer's switch is to join, and `star` names a further start that it offers.
    """
    n = recipe.n
    bits = SPARE_BITS + math.ceil(sum(math.log2(recipe.steps[i].factor.value) for i in recipe.sequence))
    exact = mpmath.mp.clone()  # The shared context's precision is not safe among threads.
    exact.prec = bits + SPARE_BITS
    roots = (exact.expjpi(exact.mpf(k) / n) * 2**bits for k in range(2 * n))
    scene = _common(recipe, join)
    if star:
        scene["starts"]["star"] = _start(Recipe(recipe.steps, 0, order=recipe.order, seed=recipe.seed, star=star))
    return scene | {
        "bits": bits,
        "roots": [[str(int(z.real)), str(int(z.imag))] for z in roots],
        "steps": [_diagram_data(step.diagram()) for step in recipe.steps],
        "sequence": recipe.sequence,
    }


def flat_scene(recipe: Recipe, join: Join = True) -> dict[str, Any]:
    """The tiles of one patch, and the flips that are possible in it."""
    with blame("flips"):
        patch, flips = rearrange_and_find(recipe.at(recipe.level).patch(), recipe.flips, recipe.seed)
    tiles = patch.array
    marked = np.zeros(len(tiles), np.bool_) if tiles.marked is None else tiles.marked
    parents = np.arange(len(tiles)) if tiles.parents is None else tiles.parents
    decimals = 4 - min(0, math.floor(math.log10(joining(recipe.prototiles, False).unit)))
    factors = [step.factor.value for step in reversed(recipe.applied)]
    return _common(recipe, join) | {
        "scale": recipe.scale,
        "tiles": _columns(tiles, decimals) | {"marked": marked.astype(int).tolist(), "parent": parents.tolist()},
        "ancestors": [
            _columns(tiles.ancestors(levels)[0], decimals) | {"scale": math.prod(factors[:levels])}
            for levels in range(1, min(recipe.level, MAX_OUTLINE_LEVELS) + 1)
        ],
        "flips": [flip.tiles for flip in flips],
    }


def _common(recipe: Recipe, join: Join) -> dict[str, Any]:
    marks, how = edge_marks(recipe.prototiles), joining(recipe.prototiles, join)
    return {
        "n": recipe.n,
        "level": recipe.level,
        "start": "star" if recipe.star else str(recipe.prototile),
        "starts": {str(j): _start(recipe.at(0, j)) for j in range(len(recipe.prototiles))}
        | ({"star": _start(recipe)} if recipe.star else {}),
        "prototiles": [
            {
                "corners": [_xy(complex(vertex)) for vertex in each.triangle.vertices],
                # By side, the polygons that mark it if it runs to the right.
                "marks": [[list(map(_xy, row)) for row in np.sign(e) * marks[abs(e)]] for e in each.signed_edges],
            }
            for each in recipe.prototiles
        ],
        "unit": joining(recipe.prototiles, False).unit,
        "join": _joining_data(how) if how else None,
        "palettes": {name: palette(name, recipe.n, len(recipe.prototiles)) for name in COLOURINGS},
        "heavier": HEAVIER,
        "ink": INK,
        "alarm": ALARM,
    }


def _joining_data(how: Joining) -> dict[str, Any]:
    return {
        "sides": [np.flatnonzero(each).tolist() for each in how.sides],
        "poses": how.poses.tolist(),
        "reach": how.reach,
        "unit": how.unit,
        # The middle of an edge is at least half a height from any other edge.
        "cell": min(complex(each.vertices[2]).imag for each in how.prototiles.triangles) / 8,
    }


def _start(recipe: Recipe) -> dict[str, Any]:
    tiles = recipe.start
    columns = tiles.prototiles, tiles.orientations, tiles.vertices[:, 0], recipe.keys
    return {
        "tiles": list(zip(*(column.tolist() for column in columns), strict=True)),
        "box": [tiles.xy.real.min(), tiles.xy.imag.min(), tiles.xy.real.max(), tiles.xy.imag.max()],
        "middle": _xy(inner_circle(recipe)[0]),
    }


def _diagram_data(diagram: Diagram) -> dict[str, Any]:
    tiles = TileArray.of(diagram.factor.n, [piece.tile for piece in diagram.pieces])
    return {
        "factor": diagram.factor.point.coefficients,
        "most": diagram.most_tiles.astype(int).tolist(),
        "variants": diagram.variants,
        "pieces": list(
            zip(
                diagram.piece_variants.tolist(), tiles.orientations.tolist(), tiles.vertices[:, 0].tolist(), strict=True
            )
        ),
        "nodes": [
            [(bound, *option[1:]) for bound, option in zip(thresholds([o.weight for o in node]), node, strict=True)]
            for node in diagram.nodes
        ],
    }


def _columns(tiles: TileArray, decimals: int) -> dict[str, Any]:
    origins = tiles.xy[:, 0].round(decimals)
    columns = {"prototile": tiles.prototiles, "orientation": tiles.orientations, "x": origins.real, "y": origins.imag}
    return {name: column.tolist() for name, column in columns.items()}


def _xy(z: complex) -> Sequence[float]:
    return z.real, z.imag
