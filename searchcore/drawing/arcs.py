"""The paper's kind of figure: the results of an arrow choice, with arcs between those that are compatible."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..model import Patch
from ..progress import ProgressCallback
from ..search import BreakdownClass, results_in_classes
from .colours import CAPTION
from .figures import GAP, MARGIN, Figure, Layer, alone, bounds
from .prototiles import CHARACTER
from .style import Style

MAX_ARC_CLASSES = 24
MAX_RESULTS = 80
ARC_LIMITS = (
    f"The figure is drawn for arrow choices that have 1 to {MAX_ARC_CLASSES} classes "
    f"with at most {MAX_RESULTS} results."
)
WIDTH = 250  # of the widest supertile
ARC_ROOM = 84
PADDING = 12
CAPTION_ROOM = 24


def fits_arcs_figure(classes: Sequence[BreakdownClass]) -> bool:
    """Whether the classes of one marking are few and small enough for the figure."""
    results = sum(results_in_classes(classes, j) for j in range(len(classes[0].prototiles)))
    return len(classes) <= MAX_ARC_CLASSES and results <= MAX_RESULTS


def arcs_figure(classes: Sequence[BreakdownClass], report: ProgressCallback) -> Figure:
    """A column for each prototile, a box for each group of results, and a chain of arcs for each class."""
    prototiles, factor = classes[0].prototiles, classes[0].factor
    sizes = [bounds(alone(prototiles, j).array.xy)[1] for j in range(len(prototiles))]
    scale = WIDTH / max(size.real for size in sizes) / factor.value
    drawing, style = Figure(0j, scale), Style(arrows=True)
    head = MARGIN + max(size.imag for size in sizes) * scale
    columns = [
        {group: list(found.results(j, report)) for group, found in {c.side_words(j): c for c in classes}.items()}
        for j in range(len(prototiles))
    ]
    pitches = [size.imag * factor.value * scale + PADDING for size in sizes]
    heights = [
        sum(len(patches) * pitch + PADDING + CAPTION_ROOM for patches in column.values())
        for column, pitch in zip(columns, pitches, strict=True)
    ]
    height = max(own + len(column) * GAP / 2 for own, column in zip(heights, columns, strict=True))
    left, ends = float(MARGIN), {}
    for j, column in enumerate(columns):
        width, gap = sizes[j].real * factor.value * scale + 2 * PADDING, (height - heights[j]) / len(column)
        name, indent = str(prototiles[j].triangle), 2 * PADDING + sizes[j].real * scale
        if not prototiles[j].triangle.is_inscribed:  # Its name has its scale too.
            width = max(width, indent + CHARACTER * len(name))
        drawing.draw(alone(prototiles, j), complex(left + PADDING, head), style)
        drawing.captions.append((name, complex(left + indent, head)))
        corner = complex(left, head + GAP / 2 + gap / 2)
        for group, patches in column.items():
            size = _box(drawing, corner, width, pitches[j], patches, " · ".join(group))
            ends[j, group] = corner + 0.5j * size.imag, corner + width + 0.5j * size.imag
            corner += 1j * (size.imag + gap)
        left += width + ARC_ROOM
    links = {
        (j, found.side_words(j), found.side_words(k)) for found in classes for j, k in pairwise(range(len(columns)))
    }
    for j, here, there in sorted(links):
        drawing.layers.append(Layer(_arc(ends[j, here][1], ends[j + 1, there][0]), None, CAPTION, 1.8))
    drawing.size = complex(round(left - ARC_ROOM + MARGIN), round(head + GAP / 2 + height + MARGIN))
    return drawing


def _box(drawing: Figure, corner: complex, width: float, pitch: float, patches: Sequence[Patch], text: str) -> complex:
    size = complex(width, len(patches) * pitch + PADDING + CAPTION_ROOM)
    drawing.layers.append(Layer(corner + np.array([[0, size.real, size, 1j * size.imag]]), None, CAPTION, 0.7))
    for row, patch in enumerate(patches, 1):
        drawing.draw(patch, corner + complex(PADDING, row * pitch), Style(arrows=True))
    drawing.captions.append((text, corner + complex(PADDING, size.imag - PADDING + 2)))
    return size


def _arc(start: complex, end: complex) -> np.typing.NDArray[np.complex128]:
    """Short lines along a curve that leaves and arrives level."""
    t = np.linspace(0, 1, 33)
    points = start + (end - start).real * t + 1j * (end - start).imag * (1 - np.cos(np.pi * t)) / 2
    return np.column_stack([points[:-1], points[1:]])
