"""How to cite a rule, or that there is none: by a permanent name, which holds wherever its address no longer does."""

import re
from collections.abc import Sequence
from datetime import date
from hashlib import sha256
from ipaddress import ip_address
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone

from .. import __version__
from ..catalogue.no_rule import Proof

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
        return _sentence(f"The substitution rule {self.label} with the {which}", self.site, self.path, self.day)

    @property
    def bibtex(self) -> str:
        """The BibTeX entry. Labels and signatures hold no character that TeX minds; braces keep their case."""
        key = sha256(" ".join([self.label, *self.signatures]).encode()).hexdigest()[:8]
        which = (
            f"Key {_breakable(self.key)}" if self.key else f"Signatures {', '.join(map(_breakable, self.signatures))}"
        )
        # No style prints this field, and with it the entry names its rule on any installation.
        unprinted = {"signatures": ", ".join(self.signatures)} if self.key else {}
        name = f"{self.label.partition('-')[0]}-{key}"
        title = f"The substitution rule {_breakable(self.label)}"
        return _entry(name, title, which, self.site, self.path, self.day, **unprinted)


class NoRuleCitation(NamedTuple):
    """The reference to a proof that there is no rule, as of one day. `str` gives it as a sentence."""

    proof: Proof
    site: str  # empty if nobody else can reach it
    day: date

    @classmethod
    def of(cls, proof: Proof) -> "NoRuleCitation":
        """The citation of today, from this server."""
        return cls(proof, public_site(), timezone.now().date())

    def __str__(self) -> str:
        claim = self.proof.claim
        return _sentence(f"{claim}. Proved by {self.proof.means}. Claim {claim.name}", self.site, claim.url, self.day)

    @property
    def bibtex(self) -> str:
        """The BibTeX entry, whose title is the whole claim."""
        claim = self.proof.claim
        key = sha256(claim.name.encode()).hexdigest()[:8]
        note = f"Proved by {self.proof.means}. Claim {_breakable(claim.name)}"
        return _entry(f"n{claim.factor.n}-none-{key}", str(claim), note, self.site, claim.url, self.day)


def _sentence(subject: str, site: str, path: str, day: date) -> str:
    where = f". {site}{path}, accessed {day}." if site else f", {day.year}."
    return f"{AUTHOR}. {subject}. In: tilings {__version__}, a catalogue of planar substitution tilings{where}"


def _entry(key: str, title: str, note: str, site: str, path: str, day: date, **unprinted: str) -> str:
    fields = {
        "author": f"{{{AUTHOR}}}",
        "title": f"{{{title}}}",
        "howpublished": f"In: tilings {__version__}, a catalogue of planar substitution tilings",
        "note": f"{note}. Accessed {day}",
        **unprinted,
        "version": __version__,
        "year": day.year,
        "url" if site else "path": f"{site}{path}",  # A path is for Look up.
    }
    lines = ",\n".join(f"  {name} = {{{value}}}" for name, value in fields.items())
    return f"@misc{{tilings-{key},\n{lines}\n}}\n"


def public_site() -> str:
    """The scheme and host to cite. It is empty unless others can reach the server."""
    public = settings.PUBLIC_URL
    return f"{public.scheme}://{public.netloc}" if public and not is_local(public.hostname) else ""


def is_local(host: str | None) -> bool:
    """Whether only this machine or its network knows the host."""
    try:
        return not ip_address(host or "").is_global
    except ValueError:
        return not host or "." not in host or host.endswith((".localhost", ".local"))


def _breakable(name: str) -> str:
    return "\\texttt{" + re.sub("(.{24})(?=.)", r"\1\\allowbreak{}", name) + "}"
