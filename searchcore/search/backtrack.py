"""The paper's search, written to be read beside its section 3. It shares no search code with `regions`.

Tiles are placed one at a time against the last open edge, every result is listed, and the breakdowns are
joined afterwards. One thing differs: the paper's program settles the prototiles' arrows as it goes, while we
search each marking in turn.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple, TypeVar

from ..algebra import Factor, origin
from ..model import Patch, Tile, TileSet, Word, by_area, lengths_in_use, shapes, tile_counts, write_word
from ..progress import ProgressCallback, ignore_progress
from .distances import side_spellings
from .limits import DEFAULT_MEMORY
from .plane import Outline, Plane
from .problem import Problem
from .units import Instruction, Outcome, Subtotal, SupertileCount, Unit, Watch

STRIDE = 500  # tiles placed between two reports to the watch

T = TypeVar("T")


class Edge(NamedTuple):
    """A directed edge between numbered points."""

    start: int
    end: int
    direction: int
    kind: int  # its number
    forward: bool | None  # whether its arrow points from start to end; None if it is plain, or a starter


class Placed(NamedTuple):
    """A tile inside the supertile, with its edges anticlockwise from the one that it was placed against."""

    tile: Tile
    outline: Outline
    edges: tuple[Edge, ...]
    outsides: tuple[Edge | None, ...]  # the same from the other side; None on the supertile's boundary


class Backtrack:
    """The search of one triple (P, λ, t0)."""

    def __init__(
        self, prototiles: TileSet, factor: Factor, supertile: int, plane: Plane, placed: Callable[[], None]
    ) -> None:
        self.prototiles, self.factor, self.supertile, self.plane = prototiles, factor, supertile, plane
        self.n, self.placed = factor.n, placed
        self.triangle = prototiles[supertile].triangle
        self.outline = tuple(plane.number(factor.point * v) for v in self.triangle.vertices)
        columns = tile_counts(shapes(prototiles), factor)
        column = columns[supertile] if columns else None
        # Dependent areas give no multiplicities, and only the room in the supertile limits the tiles.
        self.multiplicities = [float(count) for count in column] if column else [inf] * len(prototiles)
        self.patch: list[Placed] = []
        self.branch: Sequence[int] = ()  # the alternatives that lead to the part of the tree that is wanted
        self.killed = False  # the paper's kill switch
        self.unexplored: list[tuple[float, tuple[int, ...]]] = []  # what it has left, with their shares
        self.against = lru_cache(maxsize=plane.capacity // 16)(lambda edge: tuple(self.placements(edge)))

    def results(self) -> Iterator[list[Placed]]:
        """Every result, as the stack of its tiles, which changes when the next is asked for."""
        side = side_spellings(self.prototiles.triangles, self.factor, self.triangle.sides[2])
        lengths = lengths_in_use(self.prototiles.triangles)
        starters = [kind for kind in self.prototiles.kinds if any(each[lengths.index(kind.length)] for each in side)]
        for kind, path, share in self.alternatives(starters, (), 1):
            start, end = self.plane.number(origin(self.n)), self.plane.number(kind.length.point)
            yield from self.solve([Edge(start, end, 0, kind.number, None)], path, share)

    def solve(self, open_edges: list[Edge], path: tuple[int, ...], share: float) -> Iterator[list[Placed]]:
        """The paper's Algorithm 1. With no open edge left the supertile is full, so no multiplicity is left."""
        if not open_edges:
            yield self.patch
            return
        fitting = [
            (new, after)
            for new in self.against(open_edges[-1])
            if self.multiplicities[new.tile.prototile] > 0 and (after := self.compatible(new, open_edges)) is not None
        ]
        for (new, after), longer, own in self.alternatives(fitting, path, share):
            if len(longer) >= len(self.branch):
                self.placed()
            self.patch.append(new)
            self.multiplicities[new.tile.prototile] -= 1
            yield from self.solve(after, longer, own)
            self.multiplicities[new.tile.prototile] += 1
            self.patch.pop()

    def alternatives(
        self, options: Sequence[T], path: tuple[int, ...], share: float
    ) -> Iterator[tuple[T, tuple[int, ...], float]]:
        """The options to try here, each with its path and share. Once killed, it notes them for others instead."""
        if len(path) < len(self.branch):
            yield options[self.branch[len(path)]], (*path, self.branch[len(path)]), share
            return
        for number, option in enumerate(options):
            if self.killed:
                self.unexplored.append((share / len(options), (*path, number)))
            else:
                yield option, (*path, number), share / len(options)

    def placements(self, edge: Edge) -> Iterator[Placed]:
        """The triples (t, flip, second) on an open edge that match its arrow and stay inside the supertile."""
        seen = set()
        for index, prototile in enumerate(self.prototiles):
            # The paper's `second` tells two sides of this kind apart; an equilateral tile has a third.
            for side in (side for side in range(3) if prototile.edges[side].number == edge.kind):
                for flip in (False, True):
                    new = self.place(index, flip, side, edge)
                    if new and edge.forward in (None, new.edges[0].forward) and (index, new.edges) not in seen:
                        seen.add((index, new.edges))
                        yield new

    def place(self, index: int, flip: bool, side: int, edge: Edge) -> Placed | None:
        """Walk anticlockwise round a prototile, or its mirror image, starting with `side` on the edge."""
        prototile = self.prototiles[index]
        triangle, arrows = prototile.triangle, prototile.arrows or "..."
        sense = -1 if flip else 1
        here, direction = edge.start, edge.direction
        edges, vertices = [], {}
        for walked in (side, (side + sense) % 3, (side + 2 * sense) % 3):
            kind = prototile.edges[walked]
            there = self.plane.number(self.plane.points[here] + kind.length.along(direction))
            edges.append(
                Edge(here, there, direction, kind.number, None if kind.plain else (arrows[walked] == "+") != flip)
            )
            vertex = (walked + 2 * sense) % 3
            vertices[vertex] = self.plane.points[there]
            here, direction = there, (direction + self.n - triangle.angles[vertex]) % (2 * self.n)
        if not all(self.plane.contains(self.outline, edge.start) for edge in edges):
            return None
        outline = tuple(edge.start for edge in edges)
        tile = Tile(index, (vertices[0], vertices[1], vertices[2]))
        return Placed(tile, outline, tuple(edges), tuple(map(self.outside, edges)))

    def outside(self, edge: Edge) -> Edge | None:
        """An edge as the next tile will have it, or None if it lies on the supertile's boundary."""
        if self.plane.side_under(self.outline, edge.start, edge.end) is not None:
            return None
        backward = None if edge.forward is None else not edge.forward
        return Edge(edge.end, edge.start, (edge.direction + self.n) % (2 * self.n), edge.kind, backward)

    def compatible(self, new: Placed, open_edges: list[Edge]) -> list[Edge] | None:
        """The open edges after a tile, if it meets the patch edge to edge and with matching marks."""
        meet = self.plane.meet_properly
        for old in reversed(self.patch):
            if not meet(new.outline, old.outline):
                return None
        after = open_edges[:-1]
        for edge, outside in zip(new.edges[1:], new.outsides[1:], strict=True):
            shared = next((other for other in after if other.start == edge.start and other.end == edge.end), None)
            if shared:
                if shared != edge:
                    return None
                after.remove(shared)
            elif outside:
                after.append(outside)
        return after

    def breakdowns(self, result: list[Placed]) -> tuple[Word, ...]:
        """The words on sides 0, 1 and 2."""
        along: list[list[Edge]] = [[], [], []]
        for placed in result:
            for edge, outside in zip(placed.edges, placed.outsides, strict=True):
                if outside is None:
                    along[self.plane.side_under(self.outline, edge.start, edge.end) or 0].append(edge)
        words = []
        for side, (edges, arrow) in enumerate(zip(along, self.prototiles[self.supertile].arrows or "", strict=True)):
            corner, by_start = self.outline[(side + 1) % 3], {edge.start: edge for edge in edges}
            word = []
            while corner in by_start:
                edge = by_start[corner]
                word.append(edge.kind if edge.forward in (None, arrow != "-") else -edge.kind)
                corner = edge.end
            words.append(tuple(reversed(word) if arrow == "-" else word))
        return tuple(words)


class Backtracker:
    """Runs work units by the paper's method, with caches of at most `memory` bytes."""

    def __init__(self, memory: int = DEFAULT_MEMORY) -> None:
        self.memory = memory
        self.tiles_placed = 0
        self.report: ProgressCallback = ignore_progress

    def search(self, prototiles: TileSet, factor: Factor, supertile: int, plane: Plane | None = None) -> Backtrack:
        """The search of one supertile, which reports to this searcher."""
        return Backtrack(prototiles, factor, supertile, plane or Plane(self.memory), self.placed)

    def results(self, prototiles: TileSet, factor: Factor, supertile: int) -> Iterator[Patch]:
        """Every result of one supertile, partial ones included."""
        for result in self.search(prototiles, factor, supertile).results():
            yield Patch(prototiles, tuple(placed.tile for placed in result))

    def placed(self) -> None:
        """Count a tile, and report now and then."""
        self.tiles_placed += 1
        if self.tiles_placed % STRIDE == 0:
            self.report()

    def run(self, problem: Problem, units: Sequence[Unit], watch: Watch) -> Outcome:
        """Work through units until they are done or the watch says to stop.

        A search for classes begins with the smallest supertile, and `gather` asks for the others in turn.
        """
        outcome, plane, self.tiles_placed = Outcome(), Plane(self.memory), 0

        def report() -> None:
            search.killed |= watch(self.tiles_placed) is not Instruction.GO_ON

        self.report = report
        for i, unit in enumerate(units):
            choice = TileSet.of(problem.triangles, unit.arrows)
            j = by_area(problem.triangles)[0] if unit.supertile is None else unit.supertile
            search = self.search(choice, problem.factor, j, plane)
            search.branch = unit.branch
            found = Counter(search.breakdowns(result) if problem.wants_classes else () for result in search.results())
            if problem.wants_classes or unit.branch or search.unexplored:
                outcome.subtotals += [
                    Subtotal(unit.arrows, j, ".".join(map(write_word, words)), results)
                    for words, results in (found or {(): 0}).items()
                    if not problem.wants_classes or _agree(choice, j, words)
                ]
            else:
                outcome.tallies.append(SupertileCount(choice, j, found.total()))
            outcome.remaining += [unit._replace(share=s * unit.share, branch=path) for s, path in search.unexplored]
            if watch(self.tiles_placed) is not Instruction.GO_ON or outcome.remaining:
                outcome.remaining += units[i + 1 :]
                break
        outcome.regions = self.tiles_placed
        return outcome


def _agree(tiles: TileSet, j: int, words: Sequence[Word]) -> bool:
    """Whether there are words, the sides of one kind have the same, and a plain one reads the same from both ends."""
    sides = set(zip(tiles[j].edges, words, strict=False))
    return len(sides) == len(set(tiles[j].edges)) and all(
        word == tiles.reverse(word) for kind, word in sides if kind.plain
    )
