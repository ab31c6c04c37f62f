"""The paths that an SVG file shows. Nothing outside the file is ever opened, and its expansion is bounded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from statistics import median_high
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import svgelements

from ...errors import InputError, quote
from ...importing import rounding_step
from ...progress import checkpoint
from .paths import MAX_POLYGONS, Drawing, Path, drawing, is_polygon, is_straight
from .svg_styles import Styles, colour_name

MAX_ELEMENTS = 200_000  # with each `use` counted as what it shows
MAX_CHARACTERS = 8 * 2**20  # of path data, counted likewise, and of all that entities stand for
MAX_DEPTH = 100

_SHAPES = ("path", "polygon", "polyline", "rect", "line")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_PIXELS = {"pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "em": 16}  # in each unit
_WINDOW = 300 + 150j  # that a browser gives to a drawing without a size


def read_svg(text: str) -> Drawing:
    """All shapes with straight sides. Curves, text, images and whatever is hidden are passed over."""
    document, depth = _parse(text)
    if (root := next(document.iter("svg"), None)) is None:
        raise InputError("The file is XML, but no SVG drawing.")
    reader = _Reader(root, Styles(document, depth))
    paths = list(reader.paths(root, _Context(svgelements.Matrix(), _WINDOW)))
    return drawing(paths, median_high(reader.steps or [0]))


def _parse(text: str) -> tuple[Element, int]:
    """The tree of a document, without the prefixes of its tags, and the number of its levels."""
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    elements = count(1)
    references = text.count("&")
    depth = deepest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, deepest
        depth += 1
        deepest = max(depth, deepest)
        if next(elements) > MAX_ELEMENTS or depth > 2 * MAX_DEPTH:
            raise _too_large()
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def entity(name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        # Illustrator declares a few, for its namespaces and styles.
        if is_parameter or value is None or "&" in value or len(value) * references > MAX_CHARACTERS:
            raise InputError(
                f"The drawing declares the entity {quote(name)}, which we do not expand. Save it as plain SVG."
            )

    parser.specified_attributes = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = entity
    try:
        parser.Parse(text.encode(errors="replace").decode(), True)
    except expat.ExpatError as error:
        cause = f"{expat.ErrorString(error.code)} at line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"The drawing is not well-formed XML: {cause}.") from None
    return builder.close(), deepest


def _too_large() -> InputError:
    return InputError(
        f"The drawing is too large: the limits are {MAX_ELEMENTS:,} elements, {MAX_POLYGONS:,} polygons, "
        f"{MAX_CHARACTERS // 2**20} MiB of paths and {MAX_DEPTH} levels, with each clone counted as what it shows."
    )


@dataclass(frozen=True)
class _Context:
    """What an element inherits."""

    matrix: svgelements.Matrix
    viewport: complex  # the width and height that percentages refer to
    depth: int = 0
    visible: bool = True
    colour: str = "black"  # for which `currentColor` stands
    fill: str | None = None
    name: str | None = None  # the fill, or a class that no style sheet knows
    clone: str | None = None  # the id of the outermost `use`


class _Reader:
    def __init__(self, root: Element, styles: Styles) -> None:
        self.styles = styles
        self.by_id = {f"#{name}": each for each in reversed(list(root.iter())) if (name := each.get("id"))}
        self.elements = self.characters = self.polygons = 0
        self.steps: list[float] = []

    def paths(self, element: Element, above: _Context, use: Element | None = None) -> Iterator[Path]:
        """The paths that an element shows. `use` is the element that clones it, if there is one."""
        self.elements += 1
        self.characters += sum(len(element.get(key, "")) for key in ("d", "points"))
        if self.elements > MAX_ELEMENTS or self.characters > MAX_CHARACTERS or above.depth > MAX_DEPTH:
            raise _too_large()
        tag = element.tag
        if tag not in ("svg", "g", "a", "switch", "use", *_SHAPES) and (tag != "symbol" or use is None):
            return
        style = self.styles.declared(element)
        self.characters += len(style.get("transform", "")) // 8
        if (style.get("display") == "none" and tag != "symbol") or re.fullmatch(r"[0.]+%?", style.get("opacity", "")):
            return
        try:
            context = self._context(element, style, above, use)
            shapes = list(self._shapes(element, context)) if tag in _SHAPES and context.visible else []
        except (ValueError, IndexError, TypeError, AttributeError, ArithmeticError):
            known_as = f", with the id {quote(name)}," if (name := above.clone or element.get("id")) else ""
            raise InputError(
                f"The {tag} after polygon {self.polygons} of the drawing{known_as} has coordinates or a "
                "transform that cannot be read."
            ) from None
        yield from shapes
        if tag == "use":
            link = next((value for key, value in element.items() if key.rpartition(":")[2] == "href"), "").strip()
            if (shown := self.by_id.get(link)) is not None:
                clone = context.clone or element.get("id") or link[1:]
                yield from self.paths(shown, replace(context, clone=clone), element)
        elif tag not in _SHAPES:
            for child in _chosen(element) if tag == "switch" else element:
                yield from self.paths(child, context)

    def _context(self, element: Element, style: dict[str, str], above: _Context, use: Element | None) -> _Context:
        transform = style.get("transform", "").removeprefix("none")
        viewport = above.viewport
        if element.tag in ("svg", "symbol"):
            placing, viewport = _viewport(element, use, above)
            transform = f"{transform} {placing}"
        elif element.tag == "use":
            corner = _pair(element.attrib, "x", "y", viewport)
            transform = f"{transform} translate({corner.real!r},{corner.imag!r})"
        own_class = None if self.styles.is_selected(element) else element.get("class")
        return _Context(
            svgelements.Matrix(transform) * above.matrix if transform else above.matrix,
            viewport,
            above.depth + 1,
            style["visibility"] not in ("hidden", "collapse") if "visibility" in style else above.visible,
            style.get("color", above.colour),
            style.get("fill", above.fill),
            style.get("fill") or own_class or above.name,
            above.clone,
        )

    def _shapes(self, element: Element, context: _Context) -> Iterator[Path]:
        matrix = context.matrix
        right = complex(matrix.a, -matrix.b)
        down = complex(matrix.c, -matrix.d)
        shift = complex(float(matrix.e), -float(matrix.f))
        name = context.colour if context.name == "currentcolor" else context.name
        for corners, closed in _runs(element, context.viewport):
            checkpoint()
            # A fill closes a run, as it does on the screen.
            closed = is_polygon(corners, closed or context.fill != "none")
            self.polygons += closed
            if closed and len(self.steps) < 200:
                self.steps.append(rounding_step(corners) * abs(right))
            placed = [shift + right * z.real + down * z.imag for z in corners]
            yield Path(placed, closed, name and colour_name(name), context.clone or element.get("id"))


def _chosen(switch: Element) -> list[Element]:
    """The one child that a `switch` shows. Illustrator puts its own data first, behind an extension."""
    drawn = [child for child in switch if child.tag not in ("desc", "title", "metadata")]
    return [child for child in drawn if "requiredExtensions" not in child.attrib][:1]


def _viewport(element: Element, use: Element | None, above: _Context) -> tuple[str, complex]:
    """The transform from the inside of an `svg` or a `symbol`, and the width and height that it has there."""
    box = [float(number) for number in _NUMBER.findall(element.get("viewBox", ""))]
    has_box = len(box) == 4 and min(box[2:]) > 0
    is_root = above.depth == 0
    outside = complex(*box[2:]) if has_box and is_root else above.viewport
    sizes = {"width": "100%", "height": "100%"}
    for source in (element.attrib, {} if use is None else use.attrib):
        sizes |= {key: source[key] for key in sizes if _NUMBER.match(source.get(key, "").strip())}
    size = _pair(sizes, "width", "height", outside)
    corner = 0j if is_root else _pair(element.attrib, "x", "y", outside)
    if not has_box:
        return f"translate({corner.real!r},{corner.imag!r})", size
    aspect = " ".join(element.get("preserveAspectRatio", "").replace("defer", "").split()) or None
    # Unless it stretches, the outermost box changes only the unit.
    if is_root and aspect != "none":
        return "", outside
    placing = svgelements.Viewbox.viewbox_transform(corner.real, corner.imag, size.real, size.imag, *box, aspect)
    return placing, complex(*box[2:])


def _pair(attributes: dict[str, str], across: str, down: str, viewport: complex) -> complex:
    """Two lengths, such as `x` and `y`, in pixels."""
    return complex(_length(attributes.get(across, ""), viewport.real), _length(attributes.get(down, ""), viewport.imag))


def _length(text: str, whole: float) -> float:
    if not (number := _NUMBER.match(text := text.strip())):
        return 0.0
    unit = text[number.end() :].lower()
    return float(number[0]) * (whole / 100 if unit == "%" else _PIXELS.get(unit, 1))


def _runs(element: Element, viewport: complex) -> Iterator[tuple[list[complex], bool]]:
    """The corners of each run of straight lines in a shape, and whether the run is closed."""
    if element.tag == "path":
        yield from _subpaths(element.get("d", ""))
    elif element.tag == "rect":
        corner = _pair(element.attrib, "x", "y", viewport)
        size = _pair(element.attrib, "width", "height", viewport)
        yield [corner, corner + size.real, corner + size, corner + 1j * size.imag], True
    elif element.tag == "line":
        yield [_pair(element.attrib, f"x{end}", f"y{end}", viewport) for end in "12"], False
    else:
        numbers = list(map(float, _NUMBER.findall(element.get("points", ""))))
        yield list(map(complex, numbers[::2], numbers[1::2])), element.tag == "polygon"


def _subpaths(data: str) -> Iterator[tuple[list[complex], bool]]:
    corners: list[complex] = []
    straight = True
    for segment in svgelements.Path(data):
        end = complex(segment.end.x, segment.end.y)
        if isinstance(segment, svgelements.Move | svgelements.Close):
            if straight:
                yield corners, isinstance(segment, svgelements.Close)
            corners = [end]
            straight = True
            continue
        handles = [complex(each.x, each.y) for each in segment]
        straight &= not isinstance(segment, svgelements.Arc) and is_straight(corners[-1], handles, end)
        corners.append(end)
    if straight:
        yield corners, False
