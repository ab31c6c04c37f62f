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

    @property
    def rule(self) -> Rule:
        """The rule itself, verified."""
        return named_rule(self.label, self.signatures)


class OutOfReach(NamedTuple):
    """A famous tiling that is no edge-to-edge substitution on our triangles, and one sentence that says why."""

    name: str
    spellings: tuple[str, ...]
    reason: str


CLASSICS = (
    Classic(
        "Penrose rhombs",
        "penrose-rhombs",
        ("P3", "Penrose P3", "Penrose", "Penrose rhombus", "Penrose rhombi", "Penrose diamonds"),
        "Roger Penrose, 1974",
        "n5-em1.1e1e1e0.1-1.1.3bcd-1.2.2abC-f0.1-b.d.AB.Dc",
        ("d10", "30"),
    ),
    Classic(
        "Penrose kites and darts",
        "penrose-kites",
        ("P2", "Penrose P2", "kites and darts", "darts and kites", "Penrose darts and kites"),
        "Roger Penrose, 1974",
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
        ("Danzer's 7-fold original",),
        "Ludwig Danzer, in Nischke and Danzer, 1996",
        "n7-1.2.4ppp-1.3.3ppm-2.2.3ppp-f1.1-aB.aBc.Cbc",
        ("a8490g0", "ag4jg1g0", "aa48cj8g00"),
    ),
)

OUT_OF_REACH = (
    OutOfReach(
        "The hat",
        ("einstein", "aperiodic monotile", "hat monotile"),
        "Its supertiles only approach one shape, and are not enlarged copies of the tiles.",
    ),
)
