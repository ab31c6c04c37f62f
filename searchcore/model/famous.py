"""The tilings that people know by name. This holds only names and credits: a rule is rebuilt from its signatures."""

from dataclasses import dataclass
from typing import NamedTuple

from .identity import named_rule
from .rules import Rule


@dataclass(frozen=True)
class Classic:
    """A published rule: its names, whom it is due to, and its permanent label with signatures.

    >>> penrose = classic("P3")
    >>> penrose.name, penrose.slug, penrose.rule.tile_counts
    ('Penrose rhombs', 'penrose-rhombs', ((2, 1), (1, 1)))
    """

    name: str
    slug: str  # for addresses and the command line
    spellings: tuple[str, ...]
    credit: str
    label: str
    signatures: tuple[str, ...]
    inner: str = ""  # the kinds of edges inside its tiles, unless those are the ones that are joined anyway
    caution: str = ""  # where its name stands for another rule elsewhere

    @property
    def rule(self) -> Rule:
        """The rule itself, verified."""
        return named_rule(self.label, self.signatures)


class OutOfReach(NamedTuple):
    """A famous tiling that is not among the classics, and one sentence that says why."""

    name: str
    spellings: tuple[str, ...]
    reason: str


CLASSICS = (
    Classic(
        "Penrose rhombs",
        "penrose-rhombs",
        ("Penrose", "P3", "Penrose P3", "Penrose rhombus", "Penrose rhombi", "Penrose rhombuses", "Penrose diamonds"),
        "Roger Penrose, in the 1970s",
        "n5-em1.1e1e1e0.1-1.1.3bcd-1.2.2abC-f0.1-b.d.AB.Dc",
        ("d10", "30"),
    ),
    Classic(
        "Penrose kites and darts",
        "penrose-kites",
        ("P2", "Penrose P2", "kites and darts", "darts and kites", "Penrose darts and kites", "Robinson triangles"),
        "Roger Penrose, in the 1970s; the halves are Raphael Robinson’s triangles",
        "n5-e1e1e0.1e0.1-1.1.3abc-1.2.2acd-f0.1-c.D.Cb.ca",
        ("mg", "b40"),
    ),
    Classic(
        "Ammann–Beenker",
        "ammann-beenker",
        ("A5", "Ammann A5", "Beenker", "octagonal"),
        "Robert Ammann, 1977, and F. P. M. Beenker, 1982",
        "n8-e1e0.0.1e0.0.0.1e0.2-1.3.4abc-2.2.4ccd-f0.0.1-B.ABb.cd.cDC",
        ("bc8", "eq8dh0"),
    ),
    Classic(
        "Tübingen triangles",
        "tuebingen",
        ("TTT",),
        "Michael Baake, Peter Kramer, Martin Schlottmann and Dieter Zeidler, 1990",
        "n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab",
        ("3g0", "n0g0"),
    ),
    Classic(
        "Danzer’s sevenfold",
        "danzer",
        ("Danzer’s 7-fold original",),
        "Ludwig Danzer, in his paper with K.-P. Nischke, 1996",
        "n7-1.2.4ppp-1.3.3ppm-2.2.3ppp-f1.1-aB.aBc.Cbc",
        ("a8490g0", "ag4jg1g0", "aa48cj8g00"),
        caution="The Tilings Encyclopedia calls this rule “Danzer’s 7-fold original”. Its “Danzer’s 7-fold” is another "
        "rule, with four lengths and the factor 2.247.",
    ),
    Classic(
        "Chair",
        "chair",
        ("L-tromino", "L-triomino"),
        "A rep-tile in Solomon Golomb’s sense, 1964",
        "n4-e1u1e0.1e0.1-1.1.2abc-1.1.2abd-1.1.2bbc-f2-ab.bb.dc.dd",
        ("b880g0", "b881g0", "b883g00"),
        "acd",
    ),
    Classic(
        "Sphinx",
        "sphinx",
        (),
        "A rep-tile in Solomon Golomb’s sense, 1964",
        "n6-e0.1e0.1e0.1e0.1u0.1e0.1-2.2.2abc-2.2.2ade-2.2.2bee-2.2.2cee-2.2.2dfe-2.2.2eef-f2-Cc.ed.fA.aF.ee.De",
        ("djh9000", "h319000", "bm2g000", "g41n000", "gm1c000", "542g0000"),
        "abcdf",
    ),
    Classic(
        "Half-hex",
        "half-hex",
        ("half hexagon",),
        "In Branko Grünbaum and Geoffrey Shephard’s Tilings and Patterns, 1987",
        "n6-e0.1u0.1-2.2.2aAb-2.2.2abb-f2-ba.bb",
        ("eh200", "eh800"),
        "a",
    ),
    Classic(
        "Table",
        "table",
        ("domino",),
        "Traditional; studied by E. Arthur Robinson, 1999",
        "n4-e1e1u0.1u0.1-1.1.2aAc-1.1.2abc-1.1.2Bbd-f2-ab.ab.cc.dd",
        ("k240", "gj20", "rk40"),
        "abd",
    ),
    Classic("Equithirds", "equithirds", (), "Bill Kalahurka", "n6-u1u0.1-1.1.4aab-2.2.2aaa-f0.1-b.aaa", ("710", "e8")),
    Classic(
        "Nischke–Danzer deltoid 7-fold-2-1",
        "deltoid-7-2-1",
        ("Nischke–Danzer 7-fold-2-1", "Nischke–Danzer", "Nischke–Danzer deltoid"),
        "K.-P. Nischke and Ludwig Danzer, 1996",
        "n7-1.1.5ppp-1.2.4pmm-1.2.4mpp-1.3.3ppp-2.2.3ppm-f0.1-b.ac.cb",
        ("1c00", "6ca00", "qg0g0", "hma00", "wg4r00"),
    ),
    Classic(
        "Nischke–Danzer deltoid 7-fold-2-2",
        "deltoid-7-2-2",
        ("Nischke–Danzer 7-fold-2-2",),
        "K.-P. Nischke and Ludwig Danzer, 1996",
        "n7-1.1.5ppp-1.2.4pmm-1.2.4mpp-1.3.3ppp-2.2.3ppm-f0.1-B.AC.CB",
        ("4g00", "5g800", "pc080", "bma00", "sm7000"),
    ),
    Classic(
        "Nischke–Danzer deltoid 7-fold-3-1",
        "deltoid-7-3-1",
        ("Nischke–Danzer 7-fold-3-1",),
        "K.-P. Nischke and Ludwig Danzer, 1996",
        "n7-1.1.5ppp-1.2.4pmm-1.2.4mpp-1.3.3ppp-2.2.3ppm-f0.0.1-c.bc.bca",
        ("am00", "4g1500", "am1b00", "5g80p00", "dg98e0100"),
    ),
    Classic(
        "Nischke–Danzer deltoid 7-fold-3-2",
        "deltoid-7-3-2",
        ("Nischke–Danzer 7-fold-3-2",),
        "K.-P. Nischke and Ludwig Danzer, 1996",
        "n7-1.1.5ppp-1.2.4pmm-1.2.4mpp-1.3.3ppp-2.2.3ppm-f0.0.1-C.BC.BCA",
        ("gm00", "1c1c00", "gm1a00", "6ca0hg0", "7m70hg200"),
    ),
    Classic(
        "Nischke–Danzer deltoid 11-fold-2-1",
        "deltoid-11-2-1",
        ("Nischke–Danzer 11-fold-2-1",),
        "K.-P. Nischke and Ludwig Danzer, 1996",
        "n11-1.1.9ppp-1.2.8pmm-1.2.8mpp-1.3.7ppp-1.3.7mmm-1.4.6pmm-1.4.6mpp-1.5.5ppp-2.2.7ppm"
        "-2.3.6pmp-2.3.6mpm-2.4.5ppm-2.4.5mmp-3.3.5ppp-3.4.4pmm-f0.1-b.ac.db.ce.ed",
        (
            "09g00",
            "1hga000",
            "5t00800",
            "4aga000",
            "8v00m00",
            "7bgc000",
            "bw00r00",
            "acgg000",
            "ga048000",
            "kb06m000",
            "dbge8000",
            "hm074000",
            "ewgjc000",
            "gkgjw000",
            "n4ggw000",
        ),
    ),
)

_ROOT_OF_PHI = "Its inflation factor is the square root of the golden ratio, which is a sum of lengths for no n."
_CROSSING = "Its tiles cross the sides of their supertiles, and we have confirmed no way to cut them into triangles."

OUT_OF_REACH = (
    OutOfReach(
        "Hat",
        ("einstein", "monotile", "aperiodic monotile", "hat monotile"),
        "Its supertiles change their shape from level to level, so they are no enlarged copies of any fixed tiles.",
    ),
    OutOfReach(
        "Spectre",
        ("specter", "spectre monotile"),
        "Its supertiles change their shape from level to level, as the hat’s do.",
    ),
    OutOfReach(
        "Pinwheel",
        ("Conway–Radin pinwheel", "Conway triangle"),
        "Its right triangle has the legs 1 and 2, so its acute angles are multiples of π/n for no n.",
    ),
    OutOfReach("Ammann chair", ("Ammann A2", "A2", "golden bee"), _ROOT_OF_PHI),
    OutOfReach("Golden triangle", ("Danzer–van Ophuysen",), _ROOT_OF_PHI),
    OutOfReach("Rauzy fractal", ("Rauzy", "tribonacci"), "Its tiles have fractal outlines."),
    OutOfReach("Penrose pentagons", ("P1", "Penrose P1"), _CROSSING),
    OutOfReach("Square–triangle", ("Stampfli", "Schlottmann"), _CROSSING),
    OutOfReach("Shield", ("Gähler’s shield",), _CROSSING),
    OutOfReach("Sub Rosa", ("Kari–Rissanen",), _CROSSING),
    OutOfReach("Fibonacci", ("Fibonacci chain",), "It tiles the line, and not the plane."),
    OutOfReach(
        "Danzer’s sevenfold on four lengths",
        (),
        "The Tilings Encyclopedia calls it “Danzer’s 7-fold”. It has the factor 2.247, and it is not edge to edge.",
    ),
    OutOfReach("Socolar", ("Socolar’s twelvefold",), _CROSSING),
    OutOfReach(
        "Maloney’s sevenfold", ("Maloney",), "We have not been able to confirm which sevenfold rule goes by this name."
    ),
)
