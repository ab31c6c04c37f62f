"""What there is to say about a frame, as JSON."""

from typing import Any

import numpy as np

from ..compose import write_query
from ..framing import FramedRecipe

MAX_MEASURED = 200_000  # tiles; for more, the facts are estimates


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


def frame_facts(recipe: FramedRecipe) -> dict[str, Any]:
    """That, the level and the start that were chosen, and the number and the smallest of the pieces."""
    facts = frame_data(recipe) | {
        "fill": str(recipe.frame.shape),
        "level": recipe.level,
        "prototile": None if recipe.star else recipe.prototile,
        "star": recipe.star,
        "middle": _xy(recipe.middle),
        "move": _xy(recipe.frame.move),
        "extent": _xy(recipe.frame.size / recipe.zoom),
        "query": write_query(recipe),
    }
    if recipe.expected > MAX_MEASURED:
        return facts | {"exact": False, "pieces": round(recipe.expected), "cut_pieces": None, "smallest_area": None}
    pieces = recipe.patch().pieces
    return facts | {
        "exact": True,
        "pieces": sum(len(each.tiles) for each in pieces),
        "cut_pieces": sum(len(each.tiles) for each in pieces if each.cut),
        "smallest_area": float(np.concatenate([each.areas for each in pieces]).min()),
    }


def _xy(z: complex) -> list[float]:
    return [z.real, z.imag]
