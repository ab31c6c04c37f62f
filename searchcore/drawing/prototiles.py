"""A single prototile, with the kind or the length of each side written beside it."""

import numpy as np

from ..model import TileSet
from .colours import colour
from .figures import Figure, Layer, alone, bounds
from .palettes import INK
from .style import Style

CHARACTER = 8.6  # the width of a digit, in pixels
LINE = 13  # the height of a caption
CLEARANCE = 7  # between a side and its caption, which an arrowhead may need
PADDING = 5


def prototile_figure(prototiles: TileSet, index: int, scale: float) -> Figure:
    """A marked prototile has the letters of its kinds, and a bare triangle its lengths."""
    prototile = prototiles[index]
    k0, _, _ = prototile.triangle.angles
    _, middle, longest = (side.value for side in prototile.triangle.sides)
    corners = np.array([0, longest, middle * np.exp(1j * np.pi * k0 / prototiles.n)])
    texts = [kind.letter if prototiles.is_marked else f"{kind.length.value:.4g}" for kind in prototile.edges]
    tails, tips = np.roll(corners, -1) * scale, np.roll(corners, -2) * scale
    outwards = -1j * np.sign(tips - tails)
    halves = np.array([complex(CHARACTER * len(text), LINE) / 2 for text in texts])
    # The two upper captions keep to their own sides, however flat the triangle is.
    centres = (tails + tips) / 2 + CLEARANCE * outwards + np.array([1, -1, 0]) * halves.real
    centres += 1j * outwards.imag * halves.imag
    corner, size = bounds(np.concatenate([tails, centres - halves, centres + halves]))
    drawing = Figure(complex(round(size.real), round(size.imag)) + 2 * PADDING * (1 + 1j), scale)
    origin = PADDING * (1 + 1j) - corner.conjugate()
    if prototiles.is_marked:
        drawing.draw(alone(prototiles, index), origin, Style(arrows=True))
    else:
        drawing.layers.append(Layer(drawing.place(corners[None], origin), colour(index), INK, 1.1))
    drawing.captions += zip(texts, (origin + (centres - halves).conjugate() - 1j).tolist(), strict=True)
    return drawing
