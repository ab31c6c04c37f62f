"""Kinds of edges. Two tiles may share an edge only if it is of the same kind on both, with arrows that agree."""

from dataclasses import dataclass
from string import ascii_lowercase

from ..algebra import Length

MAX_KINDS = 30  # in a tile set that is labelled or searched


@dataclass(frozen=True, order=True)
class EdgeKind:
    """A kind of edge: its number within a tile set, its length, and whether it is plain or has an arrow.

    An edge of this kind, run from one end to the other, is written as that number, or as its negative where the edge's
    arrow points back. In text the numbers are letters, with upper case for the negatives.
    """

    number: int
    length: Length
    plain: bool = False

    @property
    def letter(self) -> str:
        """Its name in breakdowns and labels."""
        return letter(self.number)

    def signed(self, forward: bool) -> int:
        """An edge of this kind whose arrow, if it has one, points forward or back."""
        return self.number if forward or self.plain else -self.number


def letter(edge: int) -> str:
    """The letter of a signed edge. Past z the alphabet starts again with a number, so 27 is `a1`."""
    lap, place = divmod(abs(edge) - 1, 26)
    name = ascii_lowercase[place] + (str(lap) if lap else "")
    return name if edge > 0 else name.upper()
