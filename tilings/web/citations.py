"""How to cite a rule: by its permanent name, which holds wherever its address no longer does."""

import re
from collections.abc import Sequence
from datetime import date
from hashlib import sha256
from ipaddress import ip_address
from typing import NamedTuple

from .. import __version__

AUTHOR = "The tilings authors"


class Citation(NamedTuple):
    """The reference to a rule as of one day. `str` gives it as a sentence."""

    label: str
    signatures: Sequence[str]
    site: str  # empty if nobody else can reach it
    path: str
    day: date
    key: str = ""  # that stands for the signatures of a rule of the finder, which fill pages

    def __str__(self) -> str:
        which = f"key {self.key}" if self.key else f"signatures {', '.join(self.signatures)}"
        return (
            f"{AUTHOR}. The substitution rule {self.label} with the {which}. "
            f"In: tilings {__version__}, a catalogue of planar substitution tilings"
            + (f". {self.site}{self.path}, accessed {self.day}." if self.site else f", {self.day.year}.")
        )

    @property
    def bibtex(self) -> str:
        """The BibTeX entry. Labels and signatures hold no character that TeX minds; braces keep their case."""
        key = sha256(" ".join([self.label, *self.signatures]).encode()).hexdigest()[:8]
        which = (
            f"Key {_breakable(self.key)}" if self.key else f"Signatures {', '.join(map(_breakable, self.signatures))}"
        )
        # No style prints this field, and with it the entry names its rule on any installation.
        unprinted = f"  signatures = {{{', '.join(self.signatures)}}},\n" if self.key else ""
        return (
            f"@misc{{tilings-{self.label.partition('-')[0]}-{key},\n"
            f"  author = {{{{{AUTHOR}}}}},\n"
            f"  title = {{{{The substitution rule {_breakable(self.label)}}}}},\n"
            f"  howpublished = {{In: tilings {__version__}, a catalogue of planar substitution tilings}},\n"
            f"  note = {{{which}. Accessed {self.day}}},\n"
            f"{unprinted}"
            f"  version = {{{__version__}}},\n"
            f"  year = {{{self.day.year}}},\n"
            f"  {'url' if self.site else 'path'} = {{{self.site}{self.path}}}\n"  # a path is for Look up
            "}\n"
        )


def is_local(host: str | None) -> bool:
    """Whether only this machine or its network knows the host."""
    try:
        return not ip_address(host or "").is_global
    except ValueError:
        return not host or "." not in host or host.endswith((".localhost", ".local"))


def _breakable(name: str) -> str:
    return "\\texttt{" + re.sub("(.{24})(?=.)", r"\1\\allowbreak{}", name) + "}"
