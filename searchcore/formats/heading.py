"""What a file says about itself: a title and notes, made safe for comments and metadata."""

import json
from collections.abc import Mapping
from typing import Any

from ..framing import FramedPatch
from ..model import Patch, Rule

MAX_NOTE = 2_000
MAX_LONG_NOTE = 30_000  # A string in PDF holds 32,767 bytes.
_LONG_NOTES = ("label", "signatures", "page")  # by which a file is looked up again
_JOINERS = "\u200c\u200d"  # invisible, but some scripts are spelt with them


class Heading:
    """`title` and each of `notes` are one line without control characters. `keys` are both as given, for JSON."""

    def __init__(
        self, thing: Rule | Patch | str, title: str | None = None, notes: Mapping[str, Any] | None = None
    ) -> None:
        self.keys = {**(notes or {}), **({"title": title} if title else {})}
        self.title = _line(title or "") or _describe(thing)
        lines = {key: f"{key}: {_spell(value)}" for key, value in (notes or {}).items() if _is_simple(value)}
        limits = dict.fromkeys(_LONG_NOTES, MAX_LONG_NOTE)
        self.notes = [_line(line) for key, line in lines.items() if len(line) <= limits.get(key, MAX_NOTE)]

    def comment(self, sign: str) -> str:
        """In quotes, no text can end a line with a backslash, or begin one with a directive."""
        return "".join(f"{sign} {json.dumps(line, ensure_ascii=False)}\n" for line in (self.title, *self.notes))


def _describe(thing: Rule | Patch | str) -> str:
    if isinstance(thing, str):
        return thing
    if isinstance(thing, Rule):
        return f"A rule for n = {thing.n}, λ = {thing.factor}"
    if isinstance(thing, FramedPatch):
        return f"{thing.count:,} tile{'s' * (thing.count != 1)} in {thing.frame.shape}, n = {thing.n}"
    return f"A patch of {len(thing.tiles):,} tile{'s' * (len(thing.tiles) != 1)}, n = {thing.n}"


def _is_simple(value: Any) -> bool:
    return all(isinstance(item, str | int | float) for item in (value if isinstance(value, list | tuple) else [value]))


def _spell(value: Any) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _line(text: str) -> str:
    return "".join(c for c in " ".join(text.split()) if c.isprintable() or c in _JOINERS)
