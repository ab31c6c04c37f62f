"""The part that lists a rule's vertex stars, and says which symmetries they give its tilings."""

from collections.abc import Iterator, Sequence

from ...model import Rule, Star, TileSet
from ..stars import distinct_stars
from ..study import Study, neighbourhoods_of
from ..symmetry import Seed, Symmetry, find_symmetry, symmetric_tile_notes
from .part import Column, Data, Filter, Part


def stars_of(study: Study) -> tuple[Star, ...]:
    """The rule's vertex stars up to rotation and reflection, from the most symmetric."""
    return distinct_stars(study.subdivision, study.result(neighbourhoods_of).stars)


def symmetry_of(study: Study) -> Symmetry:
    """The rule's most symmetric stars, and those from which a tiling grows."""
    found = study.result(neighbourhoods_of)
    study.progress(0.4, "symmetry")
    return find_symmetry(study.subdivision, found, study.result(stars_of))


def _compute(study: Study) -> Data:
    symmetry = study.result(symmetry_of)
    return {"stars": _stars(study.result(stars_of), symmetry), "symmetry": _symmetry(symmetry, study.rule.prototiles)}


def _stars(stars: Sequence[Star], symmetry: Symmetry) -> Data:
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


def _symmetry(symmetry: Symmetry, tiles: TileSet) -> Data:
    local = symmetry.local
    seed = symmetry.seeds[0]
    data: Data = {
        "local": {"order": local.order, "n_fold": local.order % tiles.n == 0, "star": local.name},
        "global": _seed(seed) | {"n_fold": seed.star.order % tiles.n == 0},
        "apparent": {"order": symmetry.apparent.apparent_order, "star": symmetry.apparent.name},
        "seeds": [_seed(each) for each in symmetry.seeds if each.star.order > 1],
    }
    if any(kind.plain for kind in tiles.kinds):  # An arrow rules a half turn out.
        data["half_turn"] = symmetry.half_turn
    return data


def _seed(seed: Seed) -> Data:
    star = seed.star
    return {
        "order": star.order,
        "star": star.name,
        "mirror": star.has_mirror,
        "period": seed.period,
        "turned_period": seed.turned_period,
    }


def _report(rule: Rule, data: Data) -> Iterator[str]:
    if symmetry := data["symmetry"]:
        seed = symmetry["global"]
        yield f"The rule has {data['stars']['count']} vertex stars, {data['stars']['counted']}."
        if seed["order"] > 1:
            levels = "level" if seed["period"] == 1 else "levels"
            yield f"The star {seed['star']} has {seed['order']}-fold symmetry, and grows into a symmetric tiling."
            yield f"  The star reappears at its own centre after {seed['period']} {levels}."
        else:
            yield "No vertex star has a rotational symmetry that respects its arrows."
        if symmetry.get("half_turn"):
            yield "One of its tilings is symmetric under a half turn about the middle of a plain edge."
    else:
        yield data["stars_note"]
    yield from symmetric_tile_notes(rule)


PART = Part(
    name="stars",
    version=1,
    keys=("stars", "stars_note", "symmetry"),
    compute=_compute,
    report=_report,
    columns=(
        Column("star_order", "symmetry.global.order"),
        Column("star", "symmetry.global.star"),
        Column(
            "symmetric",
            "symmetry.global.n_fold",
            Filter("Global symmetry", "yes or no: whether a rule has a tiling with n-fold symmetry."),
        ),
    ),
)
