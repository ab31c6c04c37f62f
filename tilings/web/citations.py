"""How to cite a rule: by its permanent name, which holds wherever its address no longer does."""

import re
from collections.abc import Sequence
from datetime import date
from hashlib import sha256
from typing import NamedTuple

from .. import __version__


class Citation(NamedTuple):
    """The reference to a rule as of one day. `str` gives it as a sentence."""

    label: str
    signatures: Sequence[str]
    url: str
    day: date
    key: str = ""  # that stands for the signatures of a rule of the finder, which fill pages

    def __str__(self) -> str:
        which = f"key {self.key}" if self.key else f"signatures {', '.join(self.signatures)}"
        return (
            f"The substitution rule {self.label} with the {which}. "
            f"In: tilings {__version__}, a catalogue of planar substitution tilings. {self.url}, accessed {self.day}."
        )

    @property
    def bibtex(self) -> str:
        """The BibTeX entry. Labels and signatures hold no character that TeX minds; braces keep their case."""
        key = sha256(" ".join([self.label, *self.signatures]).encode()).hexdigest()[:8]
        which = (
            f"Key {_breakable(self.key)}" if self.key else f"Signatures {', '.join(map(_breakable, self.signatures))}"
        )
        return (
            f"@misc{{tilings-{self.label.partition('-')[0]}-{key},\n"
            f"  key = {{tilings}},\n"
            f"  title = {{{{The substitution rule {_breakable(self.label)}}}}},\n"
            f"  howpublished = {{In: tilings {__version__}, a catalogue of planar substitution tilings}},\n"
            f"  note = {{{which}. Accessed {self.day}}},\n"
            f"  year = {{{self.day.year}}},\n"
            f"  url = {{{self.url}}}\n"
            "}\n"
        )


def _breakable(name: str) -> str:
    return "\\texttt{" + re.sub("(.{24})(?=.)", r"\1\\allowbreak{}", name) + "}"
