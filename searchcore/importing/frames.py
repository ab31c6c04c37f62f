"""A sketch made exact, but still without marks, and the choices that would make a substitution of it.

A choice lays one supertile on a tile, shrunk, and says which corner goes where. A tile of a scalene shape with one
supertile has one choice, an isosceles one two, and an equilateral one six.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..algebra import Factor, Length, Point, origin
from ..model import Relabelling, Triangle, relabellings
from .angles import fit_angles
from .dissections import Dissection, Edge
from .shapes import match_shapes
from .sizes import exact_sizes
from .sketches import Sketch

Side = tuple[int, int, int]  # of a supertile, from one of its corners to another


class Choice(NamedTuple):
    """A supertile, and those of its corners that go to a tile's corners 0, 1 and 2."""

    supertile: int
    corners: Relabelling

    def side(self, edge: Edge) -> Side:
        """The side of the supertile that lies on an edge of the tile."""
        return self.supertile, self.corners[edge.start], self.corners[edge.end]

    def seen(self, order: Sequence[int]) -> "Choice":
        """The same choice, for the tile's corners in another order."""
        return Choice(self.supertile, tuple(self.corners[i] for i in order))


Choices = Sequence[Sequence[Choice]]  # one for each tile of each supertile


class Frame:
    """The supertiles of a sketch: their dissections, their exact `prototiles`, and the triangles of their `tiles`."""

    def __init__(self, sketch: Sketch) -> None:
        fit = fit_angles(sketch)
        cuttings, rough_factor = match_shapes(sketch, fit)
        triangles, factor = exact_sizes(cuttings, fit, rough_factor)
        self.factor: Factor = factor
        self.dissections: list[Dissection] = [each.dissection for each in cuttings]
        self.prototiles: list[Triangle] = [triangles[each.shape] for each in cuttings]
        self.tiles: list[list[Triangle]] = [[triangles[shape] for shape in each.tiles] for each in cuttings]

    @cached_property
    def all_choices(self) -> list[Choice]:
        """Each supertile under each symmetry of its triangle."""
        return [Choice(j, order) for j, triangle in enumerate(self.prototiles) for order in relabellings(triangle)]

    @cached_property
    def options(self) -> list[list[list[Choice]]]:
        """The choices for each tile. Names in the file tell congruent prototiles apart."""
        names = self._supertile_names()
        found: dict[tuple[Triangle, str | None], list[Choice]] = {}
        for triangle, name in {pair for row in self._named_tiles() for pair in row}:
            fitting = [each for each in self.all_choices if self.prototiles[each.supertile] == triangle]
            found[triangle, name] = [each for each in fitting if name and names[each.supertile] == name] or fitting
        return [[found[pair] for pair in row] for row in self._named_tiles()]

    @cached_property
    def is_named(self) -> bool:
        """Whether no tile is left with a choice between two supertiles."""
        return all(options[0].supertile == options[-1].supertile for row in self.options for options in row)

    def _named_tiles(self) -> Iterator[Iterator[tuple[Triangle, str | None]]]:
        for row, each in zip(self.tiles, self.dissections, strict=True):
            yield zip(row, (tile.name for tile in each.supertile.tiles), strict=True)

    def _supertile_names(self) -> Sequence[str | None]:
        """Their own names, or their positions from 0 or from 1, if those suit the names of all the tiles."""
        own = [each.supertile.name for each in self.dissections]
        used = {(triangle, name) for row in self._named_tiles() for triangle, name in row if name}
        positions: list[list[str | None]] = [[str(j + first) for j in range(len(own))] for first in (0, 1)]
        for names in (own, *positions):
            if used <= set(zip(self.prototiles, names, strict=True)):
                return names
        return [None] * len(own)

    @cached_property
    def rims(self) -> dict[Side, list[Edge]]:
        """The edges along each side of each supertile."""
        return {
            (j, *ends): each.sides[ends]
            for j, each in enumerate(self.dissections)
            for ends in permutations(range(3), 2)
        }

    def lengths(self, side: Side) -> tuple[Length, ...]:
        """The lengths of the edges along a side."""
        return tuple(self.tiles[side[0]][edge.tile].sides[edge.apex] for edge in self.rims[side])

    @cached_property
    def _walks(self) -> dict[Choice, list[tuple[Edge, int, int]]]:
        return {choice: list(self.dissections[choice.supertile].walk(choice.corners)) for choice in self.all_choices}

    @cached_property
    def patterns(self) -> dict[Choice, bytes]:
        """For each choice, bytes that are equal just if it cuts a tile of the same angles in the same way."""
        patterns = {}
        for choice, walk in self._walks.items():
            angles = self.dissections[choice.supertile].tile_angles
            steps = [(angles[edge.tile][edge.start], angles[edge.tile][edge.end], *way) for edge, *way in walk]
            patterns[choice] = np.array(steps, np.int32).tobytes()
        return patterns

    @cached_property
    def places(self) -> dict[Choice, list[tuple[int, list[int]]]]:
        """The tiles and their corners, in orders that correspond between two choices with one pattern."""
        places = {}
        for choice, walk in self._walks.items():
            angles = self.dissections[choice.supertile].tile_angles
            places[choice] = [
                (edge.tile, sorted((edge.start, edge.end, edge.apex), key=angles[edge.tile].__getitem__))
                for edge, _, _ in walk
            ]
        return places

    @cached_property
    def vertices(self) -> list[list[list[Point]]]:
        """The exact corners of each tile of each supertile, found by walking along edges from its corner 0."""
        return [self._walked(j) for j in range(len(self.tiles))]

    def _walked(self, j: int) -> list[list[Point]]:
        n, found = self.factor.n, [[origin(self.factor.n)] * 3 for _ in self.tiles[j]]
        exits: list[tuple[tuple[Point, int], tuple[Point, int]]] = []
        for edge, before, way in self._walks[Choice(j, (0, 1, 2))]:
            start, direction = exits[before][way] if exits else (origin(n), 0)
            triangle, corners = self.tiles[j][edge.tile], found[edge.tile]
            rising = direction + triangle.angles[edge.start]
            corners[edge.start] = start
            corners[edge.end] = start + triangle.sides[edge.apex].along(direction)
            corners[edge.apex] = start + triangle.sides[edge.end].along(rising)
            exits.append(((corners[edge.apex], direction - triangle.angles[edge.end]), (start, rising)))
        return found

    def alike(self, choices: Choices, apart: bool = False) -> tuple[dict[Choice, int], Hashable]:
        """A number for each choice, which two share just if a tile inflates alike under both, for ever.

        Also a key, which two substitutions share just if they are the same, however their sketches were laid out.
        With `apart`, two prototiles are never alike: they differ at least in colour.
        """
        inside = {
            choice: [choices[choice.supertile][tile].seen(order) for tile, order in places]
            for choice, places in self.places.items()
        }
        groups = _numbered({choice: (choice.supertile * apart, pattern) for choice, pattern in self.patterns.items()})
        while groups != (
            groups := _numbered({each: (groups[each], *map(groups.get, row)) for each, row in inside.items()})
        ):
            pass
        first = {group: choice for choice, group in reversed(groups.items())}
        parts = {group: _numbered_row([groups[each] for each in inside[choice]]) for group, choice in first.items()}

        def spelt(start: int) -> Hashable:
            """All that grows from one choice, with choices and supertiles numbered as they first appear."""
            met, rows = [start], []
            for group in met:  # which grows meanwhile
                distinct, row = parts[group]
                met += [each for each in distinct if each not in met]
                rows.append((self.patterns[first[group]], row, tuple(map(met.index, distinct))))
            return tuple(rows), _numbered_row([first[group].supertile for group in met])[1]

        return groups, frozenset(map(spelt, first))


def _numbered(values: Mapping[Choice, Hashable]) -> dict[Choice, int]:
    numbers: dict[Hashable, int] = {}
    return {key: numbers.setdefault(value, len(numbers)) for key, value in values.items()}


def _numbered_row(row: Sequence[int]) -> tuple[list[int], bytes]:
    """The different entries, and the row with each replaced by its position among those."""
    distinct = list(dict.fromkeys(row))
    return distinct, bytes(map(distinct.index, row))
