"""The reasons for which there is no rule. Programs go by a reason's code, and its wording is only for display."""

from __future__ import annotations

from enum import StrEnum


class ReasonCode(StrEnum):
    """What has shown that there is no rule. The values are stored, and never change."""

    AREA = "area"  # A supertile's area is no sum of the prototiles' areas.
    LENGTH = "length"  # A supertile's side is no sum of the edges' lengths.
    NO_STANDARD_ARROWS = "no_standard_arrows"  # There was no marking to search.
    SCREENED = "screened"  # A certificate proves it.
    NO_RESULT = "no_result"  # With each marking, some supertile cannot be filled.
    BREAKDOWNS = "breakdowns"  # The supertiles can be filled, but their sides never agree.
    UNKNOWN = "unknown"  # The reason came as text that no release has written.


# These rule out every marking of a set, and not only those that a search goes through.
MATRIX_REASONS = (ReasonCode.AREA, ReasonCode.LENGTH)

# A phrase of each wording in the releases up to 0.3.0, whose catalogues and dumps hold no codes.
_RELEASED_PHRASES = {
    "entry: by area": ReasonCode.AREA,
    "is no sum of the prototiles' areas": ReasonCode.AREA,
    "A side is no sum of lengths": ReasonCode.LENGTH,
    "No arrow choice is standard": ReasonCode.NO_STANDARD_ARROWS,
    "The tiles cannot add up": ReasonCode.SCREENED,
    "The breakdowns never agree": ReasonCode.BREAKDOWNS,
    "has no result": ReasonCode.NO_RESULT,
    "has no dissection": ReasonCode.NO_RESULT,
}


class Reason(str):
    """A sentence that says why there is no rule, with its `code`.

    >>> from searchcore import Problem
    >>> print(Problem(8, "1+a3", arrows="standard", tiles="1,3,4 2,2,4 2,3,3 1,2,5").obstruction.code)
    no_standard_arrows
    """

    code: ReasonCode

    def __new__(cls, text: str, code: ReasonCode = ReasonCode.UNKNOWN) -> Reason:
        """The text comes first, as for any string, so that a reason can be copied and pickled."""
        reason = super().__new__(cls, text)
        reason.code = code
        return reason

    @classmethod
    def read(cls, text: str) -> Reason:
        """Give its code to a reason that a release has stored as text alone."""
        codes = (code for phrase, code in _RELEASED_PHRASES.items() if phrase in text)
        return cls(text, next(codes, ReasonCode.UNKNOWN))
