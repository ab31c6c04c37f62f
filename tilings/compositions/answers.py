"""The question that the file of a search's answer is about."""

from typing import Any

from searchcore import Factor, InputError, Length, Problem, TileSet, Triangle
from searchcore.algebra import check_order
from searchcore.formats import load_json

_ANSWER_KEYS = {"n", "factor", "prototiles", "arrows", "complete", "classes"}


def problem_in(text: str) -> Problem | None:
    """The problem in the file of an answer, and None for any other text. What the answer claims is not used."""
    try:
        data = load_json(text)
    except InputError:
        return None
    if not (isinstance(data, dict) and data.keys() >= _ANSWER_KEYS):
        return None
    try:
        return _asked(data)
    except (TypeError, ValueError, LookupError, AttributeError) as error:
        cause = error if isinstance(error, InputError) else "Its n, factor or prototiles are not as we write them."
        raise InputError(f"This is the answer of a search, but its question cannot be read. {cause}") from None


def _asked(answer: dict[str, Any]) -> Problem:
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
