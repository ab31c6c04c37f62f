"""Rules whose analyses are known, and samples of others."""

from functools import cache
from itertools import product
from random import Random

from searchcore import Patch, Problem, Rule, Tile, analyse, classic, named_rule, solve

TUEBINGEN = named_rule("n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ("3g0", "n0g0"))
SEVENFOLD = named_rule("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-ba.cab.cbc", ("a81sj00", "b8c55p00", "h89r615080"))
# Both have an equilateral tile whose arrows run round it. Only the first keeps its third of a turn, and it is chiral.
TURNING = named_rule(
    "n9-1.1.7ppp-1.2.6pmm-1.3.5mmm-1.4.4pmm-2.2.5ppm-2.3.4mpm-3.3.3ppp-f0.1-b.ac.db.cd",
    ("0p00", "36400", "br0g0", "8t500", "hp2400", "et4800", "j83c00"),
)
MARKED = named_rule("n6-1.1.4pmp-1.2.3mpp-2.2.2ppp-f3-aC.BBb.aCcA", ("dh5500", "3gts564g0", "dnhaek4n81m0"))
RHOMBS, KITES, AMMANN_BEENKER = (classic(name).rule for name in ("penrose-rhombs", "penrose-kites", "ammann-beenker"))

# With plain edges. These keep all the symmetries of their tiles, and are periodic.
SQUARES = named_rule("n4-e1u0.1-1.1.2aAb-f3-aAa.bbb", ("xds0",))
DIAGONALS = named_rule("n4-u1u0.1-1.1.2aab-f2-aa.bb", ("ta00",))
LATTICE = named_rule("n6-u0.1-2.2.2aaa-f3-aaa", ("vdr0",))
# These have no period. The tile of the first has no symmetry; the second rule keeps a mirror, and the third does not.
PLAIN_BASE = named_rule("n4-e1u0.1-1.1.2aab-f3-aAa.bbb", ("n4a4jg0",))
MIRRORED = named_rule("n4-u1u0.1-1.1.2aab-f4-aaaa.bbbb", ("w94v52w100",))
HIDDEN = named_rule("n4-u1u0.1-1.1.2aab-f3-aaa.bbb", ("tama80",))


@cache
def analysed(*search):
    """Each rule of a search, as its class and its analysis."""
    classes = solve(Problem(*search)).classes
    return [(found, analyse(found.rule(pick))) for found in classes for pick in product(*map(range, found.counts))]


def plain_samples():
    """Rules on plain edges, one with tiles that lie otherwise than a search lays them."""
    return [SQUARES, DIAGONALS, LATTICE, PLAIN_BASE, MIRRORED, HIDDEN, turned(HIDDEN, 1)]


def turned(rule, seed):
    """Another rule with the same first level: each symmetric tile lies in a random one of its ways."""
    choice, tiles = Random(seed).choice, rule.prototiles
    laid = ([tile.relabelled(choice(tiles[tile.prototile].symmetries)) for tile in each.tiles] for each in rule.patches)
    return Rule(rule.factor, tuple(Patch(tiles, tuple(each)) for each in laid))


def sample(*search):
    return [analysis.rule for _, analysis in Random(1).sample(analysed(*search), 2)]


def coloured(rule, colours):
    """The rule with each triangle listed several times."""
    size, prototiles = len(rule.patches), rule.prototiles * colours
    tiles = (
        tuple(
            Tile(tile.prototile + size * ((colour + i) % colours), tile.vertices) for i, tile in enumerate(patch.tiles)
        )
        for colour in range(colours)
        for patch in rule.patches
    )
    return Rule(rule.factor, tuple(Patch(prototiles, each) for each in tiles))
