"""Sketches: rules as people bring them, in floats. Points are complex numbers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..model import Rule

MAX_SKETCH_TILES = 20_000
MAX_SUPERTILES = 32
MAX_COORDINATE = 1e12


@dataclass(frozen=True, eq=False)
class Polygon:
    """A tile or an outline. `place` says where the file has it, and `name` what the file calls its prototile."""

    corners: tuple[complex, ...]
    place: str
    name: str | None = None

    @property
    def sides(self) -> list[tuple[complex, complex]]:
        """Each corner with the next."""
        return list(pairwise(self.corners + self.corners[:1]))

    @property
    def area(self) -> float:
        """Positive if the corners run anticlockwise."""
        first = self.corners[0]
        return sum(((a - first).conjugate() * (b - first)).imag for a, b in self.sides) / 2

    @property
    def centre(self) -> complex:
        """The mean of the corners."""
        return sum(self.corners) / len(self.corners)


@dataclass(frozen=True, eq=False)
class Supertile:
    """The tiles that should fill one enlarged prototile, and its outline and its name if the file gives them."""

    tiles: tuple[Polygon, ...]
    place: str
    outline: Polygon | None = None
    name: str | None = None


@dataclass(frozen=True, eq=False)
class Sketch:
    """The supertiles of a rule, all at one scale, with coordinates that were rounded to multiples of `step`."""

    supertiles: tuple[Supertile, ...]
    step: float = 0
    spare: tuple[Supertile, ...] = ()  # lone triangles of a drawing, which count only if some tile needs them
    rule: Rule | None = None  # the sound rule that the file shows
    is_ordered: bool = True  # whether the order of each tile's corners comes from the file

    @staticmethod
    def of(rule: Rule) -> "Sketch":
        """A rule in floats, with its outlines and the names of its prototiles."""
        supertiles = []
        for j, (prototile, patch) in enumerate(zip(rule.prototiles, rule.patches, strict=True)):
            rows = enumerate(zip(patch.array.xy.tolist(), patch.array.prototiles.tolist(), strict=True))
            tiles = tuple(Polygon(tuple(xy), f"tile {i} of patch {j}", str(name)) for i, (xy, name) in rows)
            outline = tuple(complex(vertex) * rule.factor.value for vertex in prototile.triangle.vertices)
            supertiles.append(Supertile(tiles, f"patch {j}", Polygon(outline, f"patch {j}"), str(j)))
        return Sketch(tuple(supertiles))


class SketchError(InputError):
    """A fault that a picture can show: the supertile, the tiles in it that are to blame, and perhaps an edge."""

    def __init__(
        self, message: str, supertile: Supertile, tiles: Sequence[Polygon] = (), edge: Sequence[complex] = ()
    ) -> None:
        super().__init__(message[0].upper() + message[1:])
        self.supertile, self.tiles, self.edge = supertile, tiles, edge


def polygon(corners: Sequence[complex], place: str, name: str | None = None) -> Polygon:
    """A polygon without repeated corners, such as the one that closes it, or corners that lie on a straight side."""
    if not all(abs(z.real) < MAX_COORDINATE and abs(z.imag) < MAX_COORDINATE for z in corners):
        raise InputError(f"The coordinates of {place} must be numbers between -10¹² and 10¹².")
    if not corners:
        raise InputError(f"There are no corners in {place}.")
    kept = list(corners)
    if len(kept) > 3:
        near = max(abs(z - kept[0]) for z in kept) / 500
        kept = [kept[0], *(b for a, b in pairwise(kept) if abs(b - a) > near)]
        if len(kept) > 3 and abs(kept[-1] - kept[0]) <= near:
            kept.pop()
    if len(kept) > 3:
        turns = (((b - a).conjugate() * (c - b), b) for a, b, c in _triples(kept))
        kept = [corner for turn, corner in turns if abs(turn.imag) > turn.real / 200] or kept
    return Polygon(tuple(kept), place, name)


def _triples(corners: list[complex]) -> Iterable[tuple[complex, complex, complex]]:
    return zip(corners[-1:] + corners[:-1], corners, corners[1:] + corners[:1], strict=True)


def rounding_step(points: Iterable[complex]) -> float:
    """The last decimal place that some points use, such as 0.0001, or 0 if they have more than nine."""
    numbers = np.array(list(points), complex).view(float).clip(-MAX_COORDINATE, MAX_COORDINATE)
    return next((10.0**-k for k in range(10) if (abs(numbers.round(k) - numbers) < 1e-11).all()), 0)


def check_tile_count(count: int) -> None:
    """Refuse a sketch with more tiles than the limit."""
    if count > MAX_SKETCH_TILES:
        raise InputError(f"The file has more than {MAX_SKETCH_TILES:,} tiles, which is the limit.")
