"""The filters on classes, as the pages and the API take them from a query."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from django import forms
from django.db.models import BooleanField
from django.http import QueryDict

from searchcore import Factor, InputError, TileSet, Triangle, parse_factor
from searchcore.algebra import MAX_N, MIN_N
from searchcore.analysis import COLUMNS
from searchcore.errors import quote
from searchcore.model import check_twins, marks_by_prototile, read_word, representative
from searchcore.parsing import (
    Bound,
    Numbers,
    decimal_bound,
    parse_answer,
    parse_numbers,
    parse_option,
    parse_order,
    parse_triangles,
    parse_whole,
    tidy,
)
from searchcore.search import read_kinds

from .. import models
from ..models.permalinks import read_stored_set
from .markings import parse_marking
from .widgets import PLAIN

SORTS = {
    "featured": "Pisot factors",
    "factor": "Smallest factor",
    "-factor": "Largest factor",
    "-rules": "Most rules",
    "rules": "Fewest rules",
    "label": "Earliest label",
}
# A class passes these if one of its analysed rules passes them all.
FINDINGS = {column.name: column.filter for column in COLUMNS if column.filter}
BOUNDS = ("min_factor", "max_factor")
# The page offers these as fields, and the others only as links.
EXAMPLES = {
    "n": "7 or 5-8",
    "prototiles": "2-4",
    "tiles": "special",
    "factor": "1+a2",
    "min_factor": "2.5",
    "max_factor": "6",
    "arrows": "pmm.ppp.ppm",
    "breakdown": "CBA",
    "min_rules": "100",
    "max_rules": "1e6",
    **{name: finding.example for name, finding in FINDINGS.items() if finding.example},
}
MAX_BREAKDOWNS = 30
ANY = "any"  # for `counted`, the one filter that has a default


def _text(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, help_text=help_text)


class ClassFilter(forms.Form):
    """The conditions on a list of classes, and its order. After cleaning, a filter that is not set is None."""

    n = _text("n", "The order of symmetry: all angles are multiples of π/n. Also a range or a list: 5-7 or 5, 7.")
    prototiles = _text("Prototiles", "The number of prototiles, or a range or a list.")
    family = _text("Family", "inscribed for the paper's: triangles in one circle, one arrowed kind a length. Or wider.")
    tiles = _text(
        "Tile set",
        "special, all, half-rhombs, or triangles by their angles, such as 1,2,4 1,3,3 2,2,3. "
        "An @ gives a triangle a scale, as in 1,1,3 1,2,2@1/a2.",
    )
    factor = _text("Factor", "The inflation factor, such as 1+a2 or 1,1,0. In an address, + is written %2B.")
    min_factor = _text(
        "Factor from",
        "The smallest inflation factor: a decimal, or an exact factor if n is given. "
        "A bound with three or more decimals includes a factor that rounds to it.",
    )
    max_factor = _text("Factor up to", "The largest inflation factor, written in the same way as the smallest.")
    pv = _text("Pisot", "yes or no: whether the factor is a Pisot (PV) number.")
    irrational = _text("Irrational", "yes or no: whether the factor is irrational.")
    lattice = _text("Integer λ²", "yes or no: whether the factor's square is an integer, as in every periodic tiling.")
    unit = _text("Unit", "yes or no: whether the factor is an algebraic unit.")
    standard = _text("Standard", "yes or no: whether the arrows are standard.")
    kinds = _text("Kinds for a length", "The most kinds of edge that one length has: 1 in the paper, 2 for Penrose.")
    plain = _text("Plain edges", "yes or no: whether some kind of edge has no arrow.")
    arrows = _text(
        "Arrows",
        "The arrow choice, with p for + and m for -, such as pmm.ppp.ppm. For another marking, each follows the "
        "letter of its kind, and u is a plain side: bpcpdp.apbpcm.",
    )
    breakdown = _text(
        "Breakdowns",
        "Breakdowns that the class must have, separated by commas: CBA for any kind of edge, b:CBA for the kind b.",
    )
    directions = _text("Directions", "preserves or reverses: what a standard class does to the edge directions.")
    min_rules = _text("Rules from", "The least number of rules, such as 100 or 1e6.")
    max_rules = _text("Rules up to", "The greatest number of rules.")
    counted = _text(
        "Counted",
        "yes, no or any: whether the rules of the class have been counted, or the finder has only found some. "
        "The pages take any by default, and the API takes yes.",
    )
    sort = _text("Order", f"One of {', '.join(SORTS)}.")

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query.dict() | {"breakdown": ",".join(filter(None, query.getlist("breakdown")))})
        for name, field in self.fields.items():
            field.widget = (
                forms.TextInput(PLAIN | {"placeholder": EXAMPLES[name]}) if name in EXAMPLES else forms.HiddenInput()
            )

    def clean(self) -> None:
        """Read each text into its value. n and the set come first, since the others depend on them."""
        readers: dict[str, Callable[[str], Any]] = {
            "n": lambda text: parse_numbers(text, parse_order),
            "family": lambda text: parse_option(("inscribed", "wider"), text),
            "tiles": self._sets,
            "factor": self._factors,
            "kinds": lambda text: parse_numbers(text, read_kinds),
            "arrows": self._arrows,
            "breakdown": _breakdowns,
            "directions": lambda text: parse_option(("preserves", "reverses"), text),
            "counted": lambda text: ANY if tidy(text) == ANY else parse_answer(text),
            "sort": lambda text: parse_option(tuple(SORTS), text),
            "min_factor": lambda text: self._bound(text, lower=True),
            "max_factor": lambda text: self._bound(text, lower=False),
            **dict.fromkeys(("pv", "unit", "irrational", "lattice", "standard", "plain"), parse_answer),
            "prototiles": _numbers,
            **{name: _finding_reader(name) for name in FINDINGS},
            **dict.fromkeys(("min_rules", "max_rules"), _magnitude),
        }
        for name, read in readers.items():
            try:
                self.cleaned_data[name] = read(text) if (text := self.cleaned_data.get(name)) else None
            except InputError as error:
                self.add_error(name, str(error))

    def checked(self) -> "ClassFilter":
        """This form if it is valid, and else an `InputError` for its first wrong field."""
        for name, errors in self.errors.items():
            raise InputError(f"{name}: {errors[0]}", name)
        return self

    def given(self) -> dict[str, str]:
        """The filters that are set, as they were written."""
        return {name: self.data[name] for name in self.fields if self.data.get(name) and name != "sort"}

    @property
    def order(self) -> int | None:
        """n, if it is given or the set tells it."""
        sets = self.cleaned_data.get("tiles")
        return self._n or (next(iter(sets)) if isinstance(sets, dict) and len(sets) == 1 else None)

    @property
    def orders(self) -> list[int]:
        """Each n that passes, if the filters say anything of n."""
        return self._listed if self.cleaned_data.get("n") else [self.order] if self.order else []

    @property
    def _n(self) -> int | None:
        return numbers.only if (numbers := self.cleaned_data.get("n")) else None

    @property
    def _listed(self) -> list[int]:
        """The n of a range or a list, or else those of the catalogue."""
        if numbers := self.cleaned_data.get("n"):
            return [n for n in range(MIN_N, MAX_N + 1) if n in numbers]
        return list(models.Factor.objects.order_by("n").values_list("n", flat=True).distinct())

    def _sets(self, text: str) -> dict[int, tuple[Triangle, ...]]:
        angles = re.findall("[0-9]{1,6}", tidy(text))[:3]
        n = self._n or sum(map(int, angles))
        typed = re.sub(r"(@\S*)|(?<=[0-9])\.(?=[0-9])", lambda found: found[1] or ",", text)  # as in a label
        return _for_orders([n] if n else self._listed, lambda n: _set(n, typed))

    def _factors(self, text: str) -> dict[int, Factor]:
        if re.fullmatch(r"\w+( \w+)+", text) and re.search("[a-z]", text):
            raise InputError(
                f"Is {quote(text)} a sum or a product? In an address, write + as %2B, and a product with *."
            )
        return _for_orders([self.order] if self.order else self._listed, lambda n: parse_factor(n, text))

    def _bound(self, text: str, lower: bool) -> Bound:
        if bound := decimal_bound(text, lower):
            return bound
        if not self.order:
            raise InputError(f"{quote(text)} is not a decimal such as 4.5. An exact factor needs n.")
        return Bound(self._factors(text)[self.order].value, lower=lower)

    def _arrows(self, text: str) -> str:
        marking = parse_marking(text)
        triangles = (self.cleaned_data.get("tiles") or {}).get(self.order)
        if triangles and (size := len(marks_by_prototile(marking))) != len(triangles):
            raise InputError(f"The set has {len(triangles)} triangles, and these are arrows for {size}.")
        check_twins(triangles or ())
        return representative(TileSet.of(triangles, marking)).marking if triangles else marking


ClassFilter.base_fields.update({name: _text(finding.label, finding.help) for name, finding in FINDINGS.items()})


def _finding_reader(name: str) -> Callable[[str], Any]:
    """What reads a filter on a column of the analysis: as yes or no, or as whole numbers."""
    return parse_answer if isinstance(models.StoredRule.column(name), BooleanField) else _numbers


def _set(n: int, text: str) -> tuple[Triangle, ...]:
    """At its fixed scale. Inscribed triangles have that already, and may be more than a search takes."""
    triangles = parse_triangles(n, text)
    return triangles if all(each.is_inscribed for each in triangles) else read_stored_set(n, text)


def _numbers(text: str) -> Numbers:
    return parse_numbers(text, lambda each: parse_whole(each, "It"))


def _for_orders(orders: list[int], read: Callable[[int], Any]) -> dict[int, Any]:
    """What a text means for each of these n for which it means something."""
    found, errors = {}, []
    for each in orders:
        try:
            found[each] = read(each)
        except InputError as error:
            errors.append(error)
    if errors and not found:
        raise errors[-1]
    return found


def _breakdowns(text: str) -> list[tuple[int | None, str]]:
    """Words, each with the kind of edge that it is for, if that is said."""
    items = re.findall(r"(?:([a-z][0-9]*)\s*[:=↦]\s*)?([^\s,;.·]+)", text)
    if len(items) > MAX_BREAKDOWNS:
        raise InputError(f"A class has at most {MAX_BREAKDOWNS} breakdowns.")
    return [(read_word(kind)[0] if kind else None, word) for kind, word in items if read_word(word)]


def _magnitude(text: str) -> float:
    if power := re.fullmatch(r"(?:([0-9]{1,15}(?:\.[0-9]{1,15})?)e\+?|10\^)([0-9]{1,3})", tidy(text)):
        count = math.ceil(Fraction(power[1] or 1) * 10 ** int(power[2]))
    else:
        count = parse_whole(text, "A number of rules")
    return math.log10(count) if count else -1


def has_integer_square(value: float) -> bool:
    """Whether a factor can be that of a periodic tiling, whose lattice it enlarges by a whole index."""
    return math.isclose(value**2, round(value**2), rel_tol=1e-12)
