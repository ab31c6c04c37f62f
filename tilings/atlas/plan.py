"""What the shipped atlas has searched. docs/findings.md says what came of it."""

from collections.abc import Iterable, Iterator
from itertools import product

from searchcore.algebra import factors_up_to, is_integer
from searchcore.finding import Goal, read_goal
from searchcore.search import MAX_CASES, Hunt, SweepRange, read_hunt, read_range

SPECIAL = ("",)
HALF_RHOMBS = ("half-rhombs",)


def rhomb_parts(n: int, *angles: int) -> tuple[str, ...]:
    """The sets with one triangle for each rhomb of side 1 with these angles in degrees: either half, or a quarter."""
    right, parts = n // 2, []
    for k in (angle * n // 360 for angle in angles):
        halves = [f"{k},{k},{n - 2 * k}@1/a{k}", f"{2 * k},{right - k},{right - k}@1/a{right - k}"]
        parts.append([*halves[: 1 if 2 * k == right else 2], f"{k},{right - k},{right}@1/a{right}"])
    return tuple(map(" ".join, product(*parts)))


# n, the largest factor, the sizes of the sets, and the arrows
SWEEPS = (
    (4, 3.5, "1", "all"),
    (5, 5.3, "12", "all"),
    (6, 3.5, "123", "all"),
    (7, 8.1, "3", "all"),
    (8, 3.5, "123", "all"),
    (9, 8, "3", "all"),
    (10, 3, "12345", "all"),
    (11, 9, SPECIAL, "all"),
    (11, 13.5, SPECIAL, "standard"),
    (12, 3.74, "1234", "all"),
    (13, 12, SPECIAL, "standard"),
)
# n, the largest factor, the sets or their sizes, the kinds for a length, and whether edges may be plain
MARKED_SWEEPS = (
    (4, 4.3, "1", 2, True),
    (4, 2.5, ["1,1,2 1,1,2@a2"], 2, False),
    (5, 5.7, HALF_RHOMBS, 1, False),
    (5, 5.7, HALF_RHOMBS, 2, False),
    (5, 4.3, HALF_RHOMBS, 2, True),
    (5, 5.7, SPECIAL, 2, False),
    (5, 4.3, SPECIAL, 2, True),
    (7, 6.81, HALF_RHOMBS, 1, False),
    (7, 6.81, HALF_RHOMBS, 2, False),
    (7, 2.9, HALF_RHOMBS, 2, True),
    (8, 6.5, "12", 2, False),
    (8, 2.9, "12", 2, True),
    (8, 4.9, ["1,2,5 1,3,4"], 2, True),
    (8, 2.9, "3", 2, False),
    (8, 2.9, "3", 1, True),
    (8, 6.5, rhomb_parts(8, 45, 90), 2, False),
    (8, 2.9, rhomb_parts(8, 45, 90), 2, True),
    (9, 7.2, HALF_RHOMBS, 1, False),
    (9, 3.8, HALF_RHOMBS, 2, False),
    (10, 2.95, "2", 2, True),
    (10, 2.95, "3", 1, True),
    (10, 5.2, rhomb_parts(10, 36, 72), 2, False),
    (12, 1.95, "2", 2, True),
    (12, 1.95, "3", 2, False),
    (12, 3.95, rhomb_parts(12, 30, 60, 90), 2, False),
    (12, 5.95, rhomb_parts(12, 60, 90), 2, False),
)
# Single classes from the searches just beyond the sweeps of the half-rhombs, which have too many to ship
CLASSES = (
    "n7-e0.m1.1e1em1.0.1e0.1-1.1.5bbd-1.3.3abb-2.2.3bbC-f1.2.1-cd.bcdbd.cbdacdb.bdcbbcdabd",
    "n9-e1.1.m1e1em1.0.1e0.1-1.1.7bbd-1.4.4aBB-2.2.5bbC-3.3.3bbb-f1.2.1-bc.bcacbd.cbcabdbbd.bcabcaccbbbd",
)
# n, the largest factor, the most prototiles, and the arrows
HUNTS = (
    (7, 5.1, 5, "all"),
    (8, 3.5, 4, "all"),
    (9, 4.5, 4, "all"),
    (11, 6.44, None, "standard"),
    (11, 7.19, 11, "standard"),
    (11, 9.12, 7, "standard"),
    (11, 10.75, 6, "standard"),
    (11, 3, 6, "all"),
    (11, 10.43, 5, "all"),
    (13, 6.66, None, "standard"),
    (13, 6.9, 18, "standard"),
    (13, 7.82, 7, "standard"),
    (13, 9.88, 6, "standard"),
)
# n, and the largest factor that is screened on its special set
SCREENINGS = ((11, 30.0), (13, 30.0))
# n, the set, a factor or a bound, whether a symmetric rule is asked for, and the seconds of all its attempts
FINDS: tuple[tuple[int, str, str | float, bool, float], ...] = (
    (7, "special", "3+5a2+6a3", True, 60),
    *((9, "half-rhombs", bound, True, 60) for bound in (20.0, 12.7, 11.1, 9.8, 9.6)),
    (11, "half-rhombs", "1,2,2,3,2", False, 60),
    (11, "half-rhombs", 26.9, False, 720),
    (11, "half-rhombs", 20.1, False, 720),
    (11, "half-rhombs", "1,2,2,2,3", True, 60),
    (11, "half-rhombs", 27.1, True, 480),
    (11, "half-rhombs", 26.9, True, 480),
    (11, "half-rhombs", "1,2,2,2,1", True, 200),
    (11, "special", 45.0, False, 1500),
    (11, "special", "1,2,2,3,4", True, 300),
    (11, "special", 33.9, False, 840),
    (13, "half-rhombs", "1,2,2,3,4,4", False, 120),
    (13, "half-rhombs", 52.9, False, 720),
    (13, "half-rhombs", 37.5, False, 720),
    (13, "half-rhombs", 70.0, True, 720),
    (13, "half-rhombs", 52.9, True, 720),
    (13, "half-rhombs", "1,2,2,2,2,3", True, 150),
    (17, "half-rhombs", 130.0, False, 600),
)


def sweeps() -> Iterator[SweepRange]:
    """One range for each set, or size of sets, in each row of `SWEEPS` and `MARKED_SWEEPS`."""
    for n, bound, sizes, arrows in SWEEPS:
        yield from (read_range(str(n), str(bound), "", size, arrows) for size in sizes)
    for row in MARKED_SWEEPS:
        yield from marked(*row)


def marked(n: int, bound: float, sets: Iterable[str], kinds: int, plain: bool) -> Iterator[SweepRange]:
    """The ranges of one row of `MARKED_SWEEPS`."""
    for each in sets:
        tiles, size = ("", each) if each.isdigit() else (each, "")
        yield read_range(str(n), str(bound), tiles, size, "all", kinds=str(kinds), plain=str(plain))


def hunts() -> Iterator[Hunt]:
    """One hunt for each irrational factor in a row of `HUNTS`. At an integer factor one triangle is enough."""
    for n, bound, most, arrows in HUNTS:
        factors = (factor for factor in factors_up_to(n, bound, MAX_CASES) if not is_integer(factor.coefficients))
        yield from (read_hunt(n, factor, "all", arrows, most) for factor in factors)


def finds() -> Iterator[tuple[Goal, float]]:
    """The goal of each row of `FINDS`, with its seconds."""
    for n, tiles, factor, symmetric, seconds in FINDS:
        given, bound = (factor, None) if isinstance(factor, str) else (None, factor)
        yield read_goal(n, tiles, given, bound, symmetric), seconds
