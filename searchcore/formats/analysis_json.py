"""An analysis or a comparison as JSON. docs/reference/analysis.md lists the keys of the first."""

from collections.abc import Sequence
from typing import Any

from ..analysis import (
    ANALYSIS_VERSION,
    Analysis,
    Cohomology,
    Group,
    Occurrence,
    Polynomial,
    Seed,
    Space,
    Symmetry,
    distinct_planes,
    internal_note,
    spectrum_note,
)
from ..comparison.verdicts import Comparison
from ..model import Star, TileSet

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def analysis_data(analysis: Analysis) -> dict[str, Any]:
    """All parts of an analysis, with null for those that could not be had."""
    basics, factor = analysis.basics, analysis.rule.factor
    return {
        "version": ANALYSIS_VERSION,
        "primitive": basics.primitive,
        "marked": list(basics.marked),
        "space": basics.space and _space(basics.space),
        "stars": analysis.stars and analysis.symmetry and _stars(analysis.stars, analysis.symmetry),
        "stars_note": analysis.stars_note,
        "symmetry": analysis.symmetry and _symmetry(analysis.symmetry, analysis.rule.prototiles),
        "cohomology": analysis.cohomology and _cohomology(analysis.cohomology),
        "cohomology_note": analysis.cohomology_note,
        "diffraction": {
            "pv": factor.is_pv,
            "note": spectrum_note(factor, basics.primitive),
            "internal_note": internal_note(factor, distinct_planes(analysis.rule)),
        },
    }


def comparison_data(comparison: Comparison) -> dict[str, Any]:
    """The verdict, which is null if it is not known, and the reason."""
    return {"same_tilings": comparison.same_tilings, "why": comparison.why}


def _space(space: Space) -> dict[str, Any]:
    return {
        "rotation_order": space.rotation_order,
        "mirror": space.has_mirror,
        "components": space.components,
        "power": space.power,
        "tiles": [_occurrence(tile) for tile in space.tiles],
    }


def _occurrence(tile: Occurrence) -> dict[str, Any]:
    return {
        "frequency": float(tile.frequency),
        "frequency_text": str(tile.frequency),
        "frequency_coefficients": [str(times) for times in tile.frequency.coefficients],
        "area_share": tile.area_share,
        "rotations": list(tile.rotations),
        "reflections": list(tile.reflections),
    }


def _stars(stars: Sequence[Star], symmetry: Symmetry) -> dict[str, Any]:
    periods = {seed.star.corners: seed.period for seed in symmetry.seeds}
    items = [
        {
            "name": star.name,
            "tiles": len(star.corners),
            "order": star.order,
            "apparent_order": star.apparent_order,
            "mirror": star.has_mirror,
            "period": periods.get(star.corners),
        }
        for star in stars
    ]
    marks = "arrows" if stars[0].prototiles.is_arrow_choice else "marks"
    return {"count": len(items), "counted": f"up to rotation and reflection, with their {marks}", "items": items}


def _symmetry(symmetry: Symmetry, tiles: TileSet) -> dict[str, Any]:
    local, apparent, seed, n = symmetry.local, symmetry.apparent, symmetry.seeds[0], tiles.n
    return {
        "local": {"order": local.order, "n_fold": local.order % n == 0, "star": local.name},
        "global": _seed(seed) | {"n_fold": seed.star.order % n == 0},
        "apparent": {"order": apparent.apparent_order, "star": apparent.name},
        "seeds": [_seed(each) for each in symmetry.seeds if each.star.order > 1],
        **({"half_turn": symmetry.half_turn} if any(kind.plain for kind in tiles.kinds) else {}),
    }


def _seed(seed: Seed) -> dict[str, Any]:
    star = seed.star
    return {
        "order": star.order,
        "star": star.name,
        "mirror": star.has_mirror,
        "period": seed.period,
        "turned_period": seed.turned_period,
    }


def _cohomology(cohomology: Cohomology) -> dict[str, Any]:
    groups = {"h1": cohomology.h1, "h2": cohomology.h2}
    data = {f"{name}_{key}": value for name, group in groups.items() for key, value in _group(group).items()}
    return data | {"power": cohomology.power, "non_periodic": cohomology.non_periodic}


def _group(group: Group) -> dict[str, Any]:
    return {
        "rank": group.rank,
        "unimodular": group.unimodular,
        "finitely_generated": group.unimodular,
        "torsion": list(group.torsion),
        "polynomial": [[list(polynomial), times] for polynomial, times in group.factors],
        "polynomial_text": " ".join(f"({_spell(polynomial)}){_exponent(times)}" for polynomial, times in group.factors),
    }


def _spell(polynomial: Polynomial) -> str:
    terms = (
        f" {'−' if c < 0 else '+'} {abs(c) if abs(c) > 1 or not k else ''}{f'x{_exponent(k)}' if k else ''}"
        for k, c in reversed(list(enumerate(polynomial)))
        if c
    )
    return "".join(terms).removeprefix(" + ")


def _exponent(k: int) -> str:
    return str(k).translate(_RAISED) if k > 1 else ""
