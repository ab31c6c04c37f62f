"""How many tilings each power of a rule fixes.

In a fixed tiling, 0 lies inside a tile, inside an edge or at a vertex, and that tile, edge or star comes back in its
own image and determines the tiling. The trace of the matrix on tiles counts the first kind, but also the fixed points
on a tile's sides and corners; the trace on edges counts the second, but also those at an edge's ends. So the number is

    tiles - sides + corners + edges - ends + stars,

where each word is the trace of the power on those things, up to translation.
"""

import math
from collections import Counter

from ..progress import ProgressCallback, ignore_progress
from .closure import Neighbourhoods
from .components import Orbit
from .polynomials import Eigenvalues, of_function, of_substitution, repeated
from .subdivision import Subdivision, Wedge
from .symmetry import returning_stars


def fixed_points(
    cut: Subdivision, orbit: Orbit, found: Neighbourhoods, report: ProgressCallback = ignore_progress
) -> Eigenvalues:
    """Numbers with signed multiplicities, whose kth powers add up to the count for the kth return to a component."""
    n, power = cut.n, orbit.power
    total: Eigenvalues = Counter()
    total.update(of_substitution(set(map(cut.tile, orbit.wedges)), lambda tile: cut.children(tile).elements(), power))

    # Sides, corners, edges and ends keep their direction, and the rotations leave only a few different directions.
    step = 2 * n // orbit.rotation_order
    for direction in range(step):
        report()
        corners = [corner for corner in cut.corners if (corner, direction) in orbit.wedges]
        edges = [edge for edge in found.edges if (edge[0], direction) in orbit.wedges]
        here = of_function(corners, lambda corner: cut.side(corner)[0], power)
        here.subtract(of_substitution(corners, cut.side, power))
        here.subtract(of_function(edges, lambda edge: cut.edges_along(edge)[0], power))
        total.update(repeated(here, orbit.rotation_order))
        if direction < (lines := math.gcd(step, n)):  # an edge counts once for its two directions
            total.update(repeated(of_substitution(edges, cut.edges_along, power), n // lines))

    def centre(star: frozenset[Wedge]) -> frozenset[Wedge]:
        return frozenset(child for corner, direction in star for child in cut.spread(cut.fans[corner][0], direction))

    report()
    fans = returning_stars(cut, found.stars)
    stars = {frozenset(cut.spread(fan, d)) for fan in fans for d in range(2 * n) if (fan[0], d) in orbit.wedges}
    total.update(of_function(stars, centre, power))
    return total
