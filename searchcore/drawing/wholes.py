"""A rule as it is shown with its halves joined: each whole tile beside all that it becomes."""

from typing import NamedTuple

import numpy as np

from ..algebra import Point, zeta
from ..meshes import Join, Joining, joining
from ..model import Patch, Rule, Tile, TileArray, isometries


class Whole(NamedTuple):
    """The copies of one prototile that always go together, and the tiles of their supertiles."""

    tile: Patch
    supertile: Patch


def wholes(rule: Rule, join: Join) -> list[Whole]:
    """One for each prototile. Where nothing is joined, that is the prototile and its patch as they are."""
    found, how = [], joining(rule.prototiles, join)
    for j, patch in enumerate(rule.patches):
        copies = TileArray.of(rule.n, _mirror_images(how, j))
        if len(copies) > 1:
            origins = np.array([(rule.factor.point * copy.vertices[0]).coefficients for copy in copies])
            moved = patch.array.vertices @ isometries(rule.n)[copies.orientations, None] + origins[:, None, None]
            tiles = TileArray(rule.n, np.tile(patch.array.prototiles, len(copies)), np.concatenate(moved))
            patch = Patch(rule.prototiles, tiles)
        found.append(Whole(Patch(rule.prototiles, copies), patch))
    return found


def _mirror_images(how: Joining, j: int) -> list[Tile]:
    triangle, sides = how.prototiles[j].triangle, how.mirrors[j]
    copies = [Tile(j, triangle.vertices)]
    if len(sides) == 2 and triangle.n % triangle.angles[3 - sum(sides)]:
        return copies  # Its images would overlap, so it can lie only on the rim of a patch.
    for copy in copies:
        for side in sides:
            start, end = copy.vertices[side - 2], copy.vertices[side - 1]
            v0, v1, v2 = (_mirrored(vertex, start, end) for vertex in copy.vertices)
            if (image := Tile(j, (v0, v1, v2))) not in copies:
                copies.append(image)
    return copies


def _mirrored(point: Point, start: Point, end: Point) -> Point:
    direction = round(np.angle(complex(end - start)) * point.n / np.pi)
    return start + (point - start).conjugate() * zeta(point.n, 2 * direction)
