"""Markings as the catalogue meets them: how many a set has, their names in addresses, and who has searched them."""

import math
import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Q

from searchcore import InputError, TileSet, Triangle, markings
from searchcore.errors import quote
from searchcore.model import count_choices, fewest_choices, fewest_markings, marks_by_prototile, obeys_parity, twins
from searchcore.parsing import tidy
from searchcore.search import MAX_CHOICES

MAX_FORMS = 2_500  # of markings, that are compared to count them
MAX_LISTED = 5_000  # assignments that are compared to count the choices of a set with twins

_SIGNS = str.maketrans("pmu", "+-.")


class Number(NamedTuple):
    """A count, or a lower bound where counting would keep a page waiting."""

    value: int
    is_exact: bool = True


@lru_cache(maxsize=256)
def count_markings(
    triangles: tuple[Triangle, ...], kinds: int = 1, plain: bool = False, standard: bool = False
) -> Number:
    """How many markings a search with these options goes through."""
    if standard:
        return Number(count_choices(triangles, standard=True))
    fewest = fewest_markings(triangles, kinds, plain)
    if kinds > 1 or plain:
        symmetries = math.prod({1: 6, 2: 2, 3: 1}[len(set(each.angles))] for each in triangles)
        is_quick = (fewest + 1) * symmetries << len(twins(triangles)) <= MAX_FORMS
    elif fewest_choices(triangles) > MAX_CHOICES:
        is_quick = False
    elif doubled := len(twins(triangles)):
        is_quick = count_choices(triangles) << doubled <= MAX_LISTED
    else:
        return Number(count_choices(triangles))
    return Number(sum(1 for _ in markings(triangles, kinds, plain))) if is_quick else Number(fewest, is_exact=False)


def kinds_for_a_length(triangles: tuple[Triangle, ...], marking: str) -> int:
    """The most kinds that one length has. It reads the letters alone, since a list has thousands of markings."""
    sides = (side for triangle in triangles for side in triangle.sides)
    lengths = dict(zip(re.findall("[a-z][0-9]*", marking), sides, strict=False))
    return max(Counter(lengths.values()).values(), default=1)


def going_through(tiles: TileSet) -> Q:
    """Among the searches on a marking's triangles, the condition for those that go through this marking."""
    enough = Q(marking="", kinds__gte=kinds_for_a_length(tiles.triangles, tiles.marking))
    if "." in tiles.marking:
        enough &= Q(plain=True)
    arrows = ["all", "standard"] if obeys_parity(tiles) else ["all"]
    return Q(arrows__in=arrows) & (enough | Q(marking=tiles.marking))


def marking_name(marking: str) -> str:
    """A marking as an address has it: p, m and u for its signs, and a full stop between prototiles."""
    return ".".join(each.translate(str.maketrans("+-.", "pmu")) for each in marks_by_prototile(marking))


def parse_marking(text: str) -> str:
    """A marking from its name in an address, or from its letters and signs."""
    typed = tidy(text)
    bare = re.sub(r"[\s.,;]", "", typed)
    if re.fullmatch("([-+pm]{3})+", bare):
        return bare.translate(_SIGNS)
    if re.fullmatch("(([a-z][0-9]{0,3}[pmu]){3})+", bare):
        return re.sub("([a-z][0-9]*)([pmu])", lambda side: side[1] + side[2].translate(_SIGNS), bare)
    if re.fullmatch("(([a-z][0-9]{0,3}[-+.]){3})+", signed := re.sub(r"[\s,;]", "", typed)):
        return signed
    raise InputError(
        "Arrows are three of p and m for each prototile, as in pmm.ppp.ppm. With kinds of edges, each follows the "
        f"letter of its kind, and u is a plain side, as in bpcpdp.apbpcm. This is neither: {quote(text)}."
    )
