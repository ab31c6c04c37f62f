"""From the JSON of a search, a hunt or a sweep back to its page."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from searchcore import Factor, InputError, Length, Problem, TileSet, Triangle
from searchcore.algebra import check_order
from searchcore.formats import load_json

from ..catalogue import queries
from ..models import Sweep
from ..models.permalinks import problem_url, read_stored_set

Answer = dict[str, Any]


def page_of_answer(text: str) -> str | None:
    """The page of the work that asks what this file answers, or else its form. None if the text is no such file.

    Only the question is read, and nothing that the file claims. Its id would mean other work on another server.
    """
    try:
        data = load_json(text)
    except InputError:
        return None
    readers: dict[str, Callable[[Answer], str]] = {"factor_algebra": _search, "none_up_to": _hunt, "cases": _sweep}
    key = next((key for key in readers if isinstance(data, dict) and data.keys() >= {key, "n", "complete"}), None)
    try:
        return readers[key](data) if key else None
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError) as error:
        cause = error if isinstance(error, InputError) else "Some of its keys are missing, or not as we write them."
        raise InputError(f"This is the answer of a search, but its question cannot be read. {cause}") from None


def _search(answer: Answer) -> str:
    problem = _asked(answer)
    search = queries.find(problem)
    return search.get_absolute_url() if search else problem_url(problem)


def _hunt(answer: Answer) -> str:
    n = check_order(answer["n"])
    factor = Factor(n, answer["factor"])
    tiles = queries.angles_of(read_stored_set(n, answer["tiles"]))
    if hunt := queries.hunts_at(factor).filter(prototile_set__angles=tiles, arrows=answer["arrows"]).first():
        return hunt.get_absolute_url()
    fields = {"n": n, "factor": factor, "tiles": tiles, "arrows": answer["arrows"], "most": answer["most"]}
    return f"{reverse('new-hunt')}?{urlencode(fields)}"


def _sweep(answer: Answer) -> str:
    asked = {name: answer[name] for name in ("n", "max_factor", "sets", "arrows", "kinds")}
    asked |= {"plain": bool(answer["plain"]), "marking": answer["marking"] or ""}
    sweep = Sweep.objects.filter(**asked).first()
    return sweep.get_absolute_url() if sweep else Sweep(**asked).form_url()


def _asked(answer: Answer) -> Problem:
    """The first release wrote no sides and no markings."""
    n = check_order(answer["n"])
    triangles = [Triangle(tuple(angles)) for angles in answer["prototiles"]]
    if "sides" in answer:
        lengths = [tuple(Length.of(n, side) for side in own) for own in answer["sides"]]
        triangles = [Triangle(each.angles, sides) for each, sides in zip(triangles, lengths, strict=True)]
    supertile = next((each for each in triangles if list(each.angles) == answer.get("supertile")), "")
    return Problem(
        n,
        Factor(n, answer["factor"]),
        TileSet.of(triangles, answer["marking"]) if answer.get("marking") else triangles,
        arrows=answer["arrows"],
        supertile=supertile,
        method=answer.get("method", "regions"),
        kinds=answer.get("kinds", 1),
        plain=answer.get("plain", False),
    )
