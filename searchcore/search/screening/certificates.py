"""Certificates: proofs that a tile set has no rule at a factor, which integer arithmetic alone can check."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ...algebra import Factor
from ...model import TileSet, Triangle, arrow_choices, cases, obeys_parity, spell_marks, standard_choices
from .equations import equations


@dataclass(frozen=True)
class Certificate:
    """The claim that no rule exists, and for each marking and case the multipliers that refute its equations.

    `arrows` is "all" for every arrow choice of the triangles, "standard" for the standard ones, or else one marking.

    >>> from searchcore import Problem, screen
    >>> certificate = screen(Problem(7, "4+a2"))
    >>> print(certificate.fault())
    None
    """

    factor: Factor
    triangles: tuple[Triangle, ...]
    arrows: str
    multipliers: Mapping[tuple[str, str], Sequence[int]] = field(hash=False, repr=False)

    @property
    def claim(self) -> str:
        """What it says, in a sentence."""
        marks = {"all": "any arrow choice", "standard": "standard arrows"}.get(
            self.arrows, f"the marking {self.arrows}"
        )
        tiles = " ".join(map(str, self.triangles))
        return f"For n = {self.factor.n} and the factor {self.factor}, {tiles} has no rule with {marks}."

    def fault(self) -> str | None:
        """Why it does not prove its claim, or None if it does. The equations are built afresh from the claim."""
        checked = 0
        for tiles, case in claimed_cases(self.triangles, self.arrows):
            system, where = equations(tiles, case), f"the marking {spell_marks(tiles)} in the case '{case}'"
            if (limits := system.limits(self.factor)) is None:
                return "The screen does not apply: the enlarged sides are not sums of the lengths in exactly one way."
            if (multipliers := self.multipliers.get((tiles.marking, case))) is None:
                return f"It has no proof for {where}."
            if not system.is_refuted_by(limits, multipliers):
                return f"Its multipliers give no contradiction for {where}."
            checked += 1
        return None if checked else "It claims nothing: these triangles have no such arrows."


def claimed_cases(triangles: tuple[Triangle, ...], arrows: str) -> Iterator[tuple[TileSet, str]]:
    """The markings and cases that a proof must cover. The standard ones come first, since most rules are there."""
    if arrows in ("all", "standard"):
        others = (tiles for tiles in arrow_choices(triangles) if not obeys_parity(tiles)) if arrows == "all" else ()
        choices: Iterable[TileSet] = chain(standard_choices(triangles), others)
    else:
        choices = [TileSet.of(triangles, arrows)]
    return ((tiles, case) for tiles in choices for case in cases(tiles))
