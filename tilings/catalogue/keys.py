"""Keys: the short names of rules. A key is a hash, so it opens only where its rule is stored."""

from collections.abc import Sequence
from hashlib import sha256

from django.apps import apps

from searchcore import InputError

from ..config import database
from . import shipped

KEY = "[0-9a-f]{16}"

RuleName = tuple[str, tuple[str, ...]]  # a label, and a signature for each prototile


def key_of(label: str, signatures: Sequence[str]) -> str:
    """The key of a rule, which is the same in every catalogue."""
    return sha256(f"{label}/{'.'.join(signatures)}".encode()).hexdigest()[:16]


def named_by(key: str) -> RuleName:
    """The rule that a key stands for. The keys of the shipped atlas work even in a catalogue that has not loaded it."""
    if name := _in_atlas(key) or _in_catalogue(key):
        return name
    raise InputError(
        f"This catalogue has no rule with the key {key}. A key opens only where its rule is stored, "
        "but that rule's JSON file and its BibTeX entry open everywhere."
    )


def _in_atlas(key: str) -> RuleName | None:
    return next((name for name in shipped.found_rules() if key_of(*name) == key), None)


def _in_catalogue(key: str) -> RuleName | None:
    if not apps.ready:  # Most commands run without the catalogue, until they meet a key.
        database.prepare()
    from ..models import StoredRule

    row = StoredRule.objects.filter(key=key).defer("data").first()
    return (row.label, tuple(row.signatures.split("."))) if row else None
