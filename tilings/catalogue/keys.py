"""Keys: the short names of rules. A key is a hash, so it opens only where its rule is stored."""

import gzip
import json
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from django.apps import apps

from searchcore import InputError

from ..config import database

KEY = "[0-9a-f]{16}"
ATLAS = Path(__file__).parents[1] / "atlas" / "atlas.jsonl.gz"

RuleName = tuple[str, tuple[str, ...]]  # a label, and a signature for each prototile


def key_of(label: str, signatures: Sequence[str]) -> str:
    """The key of a rule, which is the same in every catalogue."""
    return sha256(f"{label}/{'.'.join(signatures)}".encode()).hexdigest()[:16]


def named_by(key: str) -> RuleName:
    """The rule that a key stands for. The keys of the shipped atlas work even in a catalogue that has not loaded it."""
    if name := _in_atlas().get(key) or _in_catalogue(key):
        return name
    raise InputError(
        f"This catalogue has no rule with the key {key}. A key opens only where its rule is stored, "
        "but that rule's JSON file and its BibTeX entry open everywhere."
    )


@cache
def _in_atlas() -> dict[str, RuleName]:
    with gzip.open(ATLAS) as lines:
        records = [json.loads(line) for line in lines if line.startswith(b'{"kind":"found"')]
    names = [(record["label"], tuple(record["signatures"])) for record in records]
    return {key_of(*name): name for name in names}


def _in_catalogue(key: str) -> RuleName | None:
    if not apps.ready:  # Most commands run without the catalogue, until they meet a key.
        database.prepare()
    from ..models import StoredRule

    row = StoredRule.objects.filter(key=key).defer("data").first()
    return (row.label, tuple(row.signatures.split("."))) if row else None
