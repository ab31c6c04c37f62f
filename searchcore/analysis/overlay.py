"""Whether some rule of a class has an n-fold star, without going through its rules.

All results of a supertile are laid over each other. A star of any rule is then among those of the overlay, so if none
of those leads to an n-fold star, no rule has one. docs/reference/analysis.md has the argument.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..model import CornerMesh, Patch, Rule, Star, TileMesh, TileSet, corner_number, corner_placements, tile_corners
from ..progress import ProgressCallback, ignore_progress
from ..search import BreakdownClass
from .closure import neighbourhoods
from .limits import MAX_TILES, Inapplicable, check_rule
from .subdivision import Subdivision
from .symmetry import returning_n_fold

_Corners = Mapping[int, set[int]]  # those that can lie at a vertex, by their first direction
_Fitting = frozenset[tuple[int, int]]  # corners, each with the parity of its direction in an n-fold star


class ClassSymmetry(NamedTuple):
    """Whether some rule has a tiling with n-fold symmetry, or None; and those seen to, with their stars."""

    answer: bool | None
    rules: list[tuple[Rule, Star]]


def class_symmetry(
    found: BreakdownClass, picks: Sequence[Sequence[int]], enough: int, report: ProgressCallback = ignore_progress
) -> ClassSymmetry:
    """Try different picks: the first `enough`, and more until one is symmetric, or the overlay shows that none is."""
    if _is_rigid(found.prototiles) and not any(_n_fold_stars(found.prototiles)):
        return ClassSymmetry(False, [])
    rules, is_whole = list[tuple[Rule, Star]](), len(picks) == found.rule_count
    results = [dict[int, Patch]() for _ in found.counts]
    for tried, pick in enumerate(picks):
        if rules and tried >= enough:
            break
        if not rules and tried == 1 and not is_whole and not may_be_symmetric(found, report):
            return ClassSymmetry(False, [])
        for j, position in enumerate(pick):
            if position not in results[j]:
                results[j][position] = found.results(j, report)[position]
        rule = Rule(found.factor, tuple(own[position] for own, position in zip(results, pick, strict=True)))
        try:
            check_rule("to analyse", rule, MAX_TILES)
            cut = Subdivision(rule, report)
            rules += [(rule, star) for star in [returning_n_fold(cut, neighbourhoods(cut, report).stars)] if star]
        except Inapplicable:
            is_whole = False
    return ClassSymmetry(True if rules else False if is_whole else None, rules)


def may_be_symmetric(found: BreakdownClass, report: ProgressCallback = ignore_progress) -> bool:
    """False only if no rule of the class has an n-fold star."""
    if not _is_rigid(found.prototiles):
        return True
    used = (found.results(j, report).tiles_in_use() for j in range(len(found.counts)))
    overlay = _Overlay(Rule(found.factor, tuple(Patch(found.prototiles, tuple(tiles)) for tiles in used)), report)
    return any(map(overlay.leads_to, _n_fold_stars(found.prototiles)))


def _is_rigid(prototiles: TileSet) -> bool:
    """Where a prototile has a symmetry, it depends on the rule which corners count as one."""
    return all(len(prototile.symmetries) == 1 for prototile in prototiles)


def _n_fold_stars(prototiles: TileSet) -> Iterator[_Fitting]:
    """Each repeats one corner of 2π/n, or two of π/n."""
    table = corner_placements(prototiles)

    def meet(first: int, second: int) -> bool:
        return table[first].edges[2] == prototiles.opposite(table[second].edges[0])

    sharp = [corner for corner, each in enumerate(table) if each.angles[0] == 1]
    yield from (frozenset({(c, 0)}) for c, each in enumerate(table) if each.angles[0] == 2 and meet(c, c))
    yield from (frozenset({(a, 0), (b, 1)}) for a in sharp for b in sharp if a <= b and meet(a, b) and meet(b, a))


class _Overlay:
    """The corners at each vertex of supertiles whose tiles overlap. No prototile may have a symmetry."""

    def __init__(self, rule: Rule, report: ProgressCallback) -> None:
        self.rule = rule
        self.n = rule.n
        self.angles = [placement.angles[0] for placement in corner_placements(rule.prototiles)]
        self._inner: list[_Corners] = []
        self._sides: dict[int, tuple[int, list[_Corners]]] = {}  # by corner: the direction of PQ, and its vertices
        for j, patch in enumerate(rule.patches):
            mesh = TileMesh(patch.array)
            for reflected in (0, 1):
                report()
                self._read(mesh, corner_number(j, 0, reflected))

    def leads_to(self, star: _Fitting) -> bool:
        """Whether a star can be born from which this one grows, after any number of substitutions."""
        seen = set()
        while star and star not in seen:
            if self._is_born(star):
                return True
            seen.add(star)
            star = frozenset(
                (corner, parity)
                for corner, (direction, vertices) in self._sides.items()
                for parity in self._parities(vertices[0], direction, self.angles[corner], star)
            )
        return False

    def _is_born(self, fitting: _Fitting) -> bool:
        """Whether these corners close round a vertex inside a supertile, or on an edge between two."""
        if any(self._parities(at, start, 2 * self.n, fitting) for at in self._inner for start in at):
            return True
        tiles, halves = self.rule.prototiles, set()
        for corner, (direction, vertices) in self._sides.items():
            edge = corner_placements(tiles)[corner].edges[0]
            for i in range(1, len(vertices)):
                halves |= {(edge, i, len(vertices), p) for p in self._parities(vertices[i], direction, self.n, fitting)}
        return any((tiles.opposite(edge), size - i, size, (p + self.n) % 2) in halves for edge, i, size, p in halves)

    def _parities(self, at: _Corners, start: int, angle: int, fitting: _Fitting) -> list[int]:
        """The parities of the first direction with which fitting corners fill an angle at a vertex."""
        found = []
        for parity in (0, 1):
            reached = {0}
            for turn in range(angle):
                corners: Iterable[int] = at.get((start + turn) % (2 * self.n), ()) if turn in reached else ()
                reached.update(turn + self.angles[c] for c in corners if (c, (parity + turn) % 2) in fitting)
            found += [parity] * (angle in reached)
        return found

    def _read(self, mesh: TileMesh, top: int) -> None:
        """Enter the vertices of a supertile, or of its mirror image. `top` is the corner at its V0."""
        reflected = top % 2
        vertices: defaultdict[int, defaultdict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        tips = {}
        for vertex, direction, corner, tip in self._sides_of_tiles(mesh, reflected):
            vertices[vertex][direction].add(corner)
            tips[vertex, direction] = tip  # Along the boundary, all results agree on that.

        # Go round the boundary from V0, which is the point 0. The vertices that are then left lie inside.
        vertex = int(mesh.vertices.any(axis=1).argmin())
        base = -self.angles[top] % (2 * self.n) if reflected else 0
        directions = corner_placements(self.rule.prototiles)[top].directions(base)
        for corner, direction in zip(tile_corners(self.rule.prototiles)[top], directions, strict=True):
            along: list[_Corners] = []
            while (vertex, direction) in tips and vertex in vertices:
                along.append(vertices.pop(vertex))
                vertex = tips[vertex, direction]
            self._sides[corner] = direction, along
        if not reflected:
            self._inner += vertices.values()

    def _sides_of_tiles(self, mesh: TileMesh, reflected: int) -> Iterator[tuple[int, int, int, int]]:
        """Return the tail, direction, corner and tip of each side, or of each in the mirror image in the real axis."""
        corners = CornerMesh.of(mesh).corners
        directions = mesh.directions(mesh.sides)
        tips = mesh.tips
        if reflected:
            # A mirrored corner has the other of its two edges as its side PQ.
            directions = -(directions + np.array(self.angles)[corners]) % (2 * self.n)
            tips = mesh.tails[mesh.following(mesh.sides, -1)]
            corners = corners ^ 1
        return zip(mesh.tails.tolist(), directions.tolist(), corners.tolist(), tips.tolist(), strict=True)
