"""The pages of a set and of a factor. They need no row in the catalogue."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from searchcore import Triangle, arrow_choices, special_set
from searchcore.algebra import all_lengths, check_order, length_matrix, length_value
from searchcore.model import (
    count_choices,
    fewest_choices,
    length_kinds,
    letter,
    read_coefficients,
    substitution_matrix,
    twins,
)
from searchcore.search import MAX_CHOICES

from ...catalogue import queries
from ...http.errors import missing_if_wrong
from ...models.permalinks import search_form_url, set_at
from ..listing import listing

MAX_LISTED = 20_000  # assignments that are compared to count the choices of a set with twins


@require_safe
def prototile_set(request: HttpRequest, angles: str) -> HttpResponse:
    """A set's triangles, lengths and numbers of arrow choices, and the searches on it."""
    with missing_if_wrong():
        triangles = set_at(angles)
    n = triangles[0].n
    context = listing(request, queries.searches_on(triangles).order_by("factor__value", "supertile", "pk"))
    context |= {
        "n": n,
        "triangles": triangles,
        "is_special": triangles == special_set(n),
        "lengths": [(kind.number, kind.letter, kind.length.value) for kind in sorted(length_kinds(triangles).values())],
        "choices": _choices(triangles, standard=False),
        "standard_choices": _choices(triangles, standard=True),
        "matrices": True,
        "browse": urlencode({"tiles": " ".join(map(str, triangles))}),
        "form_url": search_form_url(n, triangles=triangles),
    }
    return render(request, "tilings/set.html", context)


@require_safe
def factor(request: HttpRequest, n: int, coefficients: str) -> HttpResponse:
    """A factor's algebra and matrices, and the searches at it."""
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
        "browse": urlencode({"n": n, "factor": exact}),
        "form_url": search_form_url(n, exact),
    }
    return render(request, "tilings/factor.html", context)


def _choices(triangles: tuple[Triangle, ...], standard: bool) -> int | None:
    """How many there are, if that is soon told."""
    if not standard and fewest_choices(triangles) > MAX_CHOICES:
        return None
    count = count_choices(triangles, standard)
    if standard or not (doubled := len(twins(triangles))):
        return count
    return sum(1 for _ in arrow_choices(triangles)) if count << doubled <= MAX_LISTED else None
