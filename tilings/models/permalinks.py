"""The URLs of sets, factors, rules and recipes, which need no row in the catalogue."""

from collections.abc import Iterable, Sequence
from urllib.parse import urlencode

from django.urls import reverse

from searchcore import Factor, Recipe, Triangle
from searchcore.compose import write_query
from searchcore.model import write_angles, write_coefficients


def set_url(triangles: Iterable[Triangle]) -> str:
    """The page of a set, as in `/sets/1.2.4-1.3.3/`."""
    return reverse("set", args=["-".join(map(write_angles, triangles))])


def factor_url(factor: Factor) -> str:
    """The page of a factor, named by n and its coefficients."""
    return reverse("factor", args=[factor.n, write_coefficients(factor.coefficients)])


def rule_url(label: str, signatures: Sequence[str]) -> str:
    """The permanent page of the rule with these signatures in this class."""
    return reverse("rule", args=[label, ".".join(signatures)])


def composer_url(recipe: Recipe) -> str:
    """The composer, opened with this recipe."""
    return f"{reverse('composer')}?{write_query(recipe)}"


def search_form_url(
    n: int | None, factor: object = None, triangles: Iterable[Triangle] = (), arrows: str | None = None
) -> str:
    """The form for a new search, filled in with what is given."""
    fields = {"n": n, "factor": factor, "tiles": " ".join(map(str, triangles)), "arrows": arrows}
    return f"{reverse('new-search')}?{urlencode({name: value for name, value in fields.items() if value})}"


def browse_url(triangles: Iterable[Triangle], factor: Factor) -> str:
    """The list of the classes on one set at one factor."""
    return f"{reverse('browse')}?{urlencode({'tiles': ' '.join(map(str, triangles)), 'factor': factor})}"
