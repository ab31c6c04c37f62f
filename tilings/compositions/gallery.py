"""Saving compositions, and the paper's examples with which their gallery starts."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from django.contrib.auth.models import User

from searchcore import EdgeByEdge, InputError, Problem, RandomSubstitution, Recipe
from searchcore.compose import is_rearranged
from searchcore.formats import recipe_data

from ..catalogue import queries, results
from ..catalogue.examples import paper_problems
from ..models import BreakdownClass, Composition


def save(recipe: Recipe, title: str, note: str, owner: User | None, look: str = "") -> Composition:
    """Store a composition, unless the same one is there already. `look` is the viewer's controls as a query.

    Flips that leave the patch as it was are not stored.
    """
    if len(look) > Composition.MAX_LOOK:
        raise InputError("This palette has too many colours to be saved. Keep the page's address instead.", "palette")
    if recipe.flips and not is_rearranged(recipe.patch()):
        recipe = recipe.at(recipe.level)
    fields = {**caption(title, note), "recipe": recipe_data(recipe), "owner": owner, "look": look}
    return Composition.objects.filter(**fields).first() or Composition.objects.create(**fields)


def rename(row: Composition, title: str, note: str) -> None:
    """Change the title and the note. The recipe never changes, since somebody may have cited its URL."""
    Composition.objects.filter(pk=row.pk).update(**caption(title, note))
    row.refresh_from_db()


def delete(row: Composition) -> None:
    """Remove a composition, unless it is one of the paper's examples."""
    if row.example:
        raise InputError("The paper's examples stay in the gallery.")
    row.delete()


def caption(title: str, note: str) -> dict[str, str]:
    """A title and a note without control characters, or an `InputError` if they do not fit."""
    title, note = " ".join(_printable(title).split()), _printable(note).strip()
    if not title:
        raise InputError("Give it a title.", "title")
    if len(title) > Composition.MAX_TITLE:
        raise InputError(f"A title has at most {Composition.MAX_TITLE} characters, not {len(title):,}.", "title")
    if len(note) > Composition.MAX_NOTE:
        raise InputError(f"A note has at most {Composition.MAX_NOTE:,} characters, not {len(note):,}.", "note")
    return {"title": title, "note": note}


def _printable(text: str) -> str:
    return re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff]", "", "\n".join(text.splitlines()))


def paper_class(problem: Problem, counts: Sequence[int]) -> BreakdownClass | None:
    """The first class with these numbers of results, once its search has found one."""
    search = queries.find(problem)
    if search is None or not search.is_complete:
        return None
    return queries.classes_of(search).filter(counts=",".join(map(str, counts))).first()


class Example(NamedTuple):
    """A composition from the paper. Its classes are named by their search and their numbers of results."""

    title: str
    note: str
    classes: Sequence[tuple[Problem, Sequence[int]]]
    recipe: Callable[[Sequence[BreakdownClass]], Recipe]


def examples() -> dict[str, Example]:
    """The paper's examples in the gallery's order, by the keys under which they are stored."""
    _, five, first, second, third = paper_problems()
    small, medium, large = (first, (1, 1, 3)), (second, (1, 1, 7)), (third, (3, 5, 36))

    def uniform(level: int) -> Callable[[Sequence[BreakdownClass]], Recipe]:
        return lambda rows: Recipe(RandomSubstitution(rows[0].label), level, len(rows[0].exact.counts) - 1)

    return {
        "three-rules": Example(
            "Three rules for λ₁",
            "The three sevenfold rules at λ₁ = 1 + a₂ that differ only on T(2,2,3). Each such tile draws one of them.",
            [small],
            uniform(4),
        ),
        "large-class": Example(
            "The λ₃ class of 3, 5 and 36",
            "At λ₃ = 1 + a₂ + a₃ each tile draws from all the results of its prototile in this class.",
            [large],
            uniform(2),
        ),
        "fivefold": Example(
            "The fivefold family",
            "Two results for T(1,1,3) and twelve for T(1,2,2), at 1 + a₂. The paper’s figure has seven of the latter.",
            [(five, (2, 12))],
            uniform(4),
        ),
        "in-turn": Example(
            "λ₁, λ₂, λ₃ in turn",
            "A multi-substitution: one rule at each of the paper’s three sevenfold factors, again and again.",
            [small, medium, large],
            lambda rows: Recipe([results.class_rule(row, None) for row in rows], 3, 2),
        ),
        "partial": Example(
            "Partial results for λ₁",
            "Breakdowns are chosen edge by edge. The dotted tiles come from results that belong to no class.",
            [small],
            lambda rows: Recipe(EdgeByEdge(rows[0].label), 3, 2),
        ),
    }


def add_examples() -> None:
    """Save the paper's examples whose searches are complete, and which are not there yet."""
    present = set(Composition.objects.exclude(example="").values_list("example", flat=True))
    for name, example in examples().items():
        if name not in present and all(rows := [paper_class(*each) for each in example.classes]):
            recipe = recipe_data(example.recipe(list(filter(None, rows))))
            fields = {"title": example.title, "note": example.note, "recipe": recipe}
            Composition.objects.get_or_create(example=name, defaults=fields)
