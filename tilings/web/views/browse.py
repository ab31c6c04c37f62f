"""Classes by filter, as a gallery, a table or a file."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString
from django.views.decorators.http import require_POST, require_safe

from searchcore.model import letter
from searchcore.parsing import decimal_bound

from ...accounts.access import Access
from ...catalogue import analyses, files
from ...catalogue.coverage import coverage_of
from ...catalogue.facets import Selection
from ...catalogue.filters import ANY, BOUNDS, SORTS, ClassFilter
from ...catalogue.markings import marking_name
from ...http.downloads import attachment
from ..paging import Page
from ..showcase import showcase
from ..templatetags.notation import marks, sum_of_lengths

PAGE_SIZES = {"gallery": 24, "table": 50, "rules": 24}
MAX_OPTIONS = 60  # of one filter: those with the most classes
MAX_COUNTED = 5_000  # classes whose breakdowns and analyses are counted
FAMILIES = {"inscribed": "inscribed, as in the paper", "wider": "other sizes or kinds of edges"}
FINDINGS = {
    "symmetric": ("Symmetry of some rule", "global-symmetry", "global symmetry", "no global symmetry"),
    "h2_unimodular": ("H² of an analysed rule", "cohomology", "finitely generated", "not finitely generated"),
}


class Option(NamedTuple):
    """One value of a filter, with the number of classes that it would give."""

    text: str | SafeString
    size: int | None
    chosen: bool
    query: str  # with the option turned on, or off if it is chosen


class Facet(NamedTuple):
    """One filter in the sidebar, with the values that it offers."""

    title: str
    term: str  # its entry in the glossary
    options: list[Option]
    note: str = ""  # why it offers none


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """The classes that pass the filters. It says how far the list is complete."""
    form, view = ClassFilter(request.GET), asked if (asked := request.GET.get("view")) in PAGE_SIZES else "gallery"
    context: dict[str, Any] = {"form": form, "view": view, "sorts": SORTS}
    context["applied"] = [(form[name].label, text, _query(request.GET, name)) for name, text in form.given().items()]
    if not form.is_valid():
        return render(request, "tilings/browse.html", context, status=400)
    selection = Selection(form, "featured")
    page = Page.asked(request, "page", PAGE_SIZES[view], selection.count)
    rows = analyses.digest(selection.page(page.start, page.stop))
    context |= {
        "coverage": coverage_of(form, selection),
        "showcase": showcase() if not request.GET else None,
        "rules": selection.rules(rows) if view == "rules" else None,
        "lattice_query": _query(request.GET, "lattice", "" if selection.wanted.get("lattice") is False else "no"),
        "surveying": settings.SURVEY,
        "is_dormant": selection.count + selection.undecided > 0 and selection.candidates.filter(dormant=True).exists(),
        "selection": selection,
        "page": page,
        "file_query": _query(request.GET, "counted", request.GET.get("counted") or ANY, "view"),
        "rows": rows,
        "facets": [facet for facet in _facets(request.GET, selection) if facet.options or facet.note],
        "sets": {group.prototile_set for group in selection.groups},
        "factors": {group.factor for group in selection.groups},
    }
    if selection.findings:
        context["analysed"] = analyses.count_analysed(selection.candidates, selection.candidate_count)
    return render(request, "tilings/browse.html", context)


@require_POST
def analyse(request: HttpRequest) -> HttpResponse:
    """Have the classes analysed that pass the query's other filters, and go back to their list."""
    Access.of(request).creator()
    analyses.wake(Selection(ClassFilter(request.GET).checked()).candidates)
    return redirect(f"{reverse('browse')}?{request.GET.urlencode()}#analysed")


@require_safe
def download(request: HttpRequest) -> HttpResponseBase:
    """All the classes that pass the filters, streamed as JSON Lines."""
    rows = Selection.for_programs(ClassFilter(request.GET).checked())
    response = attachment(files.json_lines(files.class_item(row.exact) for row in rows), "classes", "jsonl")
    if rows.notes:  # Each line of the file is a class.
        response["Tilings-Notes"] = " ".join(rows.notes)
    return response


def _facets(query: QueryDict, selection: Selection) -> Iterator[Facet]:
    """Sets and factors belong to one n, arrows to one set and breakdowns to one factor, so each waits for that."""

    def options(name: str, spell: Callable[[Any], tuple[Any, str, str]], *dependent: str) -> list[Option]:
        """`spell` gives a value's place in the list, its text in a query, and its text on the page."""
        chosen = selection.chosen(name)
        several = len(chosen) > 1 and name in ("n", "prototiles", "kinds")  # A click then narrows the list to one.
        counts = selection.facet(name)
        commonest = sorted(counts, key=lambda value: (value not in chosen, -counts[value]))[:MAX_OPTIONS]
        listed = []
        for value in sorted((value for value in commonest if value != ""), key=spell):
            _, typed, text = spell(value)
            if value in chosen and not several:
                link = _query(query, name, "", *dependent)
            else:  # It keeps all the other filters, since it is counted under them.
                link = _query(_unambiguous(query, selection, name, value), name, typed)
            listed.append(Option(text, counts[value], value in chosen, link))
        return listed

    def either(yes: str, no: str) -> Callable[[bool], tuple[bool, str, str]]:
        return lambda value: (False, "yes", yes) if value else (True, "no", no)

    def is_one(name: str) -> bool:
        return len(selection.chosen(name) or selection.facet(name)) == 1

    yield Facet("Symmetry", "symmetry", options("n", lambda n: (n, n, f"n = {n}"), "tiles", "factor", "arrows"))
    symmetry, *others = _finding_facets(query, selection)
    yield symmetry
    yield Facet("Pisot (PV) number", "pv-number", options("pv", either("Pisot", "not Pisot")))
    yield Facet("Irrational factor", "factor", options("irrational", either("irrational", "an integer")))
    if is_one("n"):
        yield Facet("Tile set", "set", options("tiles", lambda s: (s.triangles, s.angles, s.angles), "arrows"))
        spell = lambda f: (f.value, f.coefficients, sum_of_lengths(f.spelling))  # noqa: E731
        yield Facet("Inflation factor", "factor", options("factor", spell, "breakdown"))
    yield Facet("Prototiles", "prototile", options("prototiles", lambda k: (k, k, f"{k} prototile{'s' * (k > 1)}")))
    yield Facet("Family", "inscribed", options("family", lambda name: (name, name, FAMILIES[name])))
    yield Facet("Algebraic unit", "unit", options("unit", either("unit", "not a unit")))
    yield Facet("Standard arrows", "standard", options("standard", either("standard", "not standard")))
    kinds = options("kinds", lambda k: (k, k, f"{k} kinds for some length" if k > 1 else "one for each length"))
    yield Facet("Kinds of edges", "kind", kinds)
    yield Facet("Plain edges", "plain", options("plain", either("some edges plain", "all edges arrowed")))
    if is_one("tiles"):
        yield Facet("Marking", "marking", options("arrows", _spell_marking))
    yield Facet("Edge directions", "preserves", options("directions", lambda word: (word, word, word)))
    yield from others
    if is_one("factor") and selection.count <= MAX_COUNTED:
        yield from _breakdown_facets(query, selection)


def _unambiguous(query: QueryDict, selection: Selection, name: str, value: Any) -> QueryDict:
    """The query, changed so that it means the same once the filter `name` has a value: a factor's text rests on n."""
    fields = query.copy()
    if name == "factor":
        fields["n"] = str(value.n)
    for bound in BOUNDS if name == "n" else ():
        if bound in selection.wanted and not decimal_bound(query.get(bound, ""), lower=False):
            fields[bound] = f"{selection.wanted[bound].value:.10f}"
    return fields


def _finding_facets(query: QueryDict, selection: Selection) -> Iterator[Facet]:
    counts = selection.finding_counts(list(FINDINGS)) if selection.candidate_count <= MAX_COUNTED else {}
    for name, (title, term, *texts) in FINDINGS.items():
        options = []
        for answer, text in zip((True, False), texts, strict=True):
            on, size = selection.findings.get(name) is answer, counts.get((name, answer))
            if on or size != 0:
                options.append(Option(text, size, on, _query(query, name, "" if on else "yes" if answer else "no")))
        yield Facet(title, term, options)


def _spell_marking(marking: str) -> tuple[str, str, str]:
    return marking, marking_name(marking), marks(marking)


def _breakdown_facets(query: QueryDict, selection: Selection) -> Iterator[Facet]:
    """In the paper's family a letter is the same length in every class. Elsewhere it is so only within a marking."""
    inscribed = all(group.prototile_set.is_inscribed and group.is_arrow_choice for group in selection.groups)
    alphabets = {(group.prototile_set, group.is_arrow_choice or group.arrows) for group in selection.groups}
    if not inscribed and len(alphabets) > 1:
        note = "The letters mean other edges in each marking. Choose a tile set and a marking to see its breakdowns."
        yield Facet("Breakdowns", "breakdown", [], note)
        return
    for k, group in groupby(selection.breakdowns(), lambda item: item[0]):
        options = []
        for _, word, size in sorted(sorted(group, key=lambda item: -item[2])[:MAX_OPTIONS]):
            others = [each for each in selection.words if each not in ((None, word), (k, word))]
            is_chosen = len(others) < len(selection.words)
            words = others if is_chosen else [*others, (None if inscribed else k, word)]
            typed = ",".join(f"{letter(kind)}:{each}" if kind else each for kind, each in words)
            options.append(Option(word, size, is_chosen, _query(query, "breakdown", typed)))
        yield Facet(f"Breakdown of {letter(k)}", "breakdown", options)


def _query(query: QueryDict, name: str, value: str = "", *dropped: str) -> str:
    fields = query.copy()
    fields[name] = value
    for key in [key for key in fields if key in ("page", *dropped) or fields[key] == ""]:
        del fields[key]
    return f"?{fields.urlencode(safe=',')}"
