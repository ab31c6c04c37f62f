"""Whether a PNG shows the rule that it names. Pixels cannot be imported, so they are compared with our own layout.

The file's colours and pens are not known. But tiles that we colour alike must be alike, and lines and arrows must be
drawn everywhere or nowhere.
"""

import io
import struct
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image, PngImagePlugin

from ...drawing import COLOURINGS, INK, Figure, Places, Style, figure
from ...errors import InputError
from ...framing import pairs
from ...meshes import Join
from ...model import Rule
from ...progress import checkpoint
from ..png import MAX_PIXELS
from .joins import possible_joins
from .notes import noted_rule

_CONTRAST = 24  # of 255, at which two colours differ
_LEAST_RADIUS = 2  # pixels, of a tile whose middle is clear of its lines
_LEAST_PEN = 2  # pixels, of a line that cannot slip between two of them
_LEAST_ARROW = 20  # pixels, of an arrowhead whose barbs can be made out
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, struct.error)


def png_rule(content: bytes) -> Rule:
    """The rule that a PNG names and shows. Any other picture raises `InputError`."""
    try:
        image = PngImagePlugin.PngImageFile(io.BytesIO(content))
        if image.width * image.height > MAX_PIXELS:
            raise InputError(f"The picture has more than {MAX_PIXELS:,} pixels, which is the limit.")
        image.load()
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("The file is a PNG picture, but it is damaged or cut short.") from None
    rule = noted_rule(content)
    if rule is None:
        raise InputError(
            "The file is a PNG picture that does not carry the name of a rule, such as a photograph or a diffraction "
            "pattern. Bring a drawing as SVG."
        )
    clauses = []
    for join in possible_joins(rule.prototiles):
        checkpoint()
        layout = figure(rule, Style(arrows=True, join=join))
        if abs(image.width / layout.size.real * layout.size.imag - image.height) <= 1 + image.height / image.width:
            clause = next(_differences(_Pixels(image, layout), layout, rule, join), None)
            if clause is None:
                return rule
            clauses.append(clause)
    cause = clauses[0] if clauses else "it has been cropped or stretched"
    raise InputError(f"The picture names a rule, but does not show it: {cause}. Bring the rule's SVG or JSON file.")


class _Pixels:
    """The colours of a picture at places of its layout, with alpha multiplied in."""

    def __init__(self, image: Image.Image, layout: Figure) -> None:
        self.image = image if image.mode in ("RGB", "RGBA") else image.convert("RGBA")
        self.zoom = image.width / layout.size.real

    def at(self, places: Places) -> NDArray[np.float64]:
        points = (pairs(places) * self.zoom).astype(int).clip(0, np.array(self.image.size) - 1)
        pixels: list[Any] = [self.image.getpixel((x, y)) for x, y in points.tolist()]
        colours = np.array([(*pixel, 255)[:4] for pixel in pixels], float).reshape(-1, 4)
        colours[:, :3] *= colours[:, 3:] / 255
        return colours


def _differences(pixels: _Pixels, layout: Figure, rule: Rule, join: Join) -> Iterator[str]:
    heads = _marks(layout)
    marks = shapely.STRtree(shapely.polygons(pairs(heads)))
    tiles = [row for layer in _tile_layers(layout) for row in layer]
    middles, is_clear = _middles(tiles, marks, pixels.zoom)
    if 2 * is_clear.sum() < len(tiles):
        yield "its tiles are too small to make out"
        return
    inside = pixels.at(middles)
    odd = len(tiles)
    for colouring in COLOURINGS:
        odd = odd and min(odd, _odd_tiles(pixels, figure(rule, Style(colour=colouring, join=join)), marks))
    if odd:
        yield f"{odd} of its {len(tiles)} tiles {'is' if odd == 1 else 'are'} missing or painted over"
    # A line is drawn if each of two places on it has another colour than the middle of its tile.
    sides = [(i, row[k - 1], row[k]) for i, row in enumerate(tiles) if is_clear[i] for k in range(len(row))]
    owners, starts, ends = map(np.array, zip(*sides, strict=True))
    on_lines = [pixels.at(starts + share * (ends - starts)) for share in (0.25, 0.75)]
    is_drawn = np.all([_differ(colours, inside[owners]) for colours in on_lines], axis=0)
    ink = np.median(on_lines[0], axis=0)
    has_lines = is_drawn.mean() > 0.9 and _differ(ink, inside[is_clear]).all()
    if has_lines and layout.pen * pixels.zoom >= _LEAST_PEN and not is_drawn.all():
        yield "some of its lines are missing"
    if not has_lines and not _differ(inside[is_clear], pixels.at(np.zeros(1, complex))).any():
        yield "it has neither tiles nor lines where the rule has them"
    if _has_stray_arrows(pixels, heads, inside[is_clear]):
        yield "some of its arrows are turned or missing"


def _has_stray_arrows(pixels: _Pixels, marks: Places, tile_colours: NDArray[np.float64]) -> bool:
    """Whether most barbs of the arrowheads have ink, but not all. A turned arrowhead has its barbs elsewhere."""
    tips, barbs, notches, _ = marks.T
    lengths = abs(tips - notches)
    is_legible = (abs(tips - barbs) > lengths) & (lengths * pixels.zoom > _LEAST_ARROW)  # and no tick
    if not is_legible.any():
        return False
    colours = pixels.at((0.6 * barbs + 0.3 * notches + 0.1 * tips)[is_legible])
    ink = np.median(colours, axis=0)
    return bool(_differ(ink, tile_colours).all() and 0 < _differ(colours, ink, 3 * _CONTRAST).mean() < 0.4)


def _marks(layout: Figure) -> Places:
    """The corners of the arrowheads and ticks."""
    return np.vstack([layer.polygons for layer in layout.layers if layer.fill == INK and not layer.stroke])


def _tile_layers(layout: Figure) -> list[Places]:
    return [layer.polygons for layer in layout.layers if layer.fill and layer.stroke]


def _middles(tiles: list[Places], marks: Any, zoom: float) -> tuple[Places, NDArray[np.bool_]]:
    """The point deepest inside each tile, and whether it is clear of the lines and the marks."""
    radii = shapely.maximum_inscribed_circle([shapely.Polygon(pairs(tile)) for tile in tiles])
    points = shapely.get_point(radii, 0)
    is_clear = shapely.length(radii) * zoom >= _LEAST_RADIUS
    is_clear[marks.query(points, "dwithin", _LEAST_RADIUS / zoom)[0]] = False
    return shapely.get_coordinates(points) @ [1, 1j], is_clear


def _odd_tiles(pixels: _Pixels, layout: Figure, marks: Any) -> int:
    """The number of tiles that differ from most of those which the layout gives the same colour."""
    by_fill: dict[str | None, list[Places]] = {}
    for layer in layout.layers:
        if layer.fill and layer.stroke:
            by_fill.setdefault(layer.fill, []).extend(layer.polygons)
    odd = 0
    for tiles in by_fill.values():
        middles, is_clear = _middles(tiles, marks, pixels.zoom)
        if is_clear.any():
            colours = pixels.at(middles[is_clear])
            odd += int(_differ(colours, np.quantile(colours, 0.5, axis=0, method="higher")).sum())
    return odd


def _differ(colours: Any, others: Any, contrast: int = _CONTRAST) -> NDArray[np.bool_]:
    return np.asarray(abs(colours - others).max(axis=-1) > contrast)
