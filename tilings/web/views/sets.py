"""The pages of a set and of a factor. They need no row in the catalogue."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from searchcore import InputError, TileSet, Triangle, half_rhombs, special_set
from searchcore.algebra import all_lengths, check_order, length_matrix, length_value
from searchcore.model import check_twins, letter, read_coefficients, substitution_matrix

from ...catalogue import queries
from ...catalogue.markings import count_markings
from ...http.errors import missing_if_wrong
from ...models.permalinks import search_form_url, set_at
from ..excerpts import excerpt
from ..listing import listing

CLASSES_SHOWN = 8
MARKINGS = {"With plain edges": (1, True), "Up to 2 kinds for a length": (2, False), "With both": (2, True)}


@require_safe
def prototile_set(request: HttpRequest, angles: str) -> HttpResponse:
    """A set's triangles, lengths and numbers of markings, and its classes and searches."""
    with missing_if_wrong():
        triangles = set_at(angles)
    n = triangles[0].n
    context = listing(request, queries.searches_on(triangles).order_by("factor__value", "supertile", "pk"))
    context |= {
        "n": n,
        "triangles": triangles,
        "is_special": triangles == special_set(n),
        "is_half_rhombs": n % 2 and len(triangles) == n // 2 and triangles == half_rhombs(n),
        "tiles": TileSet.of(triangles),
        **_markings(triangles),
        "matrices": True,
        "classes": excerpt(CLASSES_SHOWN, tiles=" ".join(map(str, triangles))),
        "form_url": f"{search_form_url(n, triangles=triangles)}&factor=",
        "finds": queries.finds()
        .filter(prototile_set__angles=queries.angles_of(triangles))
        .order_by("factor__value", "pk"),
    }
    return render(request, "tilings/set.html", context)


def _markings(triangles: tuple[Triangle, ...]) -> dict[str, Any]:
    """The numbers of a set's markings, or why a search cannot go through them."""
    try:
        check_twins(triangles)
    except InputError as error:
        return {"too_many_copies": str(error)}
    n = triangles[0].n
    return {
        "choices": count_markings(triangles),
        "standard_choices": count_markings(triangles, standard=True),
        "markings": [
            (title, count_markings(triangles, *options), search_form_url(n, None, triangles, None, *options))
            for title, options in MARKINGS.items()
        ],
    }


@require_safe
def factor(request: HttpRequest, n: int, coefficients: str) -> HttpResponse:
    """A factor's algebra and matrices, its classes, and the work that has been done at it."""
    with missing_if_wrong():
        exact = read_coefficients(check_order(n), coefficients)
    context = listing(request, queries.searches_at(exact).order_by("-class_count", "supertile", "pk"))
    context |= {
        "factor": exact,
        "lengths": [(k, letter(k), length_value(n, k)) for k in all_lengths(n)],
        "length_matrix": length_matrix(exact),
        "special": special_set(n),
        "substitution_matrix": substitution_matrix(special_set(n), exact),
        "matrices": True,
        "classes": excerpt(CLASSES_SHOWN, n=n, factor=exact),
        "hunts": queries.hunts_at(exact).order_by("pk"),
        "finds": queries.finds_at(exact).order_by("pk"),
        "form_url": search_form_url(n, exact),
    }
    return render(request, "tilings/factor.html", context)
