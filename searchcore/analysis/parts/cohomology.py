"""The part of the analysis that gives the cohomology of a rule's tiling space."""

from collections.abc import Iterator
from functools import partial

from ...model import Rule
from ..cohomology import Cohomology, Group, find_cohomology
from ..limits import Inapplicable
from ..polynomials import Polynomial, raised
from ..study import Study, components_of, neighbourhoods_of
from .part import Column, Data, Filter, Part

_NOT_PRIMITIVE = "The method needs a primitive rule, but at every level some supertile of this one lacks a prototile."


def cohomology_of(study: Study) -> Cohomology:
    """H¹ and H² of one component of the rule's tiling space.

    If this raises `Inapplicable`, its message is stored as `cohomology_note`.
    """
    components = study.result(components_of)
    found = study.result(neighbourhoods_of)
    if components is None:
        raise Inapplicable(_NOT_PRIMITIVE)
    return find_cohomology(study.subdivision, components, found, partial(study.progress, 0.5, "cohomology"))


def _compute(study: Study) -> Data:
    cohomology = study.result(cohomology_of)
    return {
        "cohomology": {
            **_group("h1", cohomology.h1),
            **_group("h2", cohomology.h2),
            "power": cohomology.power,
            "non_periodic": cohomology.non_periodic,
        }
    }


def _group(name: str, group: Group) -> Data:
    factors = (raised(f"({_spell(polynomial)})", times) for polynomial, times in group.factors)
    return {
        f"{name}_rank": group.rank,
        f"{name}_unimodular": group.unimodular,
        f"{name}_finitely_generated": group.unimodular,
        f"{name}_torsion": list(group.torsion),
        f"{name}_polynomial": [[list(polynomial), times] for polynomial, times in group.factors],
        f"{name}_polynomial_text": " ".join(factors),
    }


def _spell(polynomial: Polynomial) -> str:
    """A monic polynomial as people write it, such as x² − x − 1."""
    text = ""
    for degree, coefficient in reversed(list(enumerate(polynomial))):
        if not coefficient:
            continue
        text += " − " if coefficient < 0 else " + "
        if abs(coefficient) > 1 or degree == 0:
            text += str(abs(coefficient))
        if degree > 0:
            text += raised("x", degree)
    return text.removeprefix(" + ")


def _report(rule: Rule, data: Data) -> Iterator[str]:
    cohomology = data["cohomology"]
    if not cohomology:
        yield f"No cohomology is given. {data['cohomology_note']}"
        return
    for key, name in (("h1", "H¹"), ("h2", "H²")):
        if cohomology[f"{key}_unimodular"]:
            kind = "unimodular, so finitely generated"
        else:
            kind = "not unimodular, so not finitely generated"
        torsion = " + ".join(f"Z/{order}" for order in cohomology[f"{key}_torsion"]) or "none"
        yield f"{name} has rank {cohomology[f'{key}_rank']}: {kind}. Torsion: {torsion}."
        yield f"  The rule to the power {cohomology['power']} acts with {cohomology[f'{key}_polynomial_text']}."


PART = Part(
    name="cohomology",
    version=1,
    keys=("cohomology", "cohomology_note"),
    compute=_compute,
    report=_report,
    columns=(
        Column(
            "h1_rank",
            "cohomology.h1_rank",
            Filter("Rank of H¹", "The rank of the first cohomology group of a rule's tiling space.", example="6"),
        ),
        Column(
            "h2_rank",
            "cohomology.h2_rank",
            Filter("Rank of H²", "The rank of the second cohomology group of a rule's tiling space.", example="48"),
        ),
        Column(
            "h2_unimodular",
            "cohomology.h2_unimodular",
            Filter(
                "H² unimodular", "yes or no: whether a rule acts unimodularly on H², which is then finitely generated."
            ),
        ),
    ),
)
