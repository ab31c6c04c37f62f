"""Lines that would bury the tiles of a PNG, and take many times as long to paint, are refused."""

import pytest

from searchcore import InputError, classic, export, fill, inflate
from searchcore.progress import watched_by

RHOMBS = classic("penrose-rhombs").rule


@pytest.mark.parametrize(
    "thing", [fill(RHOMBS, "200x200px", edge="4mm").patch(), inflate(RHOMBS, 5), inflate(RHOMBS, 10)], ids=repr
)
def test_too_wide_a_line_is_refused_with_one_that_works(thing):
    size = None if hasattr(thing, "frame") else "2cm"
    with pytest.raises(InputError, match="shortest edge") as refusal:
        export(thing, "png", line="100mm", size=size)
    (fitting,) = refusal.value.suggestions
    assert refusal.value.field == "line" and export(thing, "png", line=fitting, size=size).startswith(b"\x89PNG")
    assert export(thing, "svg", line="100mm", size=size)


def test_a_line_may_be_as_wide_as_the_shortest_edge():
    patch = fill(RHOMBS, "200x200px", edge="4mm").patch()
    assert export(patch, "png", line="4mm")
    with pytest.raises(InputError, match="allows 4mm"):
        export(patch, "png", line="4.1mm")


def test_painting_can_be_stopped():
    def stop():
        raise InterruptedError

    patch = inflate(RHOMBS, 2)
    with watched_by(stop), pytest.raises(InterruptedError):
        export(patch, "png")
    assert export(patch, "png")
