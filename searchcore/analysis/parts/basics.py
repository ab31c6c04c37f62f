"""The part that says whether a rule is primitive, and how often and which way round its tiles occur."""

from collections.abc import Iterator

from ...model import Rule
from ..basics import Basics, Occurrence, Space, describe_space
from ..study import Study, components_of
from .part import Column, Data, Filter, Part


def basics_of(study: Study) -> Basics:
    """The rule's tiling space, if it is primitive, and its prototiles with distinguished corners."""
    components = study.result(components_of)
    space = describe_space(study.subdivision, components) if components else None
    return Basics(space, study.subdivision.marked)


def _compute(study: Study) -> Data:
    basics = study.result(basics_of)
    return {
        "primitive": basics.primitive,
        "marked": list(basics.marked),
        "space": _space(basics.space) if basics.space else None,
    }


def _space(space: Space) -> Data:
    return {
        "rotation_order": space.rotation_order,
        "mirror": space.has_mirror,
        "components": space.components,
        "power": space.power,
        "tiles": [_occurrence(tile) for tile in space.tiles],
    }


def _occurrence(tile: Occurrence) -> Data:
    return {
        "frequency": float(tile.frequency),
        "frequency_text": str(tile.frequency),
        "frequency_coefficients": [str(times) for times in tile.frequency.coefficients],
        "area_share": tile.area_share,
        "rotations": list(tile.rotations),
        "reflections": list(tile.reflections),
    }


def _report(rule: Rule, data: Data) -> Iterator[str]:
    yield f"n = {rule.n}, factor {rule.factor}: the rule is {'' if data['primitive'] else 'not '}primitive."
    if space := data["space"]:
        mirrors = "with" if space["mirror"] else "without"
        yield f"Its tiling space has {space['rotation_order']}-fold symmetry, {mirrors} mirrors."
        for prototile, tile in zip(rule.prototiles, space["tiles"], strict=True):
            yield f"  {prototile.triangle} has the frequency {tile['frequency_text']} = {tile['frequency']:.6f}."


PART = Part(
    name="basics",
    version=1,
    keys=("primitive", "marked", "space"),
    compute=_compute,
    report=_report,
    columns=(
        Column("primitive", "primitive", Filter("Primitive", "yes or no: whether a rule is primitive.")),
        Column(
            "space_order",
            "space.rotation_order",
            Filter(
                "Tiling space symmetry",
                "The order of rotational symmetry of a rule's tiling space, such as 14.",
                example="14",
            ),
        ),
    ),
)
