"""What there is to say about a frame, as JSON."""

from typing import Any

from ..framing import FramedRecipe


def frame_data(recipe: FramedRecipe) -> dict[str, Any]:
    """Where the frame lies: a point z of the patch is (z - centre) * zoom, turned, from the frame's centre."""
    frame = recipe.frame
    return {
        "size": _xy(frame.size),
        "unit": frame.shape.unit,
        "disc": frame.shape.disc,
        "edge": frame.edge,
        "trim": frame.trim,
        "centre": _xy(recipe.centre),
        "zoom": recipe.zoom,
        "turn": frame.turn,
    }


def _xy(z: complex) -> list[float]:
    return [z.real, z.imag]
