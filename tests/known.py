"""Known values. Those on the special sets for n = 5 and 7 were each reached by two other programs, the rest by one."""

from typing import NamedTuple

from searchcore import Problem


class Row(NamedTuple):
    """A search over all arrow choices. `counts` has each class's numbers of results, sorted."""

    n: int
    factor: str
    tiles: str
    choices: int
    classes: int
    standard: int
    rules: int
    counts: str

    def problem(self, **options):
        return Problem(self.n, self.factor, self.tiles, **options)

    def __str__(self):
        return f"n{self.n}-{self.factor}-{len(self.tiles.split())}tiles"


CENSUS = [
    Row(5, "a2", "1,1,3 1,2,2", 5, 5, 4, 5, "1x1 1x1 1x1 1x1 1x1"),
    Row(5, "2", "1,1,3 1,2,2", 5, 4, 2, 4, "1x1 1x1 1x1 1x1"),
    Row(
        5,
        "1+a2",
        "1,1,3 1,2,2",
        5,
        17,
        8,
        129,
        "1x1 1x1 1x1 1x1 1x1 1x2 1x2 1x4 1x4 1x4 1x4 2x2 2x2 2x12 2x12 2x12 2x12",
    ),
    Row(5, "2a2", "1,1,3 1,2,2", 5, 9, 8, 145, "1x1 1x1 1x1 1x1 1x1 5x7 5x7 5x7 5x7"),
    Row(
        5,
        "1+2a2",
        "1,1,3 1,2,2",
        5,
        86,
        38,
        914622,
        "1x1 1x1 1x1 1x1 1x1 1x2 1x2 1x4 1x6 1x6 1x10 1x16 1x16 1x18 2x1 2x10 2x16 2x16 2x29 2x40 2x40 2x40 2x40 "
        "3x4 3x10 3x10 3x28 3x28 4x16 4x18 4x20 4x20 5x2 5x9 6x6 6x10 6x20 6x20 6x26 6x52 6x56 6x56 6x56 6x56 6x62 "
        "6x70 6x172 6x172 6x172 6x172 6x172 6x172 6x172 6x172 8x16 8x29 8x40 8x40 8x40 8x40 9x26 9x52 9x62 9x70 "
        "13x195 13x195 13x195 13x195 13x346 13x346 13x346 13x346 20x1902 20x1902 20x1902 20x1902 28x202 28x202 "
        "28x202 28x202 46x1164 46x1164 46x1164 46x1164 106x2272 106x2272",
    ),
    Row(7, "a2", "1,2,4 1,3,3 2,2,3", 16, 0, 0, 0, ""),
    Row(7, "2", "1,2,4 1,3,3 2,2,3", 16, 0, 0, 0, ""),
    Row(7, "1+a2", "1,2,4 1,3,3 2,2,3", 16, 7, 3, 13, "1x1x1 1x1x1 1x1x3 1x2x1 1x2x1 1x2x1 1x2x1"),
    Row(7, "1+a3", "1,2,4 1,3,3 2,2,3", 16, 1, 1, 1, "1x1x1"),
    Row(7, "a2+a3", "1,2,4 1,3,3 2,2,3", 16, 3, 3, 21, "1x1x7 1x1x7 1x1x7"),
    Row(
        7,
        "1+a2+a3",
        "1,2,4 1,3,3 2,2,3",
        16,
        94,
        94,
        34743,
        "1x1x4 1x1x4 1x1x4 1x1x4 1x1x12 1x1x12 1x1x12 1x1x16 1x1x16 1x1x16 1x1x16 1x1x16 1x1x22 1x1x22 1x1x22 "
        "1x1x22 1x2x26 1x5x3 1x5x3 1x5x5 1x5x7 1x5x9 1x5x9 1x5x9 1x5x13 1x5x21 1x5x21 1x5x28 1x5x36 1x5x68 1x5x68 "
        "1x6x8 1x6x9 1x6x20 1x6x21 1x6x24 1x6x24 1x6x39 1x6x68 1x7x8 1x7x20 1x7x24 1x7x39 1x11x24 2x1x16 2x1x16 "
        "2x1x22 2x1x22 2x2x4 2x2x12 2x2x16 2x2x22 2x5x9 2x5x9 2x5x28 2x5x28 2x6x8 2x6x8 2x6x20 2x6x20 2x6x39 "
        "2x6x39 2x9x3 2x9x3 2x9x9 2x9x9 2x9x21 2x9x68 2x11x8 2x11x20 2x11x39 3x2x16 3x2x16 3x5x36 3x5x68 3x5x122 "
        "3x6x19 3x6x19 3x6x44 3x7x19 3x11x8 3x11x19 3x11x20 4x2x22 4x2x22 4x6x9 4x6x28 4x9x9 4x9x28 4x11x39 5x4x36 "
        "5x9x68 6x9x122 6x11x44",
    ),
    Row(
        7,
        "a2+2a3",
        "1,2,4 1,3,3 2,2,3",
        16,
        21,
        21,
        98606,
        "2x2x120 2x2x154 2x2x179 2x2x245 2x2x302 2x2x823 3x2x117 3x2x194 3x2x214 3x2x597 3x2x1396 5x2x117 5x2x194 "
        "5x2x214 7x2x245 7x2x597 7x2x1396 7x2x1396 8x2x9 8x2x423 8x2x823",
    ),
    Row(4, "2", "1,1,2", 2, 8, 0, 12, "1 1 1 1 2 2 2 2"),
    Row(6, "a2", "1,1,4 1,2,3", 4, 6, 0, 8, "1x1 1x1 1x1 1x1 1x2 1x2"),
    Row(7, "a2", "1,1,5 1,2,4 1,3,3 2,2,3", 64, 0, 0, 0, ""),
    Row(8, "a3", "1,3,4 2,2,4", 2, 1, 0, 1, "1x1"),
    Row(8, "a3", "1,2,5 1,3,4 2,3,3", 16, 8, 0, 32, "1x1x4 1x1x4 1x1x4 1x1x4 1x1x4 1x1x4 1x1x4 1x1x4"),
    Row(9, "a2", "1,2,6 1,3,5 2,3,4", 32, 1, 1, 1, "1x1x1"),
    Row(9, "a3+a4", "1,2,6 1,3,5 2,3,4", 32, 2, 2, 2, "1x1x1 1x1x1"),
    Row(11, "1+2a2+a3", "1,4,6 1,5,5 2,3,6 2,4,5 3,3,5", 256, 0, 0, 0, ""),
]

# On special sets: n, factor, and a count for each prototile.
DISSECTIONS = [(5, "a2", (2, 4)), (5, "1+a2", (16, 84)), (7, "1+a2", (18, 60, 272)), (7, "a2+a3", (1004, 7912, 250272))]
STANDARD_RESULTS = [
    (5, "a2", (4, 8)),
    (5, "1+a2", (32, 168)),
    (7, "1+a2", (6, 12, 24)),
    (7, "a2+a3", (47, 140, 1032)),
    (7, "1+a2+a3", (536, 2154, 31610)),
]

SMALL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"  # 1, 1 and 3 results
LARGE = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1.1-BAC.CBACB.CBACCB"  # 3, 5 and 36
SIGNATURES = ("4g244cm0c74r2j1g0", "5h02344m896grg99gr00", "4h18m40ep8ka193c3an8p81g00")  # of a rule of LARGE
TWINS = "1,1,5 1,2,4 1,2,4 1,3,3 2,2,3"  # Nischke and Danzer's set for n = 7
PENROSE = "n5-em1.1e1e1e0.1-1.1.3bcd-1.2.2abC-f0.1-b.d.AB.Dc"  # the class of his rhombs
SQUARES = "n4-u1u0.1-1.1.2aab-f3-aaa.bbb"  # plain edges and a symmetric prototile, with 64 results
PLAIN_SIX = "n6-u1u0.1u0.0.1-1.1.4aab-1.2.3abc-2.2.2bbb-f2-c.bb.aca"  # prototiles with 2, 1 and 6 symmetries
HALF_PLAIN = "n5-e1u0.1-1.1.3aab-1.2.2abb-f1.2-bAb.bAbab"  # one kind with an arrow and one without
