"""Classes and the answers of searches as JSON. Counts are decimal strings, since they outgrow JSON's numbers."""

from typing import Any

from ..algebra import Factor, Matrix
from ..model import obeys_parity
from ..search import Answer, BreakdownClass, standard_arrows_note
from .tile_set_json import tile_set_data


def matrix_data(matrix: Matrix | None) -> list[list[int | str]] | None:
    """A matrix by rows, with its fractions as text."""
    if matrix is None:
        return None
    return [[int(entry) if entry.denominator == 1 else str(entry) for entry in row] for row in matrix]


def algebra_data(factor: Factor) -> dict[str, Any]:
    """A factor's value, minimal polynomial and conjugates, and whether it is a Pisot number or a unit."""
    return {
        "text": str(factor),
        "value": factor.value,
        "minimal_polynomial": list(factor.minimal_polynomial),
        "conjugates": list(factor.conjugates),
        "pv": factor.is_pv,
        "unit": factor.is_unit,
    }


def class_data(found: BreakdownClass) -> dict[str, Any]:
    """A class, with its kinds of edges unless they follow from its angles."""
    return {
        "label": found.label,
        "arrows": [prototile.arrows for prototile in found.prototiles],
        "standard": found.standard,
        "breakdowns": found.breakdowns,
        "results": [str(count) for count in found.counts],
        "rules": str(found.rule_count),
    } | ({} if found.prototiles.is_inscribed else tile_set_data(found.prototiles))


def answer_data(answer: Answer) -> dict[str, Any]:
    """A problem together with what its search has found."""
    problem = answer.problem
    note = standard_arrows_note(problem.triangles, problem.arrows)
    data: dict[str, Any] = {
        **({"note": note} if note else {}),
        "n": problem.n,
        "factor": list(problem.factor.coefficients),
        "factor_algebra": algebra_data(problem.factor),
        "prototiles": [list(triangle.angles) for triangle in problem.triangles],
        "sides": [[list(side.coefficients) for side in triangle.sides] for triangle in problem.triangles],
        "arrows": problem.arrows,
        "kinds": problem.kinds,
        "plain": problem.plain,
        "marking": problem.marking and problem.marking.marking,
        "markings": problem.marking_count,
        "supertile": problem.supertile and list(problem.supertile.angles),
        "method": problem.method,
        "length_matrix": matrix_data(problem.length_matrix),
        "substitution_matrix": matrix_data(problem.substitution_matrix),
        "complete": answer.complete,
        "reason": answer.reason,
        "seconds": round(answer.seconds, 4),
        "regions": answer.regions,
        "classes": [class_data(found) for found in answer.classes],
    }
    # A count that is still being made would read as a finished one.
    counts = [str(count) if answer.complete else None for count in answer.counts]
    if problem.arrows == "off":
        data["dissections"] = counts
    elif problem.supertile:
        data["results"] = counts
        data["choices"] = [
            {
                "arrows": [prototile.arrows for prototile in tally.prototiles],
                "marking": tally.prototiles.marking,
                "standard": obeys_parity(tally.prototiles),
                "results": str(tally.results),
            }
            for tally in answer.tallies
        ]
    return data
