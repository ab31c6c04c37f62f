"""From the name of a classic to its rule, and from any rule to its name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable
from difflib import get_close_matches
from functools import cache
from itertools import islice

from ..algebra import Factor
from ..errors import InputError, quote
from .arrows import all_differ
from .famous import CLASSICS, OUT_OF_REACH, Classic, OutOfReach
from .identity import forms, on_representative, words_of
from .labels import read_label, write_label
from .rules import Rule
from .tile_sets import TileSet

MAX_FORMS = 256  # of one rule, among which its preferred name is sought
MAX_NAME = 100

_FILLERS = {"the", "and", "tiling", "tilings", "tile", "tiles", "substitution", "rule"}
_NUMBERS = {"five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9, "eleven": 11, "twelve": 12}


def classic(name: str) -> Classic:
    """The classic with this name, however it is spelt. For any other name, `InputError` says what we know of it."""
    known = _by_name()
    found = known.get(key := _key(name))
    if isinstance(found, Classic):
        return found
    if found:
        raise InputError(f"{found.name}: this tiling is not in the catalogue. {found.reason}")
    near = (known[each] for each in get_close_matches(key, known, cutoff=0.75))
    slugs = tuple(dict.fromkeys(each.slug for each in near if isinstance(each, Classic)))
    hint = (
        f"Did you mean {' or '.join(slugs)}?"
        if slugs
        else f"The classics are {', '.join(each.slug for each in CLASSICS)}."
    )
    raise InputError(f"{quote(name)} is not the name of a classic. {hint}", suggestions=slugs)


def is_famous(text: str) -> bool:
    """Whether a text is the name of a famous tiling or, unless it is very short, nearly so."""
    key = _key(text) if len(text) <= MAX_NAME else ""
    return key in _by_name() or (len(key) > 4 and bool(get_close_matches(key, _by_name(), cutoff=0.8)))


def famous_like(text: str) -> list[Classic | OutOfReach]:
    """The famous tilings whose names have words that begin with all those of a text. Failing that, credits count.

    >>> [each.name for each in famous_like("Robinson")], famous_like("phi")
    (['Penrose kites and darts'], [])
    """
    wanted = [_key(word) for word in _words(text)]
    if len(text) > MAX_NAME or sum(map(len, wanted)) < 3:
        return []

    def fits(*texts: str) -> bool:
        words = {_key(word) for text in texts for word in _words(text)}
        return all(any(word.startswith(each) for word in words) for each in wanted)

    famous: list[Classic | OutOfReach] = [*CLASSICS, *OUT_OF_REACH]
    by_name = [each for each in famous if fits(each.name, *each.spellings)]
    return by_name or [each for each in CLASSICS if fits(each.name, *each.spellings, each.credit)]


def classic_of(rule: Rule) -> Classic | None:
    """The classic that a sound rule is, whatever its scale, its order and the names of its kinds."""
    if (alike := _by_outline().get(_outline(rule.prototiles, rule.factor))) and all_differ(rule.prototiles):
        name = _name(on_representative(rule))
        return next((each for each in alike if name in _names(each)), None)
    return None


def preferred_form(rule: Rule) -> Rule:
    """One name among the `forms` of a sound rule, whichever of them is given: a classic's own, or else the least."""
    if known := classic_of(rule):
        return known.rule
    return min(islice(forms(rule), MAX_FORMS), key=_name)


def _outline(tiles: TileSet, factor: Factor) -> Hashable:
    """What rules with one name share, and what costs next to nothing to compare."""
    return factor, len(tiles.kinds), *sorted(triangle.angles for triangle in tiles.triangles)


@cache
def _by_outline() -> dict[Hashable, list[Classic]]:
    found = defaultdict(list)
    for each in CLASSICS:
        found[_outline(*read_label(each.label)[:2])].append(each)
    return dict(found)


@cache
def _names(known: Classic) -> set[tuple[str, ...]]:
    return set(map(_name, forms(known.rule)))


def _name(rule: Rule) -> tuple[str, ...]:
    return write_label(rule.prototiles, rule.factor, words_of(rule)), *rule.signatures


@cache
def _by_name() -> dict[str, Classic | OutOfReach]:
    names: dict[str, Classic | OutOfReach] = {_key(each.slug): each for each in CLASSICS}
    famous: list[Classic | OutOfReach] = [*CLASSICS, *OUT_OF_REACH]
    return names | {_key(name): each for each in famous for name in (each.name, *each.spellings)}


def _key(name: str) -> str:
    """A name without its case, accents, punctuation, plurals and filler words, and with its numbers as digits."""
    plain = "".join(word.removesuffix("s") for word in _words(name))
    return re.sub(r"([a-z])\1", r"\1", re.sub("([aou])e", r"\1", plain))


def _words(name: str) -> list[str]:
    text = "".join(c for c in unicodedata.normalize("NFKD", name[:MAX_NAME].casefold()) if not unicodedata.combining(c))
    text = re.sub(rf"({'|'.join(_NUMBERS)})\W*(?=fold)", lambda number: str(_NUMBERS[number[1]]), text)
    words = re.findall("[0-9]+|[a-z]+", re.sub(r"['’`´]s\b", "", text))
    return [word for word in words if word not in _FILLERS]
