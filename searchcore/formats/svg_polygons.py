"""The polygons that an SVG file shows. Nothing outside the file is ever opened, and its expansion is bounded."""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..errors import InputError, quote
from ..importing import MAX_SKETCH_TILES, Polygon, polygon, rounding_step

MAX_ELEMENTS = 200_000  # with each `use` counted as what it shows
MAX_CHARACTERS = 8 * 2**20  # of path data, counted likewise, and of all that entities stand for
MAX_DEPTH = 100
MAX_POLYGONS = 4 * MAX_SKETCH_TILES  # Outlines and arrowheads count too.

_CONTAINERS = {"svg", "g", "a", "switch"}
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class Drawn(NamedTuple):
    """The polygons with y upwards, each named by its fill; how coarsely they are rounded; and the description."""

    polygons: list[Polygon]
    step: float
    description: str


def read_polygons(text: str) -> Drawn:
    """All closed shapes with straight sides. Curves, text, images and hidden layers are passed over."""
    if (root := next((each for each in _parse(text).iter() if _tag(each) == "svg"), None)) is None:
        raise InputError("The file is XML, but no SVG drawing.")
    reader = _Reader(root)
    polygons = list(reader.polygons(root, "", None, 0))
    description = " ".join(each.text or "" for each in root if _tag(each) == "desc")
    return Drawn(polygons, sorted(reader.steps)[len(reader.steps) // 2] if reader.steps else 0, description)


def _parse(text: str) -> Element:
    builder, parser, elements = TreeBuilder(), expat.ParserCreate(), count(1)
    references = text.count("&")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if next(elements) > MAX_ELEMENTS:
            raise _too_large()
        builder.start(tag, attributes)

    def entity(name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        # Illustrator declares a few, for its namespaces and styles.
        if is_parameter or value is None or "&" in value or len(value) * references > MAX_CHARACTERS:
            raise InputError(
                f"The drawing declares the entity {quote(name)}, which we do not expand. Save it as plain SVG."
            )

    parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, entity
    try:
        parser.Parse(text.encode(errors="replace").decode(), True)
    except expat.ExpatError as error:
        cause = f"{expat.ErrorString(error.code)} at line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"The drawing is not well-formed XML: {cause}.") from None
    return builder.close()


def _too_large() -> InputError:
    return InputError(
        f"The drawing is too large: the limits are {MAX_ELEMENTS:,} elements, {MAX_POLYGONS:,} polygons, "
        f"{MAX_CHARACTERS // 2**20} MiB of paths and {MAX_DEPTH} levels, with each clone counted as what it shows."
    )


def _tag(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def _style(element: Element, name: str) -> str | None:
    declared = re.search(rf"(?:^|;)\s?{name}\s?:([^;]*)", " ".join(element.get("style", "")[:2000].split()))
    value = declared[1] if declared else element.get(name)
    return value and value.strip().lower()


class _Reader:
    def __init__(self, root: Element) -> None:
        self.by_id = {f"#{name}": each for each in root.iter() if (name := each.get("id"))}
        self.elements = self.characters = self.count = 0
        self.steps: list[float] = []

    def polygons(
        self, element: Element, above: str, fill: str | None, depth: int, clone: str = ""
    ) -> Iterator[Polygon]:
        """Those that an element shows, under the transforms `above` it."""
        tag, transform = _tag(element), f"{above} {element.get('transform', '')}".strip()
        self.elements += 1
        self.characters += len(element.get("d", "")) + len(element.get("points", "")) + len(transform) // 8
        if self.elements > MAX_ELEMENTS or self.characters > MAX_CHARACTERS or depth > MAX_DEPTH:
            raise _too_large()
        if _style(element, "display") == "none" or _style(element, "visibility") == "hidden":
            return
        fill = _style(element, "fill") or element.get("class") or fill
        if tag in _CONTAINERS or (tag == "symbol" and clone):
            inner = f"{transform} {_shift(element)}" if tag == "svg" and depth else transform
            for child in element:
                yield from self.polygons(child, inner, fill, depth + 1, clone)
        elif tag == "use":
            link = next((value for key, value in element.items() if key.rpartition(":")[2] == "href"), "")
            if (shown := self.by_id.get(link.strip())) is not None:
                name = clone or element.get("id") or link.strip()[1:]
                yield from self.polygons(shown, f"{transform} {_shift(element)}", fill, depth + 1, name)
        elif tag in ("path", "polygon", "polyline", "rect"):
            yield from self._shapes(element, transform, fill, clone or element.get("id"))

    def _shapes(self, element: Element, transform: str, fill: str | None, name: str | None) -> Iterator[Polygon]:
        from svgelements import Matrix  # Slow to load, and most commands do without.

        known_as = f", with the id {quote(name)}" if name else ""
        try:
            matrix, outlines = Matrix(transform), list(_outlines(element, filled=fill != "none"))
            right, down = complex(matrix.a, -matrix.b), complex(matrix.c, -matrix.d)
            shift = complex(float(matrix.e), -float(matrix.f))
        except (ValueError, IndexError, TypeError, AttributeError, ArithmeticError):
            raise InputError(
                f"The {_tag(element)} after polygon {self.count} of the drawing{known_as} has coordinates or a "
                "transform that cannot be read."
            ) from None
        for corners in outlines:
            self.count += 1
            if self.count > MAX_POLYGONS:
                raise _too_large()
            place = f"tile {self.count} of the drawing (counting all polygons from 1{known_as})"
            yield polygon([shift + right * z.real + down * z.imag for z in corners], place, fill)
            if len(self.steps) < 200:
                self.steps.append(rounding_step(corners) * abs(right))


def _shift(element: Element) -> str:
    x, y = (_length(element, axis) for axis in "xy")
    return f"translate({x!r},{y!r})"


def _length(element: Element, name: str) -> float:
    return float(found[0]) if (found := _NUMBER.match(element.get(name, "").strip())) else 0.0


def _outlines(element: Element, filled: bool) -> Iterator[list[complex]]:
    """The corners of each closed run of straight lines. A fill closes a run, as it does on the screen."""
    tag = _tag(element)
    if tag == "rect":
        x, y, width, height = (_length(element, name) for name in ("x", "y", "width", "height"))
        runs = [([complex(x + a, y + b) for a, b in ((0, 0), (width, 0), (width, height), (0, height))], True)]
    elif tag == "path":
        runs = list(_runs(element.get("d", "")))
    else:
        numbers = list(map(float, _NUMBER.findall(element.get("points", ""))))
        runs = [(list(map(complex, numbers[::2], numbers[1::2])), tag == "polygon")]
    for corners, closed in runs:
        if len(corners) > 2 and (
            closed or filled or abs(corners[-1] - corners[0]) < abs(corners[1] - corners[0]) / 100
        ):
            yield corners


def _runs(data: str) -> Iterator[tuple[list[complex], bool]]:
    from svgelements import Arc, Close, Move, Path

    corners: list[complex] = []
    straight = True
    for segment in Path(data):
        end = complex(segment.end.x, segment.end.y)
        if isinstance(segment, Move | Close):
            if straight:
                yield corners, isinstance(segment, Close)
            corners, straight = [end], True
            continue
        # Editors leave curves whose handles lie on the line.
        chord, handles = end - corners[-1], (complex(each.x, each.y) - corners[-1] for each in segment)
        straight &= not isinstance(segment, Arc) and all(
            abs((handle * chord.conjugate()).imag) <= abs(chord) ** 2 / 200 for handle in handles
        )
        corners.append(end)
    if straight:
        yield corners, False
