"""Prototiles, results and rules as SVG. Drawings are laid out in pixels, with points as complex numbers."""

import colorsys
from collections.abc import Iterable, Sequence

import svgwrite

from ..lengths import length_value
from ..patches import Patch
from ..prototiles import Prototile
from ..rules import Rule
from ..tiles import Tile

# Paul Tol's light scheme, whose colours stay apart for colour-blind readers.
PALETTE = ("#EEDD88", "#77AADD", "#EE8866", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#AAAA00", "#DDDDDD")
INK = "#23262f"
CAPTION = "#767b87"  # readable on white and on black
WIDTH = 640  # of a supertile
MARGIN = 12
GAP = 32


def colour(prototile: int) -> str:
    """One colour for each position in a set."""
    if prototile < len(PALETTE):
        return PALETTE[prototile]
    red, green, blue = colorsys.hls_to_rgb(prototile * 0.382 % 1, 0.62 + 0.07 * (prototile % 3), 0.5)
    return f"#{int(255 * red):02X}{int(255 * green):02X}{int(255 * blue):02X}"


def to_svg(thing: Rule | Patch, title: str | None = None) -> str:
    """A drawing of a patch, or of a rule with each prototile beside its supertile."""
    return _rule_svg(thing, title) if isinstance(thing, Rule) else patch_svg(thing, title)


def patch_svg(patch: Patch, title: str | None = None, width: float = WIDTH, arrows: bool = True) -> str:
    low, high = _bounds(patch)
    scale = width / (high - low).real
    canvas = _Canvas((high - low) * scale, title or f"A patch of {len(patch.tiles)} tiles, n = {patch.n}", scale)
    canvas.draw(patch, complex(-low.real, high.imag) * scale, arrows)
    return canvas.text()


def prototile_svg(prototiles: tuple[Prototile, ...], index: int, width: float = 200) -> str:
    """One prototile, on a scale at which the longest edge of this n has the given width."""
    patch = _alone(prototiles, index)
    scale = width / length_value(patch.n, patch.n // 2)
    return patch_svg(patch, str(prototiles[index]), _bounds(patch)[1].real * scale)


def _rule_svg(rule: Rule, title: str | None) -> str:
    sizes = [_bounds(patch)[1] for patch in rule.patches]
    scale = WIDTH / max(size.real for size in sizes)
    left = max(WIDTH / rule.factor.value, 80) + 3 * GAP
    caption = 22
    height = sum(size.imag * scale + caption + GAP for size in sizes) - GAP
    canvas = _Canvas(complex(left + WIDTH, height), title or f"A rule for n = {rule.n}, λ = {rule.factor}", scale)
    y = 0.0
    for j, (patch, size) in enumerate(zip(rule.patches, sizes, strict=True)):
        y += size.imag * scale
        canvas.draw(_alone(rule.prototiles, j), complex(0, y))
        canvas.caption(str(rule.prototiles[j].triangle), complex(0, y + caption))
        canvas.maps_to(complex(left - 2.2 * GAP, y - 14), 1.4 * GAP)
        canvas.draw(patch, complex(left, y))
        y += caption + GAP
    return canvas.text()


def _alone(prototiles: tuple[Prototile, ...], index: int) -> Patch:
    return Patch(prototiles, (Tile(index, prototiles[index].triangle.vertices),))


def _bounds(patch: Patch) -> tuple[complex, complex]:
    points = [complex(vertex) for vertex in {vertex for tile in patch.tiles for vertex in tile.vertices}]
    xs, ys = [z.real for z in points], [z.imag for z in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _outline(points: Iterable[complex]) -> str:
    return "M" + " ".join(f"{z.real:.2f},{z.imag:.2f}" for z in points)


class _Canvas:
    def __init__(self, size: complex, title: str, scale: float) -> None:
        width, height = round(size.real) + 2 * MARGIN, round(size.imag) + 2 * MARGIN
        self.drawing = svgwrite.Drawing(size=(width, height), debug=False, role="img")
        self.drawing.viewbox(-MARGIN, -MARGIN, width, height)
        self.drawing.set_desc(title="".join(filter(str.isprintable, title)))
        self.scale = scale
        self.stroke = min(1.3, scale / 22)
        self.head = min(7.0, scale / 6.5)

    def draw(self, patch: Patch, origin: complex, arrows: bool = True) -> None:
        """One path for each colour, whose strokes also close the seams between tiles, and one for the arrows."""
        outlines: dict[int, list[str]] = {}
        heads = {}
        for tile in patch.tiles:
            corners = [origin + complex(vertex).conjugate() * self.scale for vertex in tile.vertices]
            outlines.setdefault(tile.prototile, []).append(_outline(corners) + "Z")
            for side, sign in enumerate(patch.prototiles[tile.prototile].arrows or ""):
                tail, tip = (side + 1) % 3, (side + 2) % 3
                if sign == "-":
                    tail, tip = tip, tail
                heads[tile.vertices[tail], tile.vertices[tip]] = corners[tail], corners[tip]
        pen = {"stroke": INK, "stroke_width": round(self.stroke, 3), "stroke_linejoin": "round"}
        for index in sorted(outlines):
            self.path(outlines[index], fill=colour(index), **pen)
        if heads and arrows:
            self.path([self.arrowhead(*ends) for ends in heads.values()], fill=INK)

    def arrowhead(self, tail: complex, tip: complex) -> str:
        middle, unit = (tail + tip) / 2, (tip - tail) / abs(tip - tail) * self.head
        return _outline(middle + unit * z for z in (1, -0.9 + 0.6j, -0.45, -0.9 - 0.6j)) + "Z"

    def maps_to(self, start: complex, length: float) -> None:
        end = start + length
        strokes = [(start - 5j, start + 5j), (start, end), (end - 7 - 5j, end, end - 7 + 5j)]
        self.path([_outline(stroke) for stroke in strokes], fill="none", stroke=CAPTION, stroke_width=1.4)

    def caption(self, text: str, place: complex) -> None:
        font = {"font_family": "Georgia, serif", "font_size": 16, "fill": CAPTION}
        self.drawing.add(self.drawing.text(text, insert=(round(place.real), round(place.imag)), **font))

    def path(self, outlines: Sequence[str], **style: object) -> None:
        self.drawing.add(self.drawing.path(d="".join(outlines), **style))

    def text(self) -> str:
        return f"{self.drawing.tostring()}\n"
