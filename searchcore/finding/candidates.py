"""The tiles and the letters of breakdowns that a rule within a window can use, and what they ask of each other."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from ..algebra import Factor
from ..model import EdgeKind, Patch, Pose, Rule, Side, Tile, TileSet, letters, pose, poses
from . import loops
from .loops import NONE, Array
from .windows import TooLarge, Window, pose_row, step_of


class Candidates:
    """The items, tiles first and then letters, and which of them are alive. A letter stands in for the outside.

    It lies on all the supertiles' sides of its kind at once, so that those have one breakdown.
    """

    def __init__(self, tiles: TileSet, factor: Factor, case: str, radius: float, most: int, seed: int = 0) -> None:
        """It raises `TooLarge` past `most` tiles. A seed shuffles the variables, and so what a solver tries first."""
        self.tiles, self.factor = tiles, factor
        self._poses = [poses(tiles, j, case) for j in range(len(tiles))]
        self._windows: list[Window] = []
        self._laid: list[Array] = []
        for j, own in enumerate(self._poses):
            window, rows = Window(tiles, factor, j, radius, most), np.array([pose_row(tiles, each) for each in own])
            self._windows.append(window)
            self._laid.append(
                loops.lay(window.starts, window.steps, window.heads, rows, 2 * tiles.n * len(tiles.kinds))
            )
            if sum(map(len, self._laid)) > most:
                raise TooLarge
        self._shifts = np.cumsum([0, *(2 * len(window.steps) for window in self._windows)]).tolist()
        self.count = sum(map(len, self._laid))
        self._firsts: list[list[int]] = []  # for each kind, the items that can begin its breakdown
        covered: list[list[int]] = []
        for kind in tiles.kinds:
            self._add_letters(kind, letters(tiles, case), covered)
        starts = np.cumsum([0, *map(len, covered)]) + 3 * self.count
        starts = np.concatenate([np.arange(0, 3 * self.count, 3), starts]).astype(np.int32)
        own_halves = [(laid[:, 2:] + shift).ravel() for laid, shift in zip(self._laid, self._shifts, strict=False)]
        halves = np.concatenate([*own_halves, *covered]).astype(np.int32)
        self.alive = loops.prune(starts, halves, self._shifts[-1])
        self._half_starts, self._by_half = loops.by_half(starts, halves, self.alive, self._shifts[-1])
        self._variables = loops.number(self._half_starts, self._by_half, self.alive)
        if seed:
            shuffled = np.random.default_rng(seed).permutation(self.variable_count).astype(np.int32) + 1
            self._variables = np.insert(shuffled, 0, 0)[self._variables]

    @property
    def is_empty(self) -> bool:
        """Whether some breakdown cannot even begin."""
        return not all(self.alive[items].any() for items in self._firsts)

    @property
    def variable_count(self) -> int:
        """The clauses have the variables from 1 to this."""
        return int(self._variables.max(initial=0))

    def clauses(self) -> Iterator[list[list[int]]]:
        """Each edge has one item on either side or none at all, and each breakdown has one first letter.

        Such tiles have the supertile's outline as their boundary, once. So they cover it once, without any overlap.
        The clauses come some thousands at a time, since as Python's lists they take ten times the room.
        """
        for items in self._firsts:
            first = [variable for variable in self._variables[items].tolist() if variable]
            yield [first, *([-one, -other] for one, other in combinations(first, 2))]
        starts, values = loops.edge_clauses(self._half_starts, self._variables[self._by_half])
        sizes = np.diff(starts)
        for size in np.flatnonzero(np.bincount(sizes)):
            own = starts[:-1][sizes == size]
            for some in range(0, len(own), 2**12):
                yield values[own[some : some + 2**12, None] + np.arange(size)].tolist()

    def symmetric_stars(self) -> Iterator[list[int]]:
        """The variables of the tiles of each vertex star with n-fold symmetry that is still possible."""
        numbers = np.concatenate([*(laid[:, 0] for laid in self._laid), np.full(len(self.alive) - self.count, NONE)])
        for window, own, shift in zip(self._windows, self._poses, self._shifts, strict=False):
            edges = window.starts, window.steps, window.heads
            for star in _symmetric_stars(self.tiles, own):
                places = loops.stars(*edges, shift, self._half_starts, self._by_half, numbers, np.array(star))
                yield from self._variables[places].tolist()

    def rule(self, model: Sequence[int]) -> Rule:
        """The tiles whose variables are true in a solver's model."""
        values = np.zeros(self.variable_count + 1, bool)
        values[[literal for literal in model if 0 < literal < len(values)]] = True
        chosen = np.split(values[self._variables[: self.count]], np.cumsum([len(laid) for laid in self._laid[:-1]]))
        patches = []
        for window, own, laid, taken in zip(self._windows, self._poses, self._laid, chosen, strict=True):
            placed = [_tile(own[number], window, vertex) for number, vertex in laid[taken, :2].tolist()]
            patches.append(Patch(self.tiles, tuple(placed)))
        return Rule(self.factor, tuple(patches))

    def _add_letters(self, kind: EdgeKind, signed: Sequence[int], covered: list[list[int]]) -> None:
        """Walk along all sides of one kind together, from the tails of their arrows."""
        sides = [(j, side) for j in range(len(self.tiles)) for side in pose(self.tiles, j).sides if side.kind == kind]
        corners = (self.factor.point * self.tiles[j].triangle.vertices[side.tail] for j, side in sides)
        start = tuple(self._windows[j].vertex(corner) for (j, _), corner in zip(sides, corners, strict=True))
        steps = {
            letter: [
                [step_of(self.tiles, self.tiles.kind(letter), side.direction + turn) for turn in (0, self.tiles.n)]
                for _, side in sides
            ]
            for letter in signed
        }
        self._firsts.append([])
        places = [start] if NONE not in start else []
        seen = set(places)
        for place in places:
            for letter, own in steps.items():
                moves = [
                    self._move(*each, vertex, letter, *two) for each, vertex, two in zip(sides, place, own, strict=True)
                ]
                halves, after = zip(*moves, strict=True)
                if NONE not in after:
                    self._firsts[-1] += [self.count + len(covered)] * (place == start)
                    covered.append(list(halves))
                    places += [after] * (after not in seen)
                    seen.add(after)

    def _move(self, j: int, side: Side, vertex: int, letter: int, onward: int, back: int) -> tuple[int, int]:
        """The outer half of a letter that begins at a vertex of a side, and the vertex at its end."""
        window = self._windows[j]
        if (edge := window.edge(vertex, onward)) == NONE:
            return NONE, NONE
        after = int(window.heads[edge])
        if letter < 0 and (edge := window.edge(after, back)) == NONE:
            return NONE, NONE
        return self._shifts[j] + 2 * edge + (side.left == (letter > 0)), after


def _tile(own: Pose, window: Window, vertex: int) -> Tile:
    v0 = window.point(vertex)
    return Tile(own.prototile, (v0, v0 + own.vertices[1], v0 + own.vertices[2]))


def _symmetric_stars(tiles: TileSet, own: Sequence[Pose]) -> Iterator[list[tuple[int, int, int, int]]]:
    """The stars that a turn by 2π/n keeps, as `loops.stars` takes them. Their corners have the angles 1 and 1, or 2."""
    n, numbers = tiles.n, {each[:3]: number for number, each in enumerate(own)}
    corners = [(each, i) for each in own for i, angle in enumerate(tiles[each.prototile].triangle.angles) if angle <= 2]

    def spokes(each: Pose, i: int) -> list[tuple[EdgeKind, bool, int]]:
        """The corner's two edges, anticlockwise: their kinds, whether they point outwards, and their directions."""
        pair = [each.sides[(i + 2) % 3], each.sides[(i + 1) % 3]][:: -1 if each.reflected else 1]
        return [(side.kind, side.tail == i, (side.direction + n * (side.tail != i)) % (2 * n)) for side in pair]

    def row(each: Pose, i: int, turn: int) -> tuple[int, int, int, int]:
        number = numbers[each.prototile, each.reflected, (each.rotation + turn) % (2 * n)]
        kind, tail, direction, left = own[number].sides[(i + 1) % 3]
        return (
            number,
            NONE if tail == i else step_of(tiles, kind, direction + n),
            step_of(tiles, kind, direction),
            not left,
        )

    sectors = [[corner] for corner in corners if spokes(*corner)[0][2] < 2]
    for sector in sectors:
        (kind, outwards, start), last = spokes(*sector[0])[0], spokes(*sector[-1])[1]
        if last == (kind, outwards, start + 2):
            yield [row(*corner, turn) for corner in sector for turn in range(0, 2 * n, 2)]
        elif last[2] == start + 1 and len(sector) == 1:
            sectors += [[*sector, corner] for corner in corners if spokes(*corner)[0] == last]
