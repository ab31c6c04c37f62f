"""What the forms for a search and a sweep show while they are filled in: the picker, and what would be searched."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from searchcore import InputError, Problem, TileSet, read_tile_set
from searchcore.model import spell_marks
from searchcore.parsing import parse_answer, parse_order
from searchcore.search import read_kinds, read_marking, read_set, usable_kinds

from ..catalogue import queries
from ..catalogue.deadlines import deadline
from ..catalogue.knowledge import Scope
from ..catalogue.markings import count_markings
from ..catalogue.no_rule import NoRule, proved_part
from ..models import SetSearch
from ..work.forms import MarkingsForm, SearchForm, SweepForm
from .listing import SCREENING_SECONDS
from .picker import Picker


def search_preview(form: SearchForm) -> dict[str, Any]:
    """The problem in a bound form, or else as much of it as can be read."""
    context = _preview(form, form.data.get("tiles", "special"))
    if form.is_valid():
        context |= {"problem": form.problem, "known": queries.find(form.problem)}
        context |= _proved(form.problem, context["known"])
    return context


def _proved(problem: Problem, known: SetSearch | None) -> dict[str, Any]:
    """The claim that a search would decide, and how much of it is proved already."""
    if not problem.wants_classes or (known and known.is_complete and known.class_count):
        return {}
    scope = Scope(problem.arrows, problem.kinds, problem.plain, problem.marking.marking if problem.marking else "")
    claim = NoRule.of_markings(problem.triangles, problem.factor, scope)
    return {"claim": claim, "proved": None if problem.obstruction else proved_part(claim, deadline(SCREENING_SECONDS))}


def sweep_preview(form: SweepForm) -> dict[str, Any]:
    """The range in a bound form for a sweep, or else as much of it as can be read."""
    tiles = form.data.get("tiles", "").strip()
    context = _preview(form, tiles or ("" if form.data.get("subsets", "").strip() else "special"))
    if picker := context.get("picker"):
        context["picker"] = Picker(picker.n, tiles)
    return context | ({"range": form.range} if form.is_valid() else {})


def _preview(form: MarkingsForm, tiles: str) -> dict[str, Any]:
    context: dict[str, Any] = {"mistake": next((errors[0] for errors in form.errors.values()), None)}
    if form.has_marking_file:
        with suppress(InputError):
            context["from_file"] = _fields_of(read_tile_set(form.data["marking"]))
    with suppress(InputError):  # The form has said what is wrong.
        n = parse_order(form.data.get("n", ""))
        context["picker"] = Picker(n, tiles)
        with suppress(InputError):  # The bare triangles show while their marking is being typed.
            context["tiles"] = None if form.has_marking_file else TileSet.of(read_set(n, tiles))
        if isinstance(given := form.tiles_or_marking(tiles), TileSet):
            context["tiles"] = read_marking(n, given)
        elif context.get("tiles"):
            context |= _markings(context["tiles"], form.data)
    return context


def _markings(tiles: TileSet, fields: Mapping[str, str]) -> dict[str, Any]:
    kinds = usable_kinds(tiles.triangles, read_kinds(fields.get("kinds", "")))
    plain, arrows = parse_answer(fields.get("plain") or "no"), fields.get("arrows") or "all"
    if arrows != "all" and (arrows != "standard" or kinds > 1 or plain):
        return {}
    count = count_markings(tiles.triangles, kinds, plain, arrows == "standard")
    return {"markings": count, "kinds": kinds, "plain": plain, "standard": arrows == "standard"}


def _fields_of(given: TileSet) -> dict[str, object]:
    """The fields that say the same as a file, into which the page's script unpacks it."""
    tiles = read_marking(given.n, given)
    return {"n": tiles.n, "tiles": queries.angles_of(tiles.triangles), "marking": spell_marks(tiles)}
