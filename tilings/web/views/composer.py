"""The composer: one form, each of whose buttons changes a draft and shows it again."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

import searchcore
from searchcore import InputError, Patch, TileSet
from searchcore.compose import MAX_STEPS, few_results
from searchcore.model import by_area, named_result, read_label, shapes
from searchcore.parsing import read_weight
from searchcore.progress import ProgressCallback

from ...accounts.access import Access, NeedsLogin
from ...catalogue import deadlines, queries, results
from ...catalogue.deadlines import TooSlow, in_time
from ...compositions import gallery
from ...compositions.drafts import Draft, DraftStep
from ...compositions.recipes import MAX_REARRANGED, read_recipe
from ...compositions.summaries import summary
from ...compositions.viewer import look, viewer
from ...http.errors import TOO_SLOW
from ...models import BreakdownClass, Factor
from ..paging import Page, results_per_page

RESULTS_PER_PAGE = 6
CLASSES_PER_PAGE = 6
ORDERS = (("repeat", "in turn, repeating"), ("once", "once, as written"), ("random", "at random for each level"))
COUNTING_SECONDS = 2  # Results that are few enough for edge by edge are counted in far less.
FIRST_FACTOR = "7:1,1,0"  # the paper's λ₁
USUAL_COUNT = "100"  # flips in a shuffle
MAX_DRAWN = 48  # of the ticked results of a prototile


class Choice(NamedTuple):
    """A result that is offered, with its weight if it is ticked."""

    signature: str
    patch: Patch | None
    position: int | None
    weight: str | None

    @property
    def is_wrong(self) -> bool:
        """Whether its weight cannot be read, so that its field is marked."""
        try:
            read_weight(self.weight)
        except InputError:
            return True
        return False


@require_http_methods(["GET", "HEAD", "POST"])
def compose(request: HttpRequest) -> HttpResponse:
    """Apply the pressed button to the draft and show it, with any mistake named and all input kept."""
    fields = request.POST if request.method == "POST" else request.GET
    draft = Draft.posted(fields) if request.method == "POST" else Draft.addressed(fields)
    action, report = request.POST.get("do", ""), in_time()
    context: dict[str, Any] = {"draft": draft, "fields": fields, "rearranging": fields.get("rearrange") == "on"}
    context |= look({"size": fields.get("size", "")}) | {"count": fields.get("count", USUAL_COUNT)}
    try:
        context |= look(fields.dict())
        draft.act(action, fields.get("count", ""), report)
        if draft.steps or action == "save":
            shown = _viewed(draft, fields.dict(), context["rearranging"])
            if action == "shuffle" and not shown["scene"]["flips"]:
                draft.drop_last_move()
                shown = _viewed(draft, fields.dict(), context["rearranging"]) | {"cannot_shuffle": True}
            context |= shown
        if action == "save":
            if context["size_problem"]:
                raise context["size_problem"]
            caption = fields.get("title", ""), fields.get("note", "")
            return redirect(gallery.save(context["recipe"], *caption, Access.of(request).creator(), context["drawn"]))
    except InputError as error:
        context |= {"problem": str(error), "blamed": error.field}
    except TooSlow:
        context["problem"] = TOO_SLOW
    except NeedsLogin:
        context["problem"] = "Log in to save this composition."
    if draft.trouble:
        context["problem"] = draft.trouble
    if not draft.steps:
        context["join"] = None  # The next first step may have other kinds of edges.
    context["steps"] = [_described(i, step, i == draft.opened, report) for i, step in enumerate(draft.steps)]
    context["prototiles"] = read_label(draft.steps[0].label)[0] if draft.steps else ()
    context |= {"offer": _offer(draft), "orders": ORDERS}
    context["offering"] = action.startswith("offer") or bool(draft.lists.keys() & {"offer", "offer-page"})
    context["address"] = _address(draft, context)
    # A browser logs every error status, and a mistake in a form that is still being filled in is none.
    failed = "problem" in context and "X-In-Place" not in request.headers
    return render(request, "tilings/composer.html", context, status=400 if failed else 200)


def _viewed(draft: Draft, fields: dict[str, str], rearranging: bool) -> dict[str, Any]:
    recipe = read_recipe([step.spelling for step in draft.steps], draft.options)
    draft.settle(recipe)
    try:
        shown = viewer(recipe, fields | draft.options, rearranging)
    except InputError as error:
        if error.field == "flips":  # It has no field of its own in which to be mended.
            draft.drop_last_move()
        raise
    small = recipe.level <= recipe.level_within(MAX_REARRANGED)
    return shown | summary(recipe, shown["scene"]) | {"too_large_to_flip": not small}


def _address(draft: Draft, context: dict[str, Any]) -> str:
    """The address that opens the page as it is now, or nothing if a mistake in it cannot be written there."""
    query = context.get("query") or draft.query
    if query is None:
        return ""
    fields = draft.lists
    if draft.steps:
        fields |= {"rearrange": "on"} if context["rearranging"] else {}
        fields |= {"count": context["count"]} if context["count"] != USUAL_COUNT else {}
        fields |= {"size": context["size"]} if context["size"] else {}  # as it was typed
        fields = dict(parse_qsl(context["drawn"])) | fields
    parts = filter(None, [query, urlencode(fields, safe=",:")])
    return f"{reverse('composer')}?{'&'.join(parts)}".rstrip("?")


def _described(i: int, step: DraftStep, opened: bool, report: ProgressCallback) -> dict[str, Any]:
    prototiles, factor, words = read_label(step.label)
    described: dict[str, Any] = {"draft": step, "factor": factor, "words": words, "row": queries.find_class(step.label)}
    described["parts"] = [
        {
            "name": f"s{i}-{j}",
            "page_action": f"page {i} {j}",
            "prototile": prototile,
            "takes_all": step.takes_all[j],
            "weights": step.weights[j],
        }
        for j, prototile in enumerate(prototiles)
    ]
    described["has_choice"] = step.edges or any(step.takes_all) or any(len(listed) > 1 for listed in step.weights)
    largest = by_area(shapes(prototiles))[-1]
    described["cover"] = next((_patch(step, largest, signature) for signature in step.weights[largest]), None)
    try:
        found = results.class_at(step.label, report) if opened else None
        for j, count in enumerate(found.counts if found else ()):
            size = results_per_page(factor.value, RESULTS_PER_PAGE)
            page = Page.named(step.pages[j] if step.pages else "", "", size, count)
            described["parts"][j] |= {"page": page, "choices": list(_choices(step, j, page, report))}
    except (InputError, TooSlow) as error:
        return described | {"trouble": str(error) or TOO_SLOW}
    return described | {"opened": opened, "has_edges": opened and _offers_edges(prototiles, factor)}


@lru_cache(maxsize=256)
def _offers_edges(prototiles: TileSet, factor: searchcore.Factor) -> bool:
    try:
        few_results(prototiles, factor, deadlines.deadline(COUNTING_SECONDS))
    except (InputError, TooSlow):
        return False
    return True


def _choices(step: DraftStep, j: int, page: Page, report: ProgressCallback) -> Iterator[Choice]:
    """One page of the results, and then those that are ticked elsewhere."""
    ticked = dict(step.weights[j])
    for position, patch in zip(page.positions, results.results_at(step.label, j, page.positions, report), strict=True):
        signature = patch.signature
        # When "all" is unticked, one result should be left.
        spare = "1" if step.takes_all[j] and not step.weights[j] and position == page.start else None
        yield Choice(signature, patch, position, ticked.pop(signature, spare))
    for i, (signature, weight) in enumerate(ticked.items()):
        yield Choice(signature, _patch(step, j, signature) if i < MAX_DRAWN else None, None, weight)


def _patch(step: DraftStep, j: int, signature: str) -> Patch | None:
    try:
        return named_result(*read_label(step.label), j, signature)
    except InputError:
        return None


def _offer(draft: Draft) -> dict[str, Any] | None:
    """The classes that can be a further step: those with the set and the arrows of the first."""
    if len(draft.steps) == MAX_STEPS or any(step.edges for step in draft.steps):
        return None
    classes = BreakdownClass.objects.counted()  # Only these have results to choose from.
    if draft.steps:
        prototiles = read_label(draft.steps[0].label)[0]
        classes = classes & queries.classes_on(shapes(prototiles)).filter(arrows=prototiles.marking)
    counts = dict(classes.values_list("factor").annotate(size=Count("*")))
    factors = sorted(Factor.objects.in_bulk(counts).values(), key=lambda factor: (factor.n, factor.value))
    if not factors:
        return {}
    by_key = {_factor_key(factor): factor for factor in factors}
    usual = by_key.get(FIRST_FACTOR, factors[0])
    chosen = by_key.get(draft.offer_factor, usual)
    draft.offer_factor = "" if chosen == usual else _factor_key(chosen)
    page = Page.named(draft.offer_page, "", CLASSES_PER_PAGE, counts[chosen.pk])
    rows = (
        classes.filter(factor=chosen)
        .order_by("-standard", "-magnitude", "label")
        .prefetch_related("prototile_set", "factor")
    )
    options = [(_factor_key(factor), factor, counts[factor.pk], factor == chosen) for factor in factors]
    return {"factors": options, "page": page, "rows": rows[page.start : page.stop]}


def _factor_key(factor: Factor) -> str:
    return f"{factor.n}:{factor.coefficients}"
