"""A breakdown as a row of arrowed segments."""

import numpy as np

from ..meshes import joining
from ..model import letter, read_word
from ..search import BreakdownClass
from .colours import CAPTION
from .figures import MARGIN, Figure, Layer
from .marks import place_marks

WIDTH = 380  # of the longest side
HEIGHT = 44
LEGIBLE = 11  # the pixels that a letter needs


def breakdown_figure(found: BreakdownClass, length: str) -> Figure:
    """The side with this letter, with its own arrow pointing right. All sides of a class are on one scale."""
    sizes = {
        k: [found.prototiles.kind(e).length.value for e in read_word(word)] for k, word in found.breakdowns.items()
    }
    unit = joining(found.prototiles, False).unit
    scale = max(WIDTH / max(map(sum, sizes.values())), LEGIBLE / unit)
    word = np.array(read_word(found.breakdowns[length]))
    ends = MARGIN / 2 + scale * np.cumsum([0, *sizes[length]]) + 12j
    middles = (ends[:-1] + ends[1:]) / 2
    heads = min(7, scale * unit / (3 if found.prototiles.is_arrow_choice else 5)) * np.sign(word)
    layers = [
        Layer(ends[None, [0, -1]], None, CAPTION, 1.5),
        Layer(ends[:, None] + np.array([-5j, 5j]), None, CAPTION, 1.5),
        Layer(place_marks(found.prototiles, abs(word), middles, heads), CAPTION),
    ]
    captions = [(letter(int(edge)), middle + complex(-5, 25)) for edge, middle in zip(word, middles, strict=True)]
    return Figure(complex(round(ends[-1].real + MARGIN / 2), HEIGHT), scale, layers, captions, unit=unit)
