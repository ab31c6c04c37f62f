"""What the shipped atlas has searched. docs/findings.md says what came of it."""

from collections.abc import Iterator

from searchcore.algebra import factors_up_to, is_integer
from searchcore.search import MAX_CASES, Hunt, SweepRange, read_hunt, read_range

SPECIAL = ("",)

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
    (12, 3, "1234", "all"),
    (13, 12, SPECIAL, "standard"),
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


def sweeps() -> Iterator[SweepRange]:
    """One range for each size of set in each row of `SWEEPS`."""
    for n, bound, sizes, arrows in SWEEPS:
        yield from (read_range(str(n), str(bound), "", size, arrows) for size in sizes)


def hunts() -> Iterator[Hunt]:
    """One hunt for each irrational factor in a row of `HUNTS`. At an integer factor one triangle is enough."""
    for n, bound, most, arrows in HUNTS:
        factors = (factor for factor in factors_up_to(n, bound, MAX_CASES) if not is_integer(factor.coefficients))
        yield from (read_hunt(n, factor, "all", arrows, most) for factor in factors)
