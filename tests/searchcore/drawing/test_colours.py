"""The palette."""

from searchcore.drawing.colours import colour


def test_every_prototile_has_its_own_colour():
    assert len({colour(j) for j in range(64)}) == 64
