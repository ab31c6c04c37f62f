"""The minimal components of a primitive rule's tilings.

A tile and its images under the 4n isometries are different tiles here. They fall into sets that never meet in one
tiling, and the rule permutes these sets. The isometries do so transitively, so one component stands for all.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..model import Rule
from ..progress import ProgressCallback, ignore_progress
from .subdivision import Subdivision, Wedge


@dataclass(frozen=True)
class Orbit:
    """The component that has prototile 0 as it lies, and the others to which the rule takes it."""

    power: int  # their number, and so the least power of the rule that keeps each
    wedges: frozenset[Wedge]  # those of them all
    first: frozenset[Wedge]  # those of the first
    has_mirror: bool  # whether a component holds the mirror images of its tilings

    @property
    def rotation_order(self) -> int:
        """The number of rotations that keep a component: one for each direction of the corner 0."""
        return sum(corner == 0 for corner, _ in self.first)


def is_primitive(rule: Rule) -> bool:
    """Whether at some level each supertile holds each prototile. Wielandt: if so, then by level size²."""
    holds = np.array(rule.tile_counts) > 0
    for _ in range((len(holds) ** 2).bit_length()):
        holds = holds @ holds
    return bool(holds.all())


def orbit(cut: Subdivision, report: ProgressCallback = ignore_progress) -> Orbit:
    """The rule must be primitive. The power is the period of the graph from tiles to their children."""
    queue, levels, power = [(0, 0)], {(0, 0): 0}, 0
    for tile in queue:
        report()
        for child in cut.children(tile):
            if child not in levels:
                levels[child] = levels[tile] + 1
                queue.append(child)
            power = math.gcd(power, levels[tile] + 1 - levels[child])
    wedges = {wedge: level for tile, level in levels.items() for wedge in cut.wedges(tile)}
    first = frozenset(wedge for wedge, level in wedges.items() if level % power == 0)
    return Orbit(power, frozenset(wedges), first, any(corner == cut.least[1] for corner, _ in first))
