"""The URLs of sets, factors, rules and recipes, which need no row in the catalogue."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from urllib.parse import urlencode

from django.urls import reverse

import searchcore
from searchcore import Factor, InputError, Problem, TileSet, Triangle
from searchcore.algebra import check_order, spell_sum
from searchcore.model import at_fixed_scale, marks_by_prototile, write_angles, write_coefficients
from searchcore.parsing import parse_triangles
from searchcore.search import check_set


def set_url(triangles: Iterable[Triangle]) -> str:
    """The page of a set, as in `/sets/1.2.4-1.3.3/` or `/sets/1.1.3-1.2.2sm1.1/`.

    A triangle that is not inscribed has `s` and its shortest side after its angles, written as labels write a length.
    """
    names = (
        write_angles(each) + ("" if each.is_inscribed else f"s{write_coefficients(each.sides[0].coefficients)}")
        for each in triangles
    )
    return reverse("set", args=["-".join(names)])


def set_at(name: str) -> tuple[Triangle, ...]:
    """The set whose page has this name."""
    typed = []
    for each in name.split("-"):
        angles, _, side = each.partition("s")
        scale = side and spell_sum([int(part) for part in side.replace("m", "-").split(".")])
        typed.append(angles.replace(".", ",") + (scale and f"@({scale})/a{min(map(int, angles.split('.')))}"))
    return read_stored_set(check_order(sum(map(int, re.split("[-s]", name)[0].split(".")))), " ".join(typed))


def read_stored_set(n: int, text: str) -> tuple[Triangle, ...]:
    """A set at its fixed scale. It may hold a triangle more than twice, as the chair's does, since marks can differ."""
    triangles = parse_triangles(n, text)
    if not triangles:
        raise InputError("The set is empty.")
    check_set(triangles)
    return at_fixed_scale(triangles)


def factor_url(factor: Factor) -> str:
    """The page of a factor, named by n and its coefficients."""
    return reverse("factor", args=[factor.n, write_coefficients(factor.coefficients)])


def rule_url(label: str, signatures: Sequence[str]) -> str:
    """The permanent page of the rule with these signatures in this class."""
    return reverse("rule", args=[label, ".".join(signatures)])


def composer_url(recipe: searchcore.Recipe) -> str:
    """The composer, opened with this recipe."""
    return f"{reverse('composer')}?{searchcore.compose.write_query(recipe)}"


def search_form_url(
    n: int | None,
    factor: object = None,
    triangles: Iterable[Triangle] = (),
    arrows: str | None = None,
    kinds: int = 1,
    plain: bool = False,
    marking: str = "",
) -> str:
    """The form for a new search, filled in with what is given."""
    fields = {"n": n, "factor": factor, "tiles": " ".join(map(str, triangles)), "arrows": arrows}
    fields |= {"kinds": kinds > 1 and kinds, "plain": plain and "yes", "marking": " ".join(marks_by_prototile(marking))}
    return f"{reverse('new-search')}?{urlencode({name: value for name, value in fields.items() if value})}"


def problem_url(problem: Problem) -> str:
    """The form for the search that asks exactly this."""
    marking = problem.marking.marking if problem.marking else ""
    options = problem.arrows, problem.kinds, problem.plain, marking
    form = search_form_url(problem.n, problem.factor, problem.triangles, *options)
    return f"{form}&{urlencode({'supertile': problem.supertile or '', 'method': problem.method})}"


def class_search_url(tiles: TileSet, factor: Factor) -> str:
    """The form for a search that finds every class of a marking: over the arrow choices, or of just that marking."""
    return search_form_url(factor.n, factor, tiles.triangles, marking="" if tiles.is_arrow_choice else tiles.marking)


def browse_url(triangles: Iterable[Triangle], factor: Factor) -> str:
    """The list of the classes on one set at one factor."""
    return f"{reverse('browse')}?{urlencode({'tiles': ' '.join(map(str, triangles)), 'factor': factor})}"
