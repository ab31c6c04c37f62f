"""The first homology of the dual complex, and the rule's action on it.

Up to translation, the complex has a point for each tile, a line for each edge and a disc for each star. So a loop
goes from tile to tile, and its image is any loop that runs through their supertiles in the same order.
"""

from collections.abc import Iterator
from itertools import chain, pairwise

from flint import fmpz_mat

from ..model import Fan
from ..progress import ProgressCallback, ignore_progress
from .closure import Neighbourhoods
from .components import Orbit
from .groups import Presentation, Terms
from .subdivision import Subdivision, Wedge

Step = tuple[Wedge, Wedge]  # over an edge, by the sides of the tile that it leaves and of the one that it enters
Path = list[Step]


def first_homology(
    cut: Subdivision, orbit: Orbit, found: Neighbourhoods, report: ProgressCallback = ignore_progress
) -> tuple[fmpz_mat, fmpz_mat]:
    """The relations and the action, for all the components of the orbit together."""
    n = cut.n
    lines = [((c, d), (other, d + n)) for c, other in found.edges for d in range(n) if (c, d) in orbit.wedges]
    signed = {line: (i, 1) for i, line in enumerate(lines)} | {line[::-1]: (i, -1) for i, line in enumerate(lines)}

    def terms(path: Path) -> Terms:
        return [signed[step] for step in path]

    routes = _forest(cut, list(signed))
    # Shrinking the forest to points makes each other line a loop.
    forest = (route[-1:] for route in routes.values())
    discs = (
        _round(cut, star + star[:1], direction)
        for star in found.stars
        for direction in range(2 * n)
        if (star[0], direction) in orbit.wedges
    )
    group = Presentation(len(lines), map(terms, chain(forest, discs)), report)
    images = []
    for line in (lines[generator] for generator in group.generators):
        report()
        loop = [*routes[cut.tile(line[0])], line, *_back(routes[cut.tile(line[1])])]
        images.append(group.coordinates(terms([small for step in loop for small in _image(cut, step)])))
    return group.relations, fmpz_mat(images)


def _forest(cut: Subdivision, steps: list[Step]) -> dict[Wedge, Path]:
    """A way to each tile from the first of its component."""
    leaving: dict[Wedge, Path] = {}
    for step in steps:
        leaving.setdefault(cut.tile(step[0]), []).append(step)
    routes: dict[Wedge, Path] = {}
    for root in leaving:
        if root not in routes:
            routes[root], queue = [], [root]
            for tile in queue:
                for step in leaving[tile]:
                    if (neighbour := cut.tile(step[1])) not in routes:
                        routes[neighbour] = [*routes[tile], step]
                        queue.append(neighbour)
    return routes


def _image(cut: Subdivision, step: Step) -> Path:
    """From the first tile of one supertile to that of the next."""
    (left, direction), (right, opposite) = step
    over = (cut.side(left)[0], direction), (cut.side(right)[-1], opposite)
    return [*_to_side(cut, step[0]), over, *_back([*_to_side(cut, step[1]), *_along(cut, step[1])])]


def _to_side(cut: Subdivision, side: Wedge) -> Iterator[Step]:
    """Round the inside of a supertile, from its first tile to the first on this side."""
    wedge = cut.tile(side)
    while wedge != side:
        yield from _along(cut, wedge)
        wedge = cut.following(wedge)
        yield from _back(_round(cut, cut.fans[wedge[0]][0], wedge[1]))


def _along(cut: Subdivision, side: Wedge) -> Path:
    """From the first tile on a supertile's side to the last."""
    return [step for fan in cut.fans[side[0]][1:] for step in _back(_round(cut, fan, side[1]))]


def _round(cut: Subdivision, fan: Fan, direction: int) -> Path:
    """From the first tile of a fan to the last."""
    return [(cut.wedges(wedge)[2], after) for wedge, after in pairwise(cut.spread(fan, direction))]


def _back(path: Path) -> Path:
    return [(entered, left) for left, entered in reversed(path)]
