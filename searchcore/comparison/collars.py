"""All the collars in a rule's supertiles: a tile with those that so many steps across edges reach, without marks.

The collar of a tile lies within the image of its parent's collar. So substituting each new marked collar, until none is
new, finds them all. Each is numbered exactly, as a tree of what lies beyond each side.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import origin
from ..model import NONE, CornerMesh, Integers, Patch, Rule, corner_number, corner_placements
from ..progress import checkpoint
from .meshes import MeshRule

MAX_WORK = 8_000_000  # in one comparison, where a tile costs the radius, and ten for making it
_BITS = 26  # for the number of a tree, of which there are fewer than 4 · MAX_WORK
_END, _GAP = 0, 1  # the trees past the radius, and outside a supertile

_Collar = tuple[int, int]  # from one side of its middle tile: the trees ahead of that side and behind it


class OutOfWorkError(Exception):
    """The collars of some radius are too many to list."""


class Collars(NamedTuple):
    """The collars in the supertiles of some prototiles."""

    bare: dict[_Collar, _Collar]  # each with a marked one that looks so
    trees: list[int]  # the marked ones, in the order of their numbers

    def patch(self, rule: Rule, collar: _Collar) -> Patch:
        """The tiles of a bare collar, with marks that it has somewhere."""
        table, n, (ahead, behind) = corner_placements(rule.prototiles), rule.n, self.bare[collar]
        end = table[_parts(self.trees[ahead - 2])[0]].points(origin(n), 0)[1]
        queue, tiles = [(ahead, origin(n), 0), (behind, end, n)], {}
        for tree, start, direction in queue:
            corner, right, left = _parts(self.trees[tree - 2])
            points, directions = table[corner].points(start, direction), table[corner].directions(direction)
            if frozenset(points) not in tiles:
                tiles[frozenset(points)] = table[corner].tile(points)
                if right != _END:
                    queue += [(right, points[2], directions[1] + n), (left, points[0], directions[2] + n)]
        return Patch(rule.prototiles, tuple(tiles.values()))


class Bounds(NamedTuple):
    """The collars that a rule's tilings are certain to have, and those they may have. A primitive rule has one set."""

    certain: Collars
    possible: Collars


def lasting_prototiles(rule: Rule) -> list[int]:
    """Those that come back inside each of their descendants, so that all their supertiles occur in tilings."""
    holds = (np.array(rule.tile_counts) > 0) | np.eye(len(rule.patches), dtype=np.bool_)
    for _ in range(len(holds).bit_length()):
        holds = holds @ holds
    return [j for j in range(len(holds)) if (holds[:, j] <= holds[j]).all()]


class CollarCounter:
    """Lists collars within one limit on its work. Similar collars get one number, whichever rule they come from."""

    def __init__(self) -> None:
        self._bare: dict[Hashable, int] = {}
        self._work = 0

    def collars(self, rule: MeshRule, radius: int) -> Bounds:
        """Each is listed as seen from each side of its middle tile, and so is its mirror image."""
        everything, lasting = range(len(rule.rule.patches)), lasting_prototiles(rule.rule)
        certain = self._within(rule, lasting, radius)
        return Bounds(certain, certain if len(lasting) == len(everything) else self._within(rule, everything, radius))

    def _within(self, rule: MeshRule, prototiles: Sequence[int], radius: int) -> Collars:
        trees: dict[int, int] = {}
        seen: set[_Collar] = set()
        patch = rule.tiles(np.array([corner_number(j, 0, reflected) for j in prototiles for reflected in (0, 1)]))
        middles = np.ones(len(patch.mesh.sizes), np.bool_)  # the tiles whose collars are new
        while middles.any():
            sizes = rule.sizes(patch)
            self._work += int(sizes.sum()) * (radius + 10)
            if self._work > MAX_WORK:
                raise OutOfWorkError
            patch, _ = rule.substitute(patch)
            sides = patch.mesh.sides_of(np.flatnonzero(np.repeat(middles, sizes)))
            ahead, behind = _trees(patch, sides, radius, trees)
            _, firsts = np.unique(ahead << _BITS | behind, return_index=True)
            found = dict(zip(zip(ahead[firsts].tolist(), behind[firsts].tolist(), strict=True), firsts, strict=True))
            fresh = np.array([first for collar, first in found.items() if collar not in seen], np.int64)
            seen.update(found)
            patch, middles = _around(patch, patch.mesh.faces(sides[fresh]), radius)
        return self._without_marks(rule, trees, seen)

    def _without_marks(self, rule: MeshRule, trees: dict[int, int], seen: set[_Collar]) -> Collars:
        """The collars that have no gap. A tree comes after its branches."""
        shapes = [self._bare.setdefault(angles, len(self._bare) + 2) for angles in rule.angles]
        bare = [_END, _GAP]
        for corner, right, left in map(_parts, trees):
            tree = shapes[corner], bare[right], bare[left]
            bare.append(_GAP if _GAP in tree else self._bare.setdefault(tree, len(self._bare) + 2))
        pairs = (((bare[ahead], bare[behind]), (ahead, behind)) for ahead, behind in seen)
        return Collars({collar: marked for collar, marked in pairs if _GAP not in collar}, list(trees))


def _parts(tree: int) -> tuple[int, int, int]:
    """The corner of its first tile, and the numbers of the trees beyond that tile's sides QR and RP."""
    return tree >> 2 * _BITS, (tree >> _BITS) % 2**_BITS, tree % 2**_BITS


def _trees(patch: CornerMesh, sides: Integers, radius: int, trees: dict[int, int]) -> tuple[Integers, Integers]:
    """Return for each side the numbers of the trees that start with its own tile, and with the tile behind it.

    Trees that are new get their numbers in `trees`.
    """
    mesh = patch.mesh
    right = mesh.twins[mesh.following(mesh.sides)]
    left = mesh.twins[mesh.following(mesh.sides, -1)]
    # Tables by side have one entry more than there are sides: the last, which NONE picks.
    entries = len(mesh.twins) + 1
    layers = [sides]  # the sides by which tiles are entered after 0, 1, 2, … steps
    for _ in range(radius):
        checkpoint()
        needed = np.zeros(entries, np.bool_)
        needed[right[layers[-1]]] = True
        needed[left[layers[-1]]] = True
        layers.append(np.flatnonzero(needed[:-1]))
    # From the outermost layer inwards, each round makes the trees one step deeper.
    numbers = np.full(entries, _END)
    for layer in reversed(layers):
        behind = numbers[mesh.twins[sides]]
        keys = patch.corners[layer] << 2 * _BITS | numbers[right[layer]] << _BITS | numbers[left[layer]]
        distinct, which = np.unique(keys, return_inverse=True)
        numbers[layer] = np.array([trees.setdefault(key, len(trees) + 2) for key in distinct.tolist()], np.int64)[which]
        numbers[NONE] = _GAP
    return numbers[sides], behind


def _around(patch: CornerMesh, tiles: Integers, radius: int) -> tuple[CornerMesh, NDArray[np.bool_]]:
    """Return the part of a patch that holds the collars of these tiles, and which of its tiles they are."""
    near = patch.mesh.collar(tiles, radius)
    return patch.only(near), np.isin(near, tiles, kind="table")
