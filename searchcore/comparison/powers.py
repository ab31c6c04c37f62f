"""The proof that two rules give the same tilings: powers of them cut the same bare triangles alike, for ever.

A triangle is seen from each of its six corners. These start in groups by their angles, and a group is split until its
members have the same dissection, with tiles of the same groups. That needs no names for the kinds or the prototiles.
"""

import math
from collections.abc import Hashable, Iterable, Iterator
from itertools import count, takewhile

import numpy as np

from ..model import Integers, Rule
from .meshes import MeshRule

MAX_POWER_TILES = 50_000  # in all the supertiles of a power, unless one of the rules has more itself

_Dissection = tuple[bytes, Integers]  # the steps that reach each tile, and the corner at which they do


def common_powers(first: Rule, second: Rule) -> list[tuple[int, int]]:
    """The pairs of powers that have one factor, give the tilings of their rules, and are within the limit."""
    most = max(MAX_POWER_TILES, *(np.sum(rule.tile_counts) for rule in (first, second)))
    ours, theirs = (list(_powers(rule, most)) for rule in (first, second))
    ratio = math.log(first.factor.value, second.factor.value)
    return [(a, b) for a in ours for b in theirs if math.isclose(a * ratio, b)]


def powers_agree(first: MeshRule, a: int, second: MeshRule, b: int) -> bool:
    """Whether each prototile of either power has the same bare supertiles as one of the other, at every level."""
    shift = len(first.angles)
    cuts = [*_dissections(first, a), *((steps, corners + shift) for steps, corners in _dissections(second, b))]
    groups = _numbered(first.angles + second.angles)
    while True:
        finer = _numbered((groups[c], steps, groups[corners].tobytes()) for c, (steps, corners) in enumerate(cuts))
        if finer.max() == groups.max():
            return set(groups[:shift]) == set(groups[shift:])
        groups = finer


def _powers(rule: Rule, most: int) -> Iterable[int]:
    """A prototile that lies in no supertile may have patches that a power skips, so such a rule has only itself."""
    matrix = np.array(rule.tile_counts)
    if not matrix.any(axis=1).all():
        return [1]
    return takewhile(lambda k: np.linalg.matrix_power(matrix, k).sum() <= most, count(1))


def _dissections(rule: MeshRule, power: int) -> Iterator[_Dissection]:
    """Yield the supertile of each corner, breadth first from that corner."""
    for corner in range(len(rule.angles)):
        patch = rule.tiles(np.array([corner]))
        start = 0
        for _ in range(power):
            patch, firsts = rule.substitute(patch)
            start = int(firsts[start])
        walk = patch.mesh.walk(start)
        steps = 2 * walk.parents + walk.ways  # A triangle has two ways out.
        yield steps.astype(np.int32).tobytes(), patch.corners[walk.entries]


def _numbered(keys: Iterable[Hashable]) -> Integers:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])
