"""What a drawing shows, whatever its format: paths with straight sides, with y upwards."""

from typing import NamedTuple

from ...errors import InputError, quote
from ...importing import MAX_COORDINATE, MAX_SKETCH_TILES, Polygon, polygon

MAX_POLYGONS = 4 * MAX_SKETCH_TILES  # Outlines and arrowheads count too.
MAX_CORNERS = 500_000  # in TikZ, and in a drawing that is compared with its rule


class Path(NamedTuple):
    """The corners of a polygon if it is `closed`, or else of a line."""

    corners: list[complex]
    closed: bool
    fill: str | None = None  # or whatever else tells the tiles of one prototile
    id: str | None = None


class Drawing(NamedTuple):
    """The paths of a file, and the multiples of which its coordinates were rounded to."""

    paths: list[Path]
    step: float

    def polygons(self) -> list[Polygon]:
        """The closed paths, each named by its fill, and with its number for messages."""
        found = []
        for number, path in enumerate((path for path in self.paths if path.closed), 1):
            known_as = f", with the id {quote(path.id)}" if path.id else ""
            place = f"tile {number} of the drawing (counting all polygons from 1{known_as})"
            found.append(polygon(path.corners, place, path.fill))
        return found


def drawing(paths: list[Path], step: float) -> Drawing:
    """A drawing within the limits on its size. Single points are left out."""
    paths = [path for path in paths if len(path.corners) > 1]
    if sum(path.closed for path in paths) > MAX_POLYGONS:
        raise InputError(f"The drawing is too large: the limit is {MAX_POLYGONS:,} polygons.")
    if not all(abs(z.real) < MAX_COORDINATE and abs(z.imag) < MAX_COORDINATE for p in paths for z in p.corners):
        raise InputError("The coordinates of a drawing must be numbers between -10¹² and 10¹².")
    return Drawing(paths, step)


def is_polygon(corners: list[complex], closed: bool) -> bool:
    """Whether a run of lines has an inside: it was closed or filled, or it ends where it began."""
    return len(corners) > 2 and (closed or abs(corners[-1] - corners[0]) < abs(corners[1] - corners[0]) / 100)


def is_straight(start: complex, handles: list[complex], end: complex) -> bool:
    """Whether a curve's handles lie on its chord. Editors leave such curves where there were lines."""
    chord = end - start
    slack = (chord * chord.conjugate()).real / 200
    return all(abs(((handle - start) * chord.conjugate()).imag) <= slack for handle in handles)
