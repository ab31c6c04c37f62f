"""The pictures and menus from which people put a set together. They only ever rewrite the form's text field."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from searchcore import InputError, Triangle, all_triangles
from searchcore.algebra import length_value
from searchcore.drawing import colour
from searchcore.parsing import parse_triangles

from ..catalogue.queries import angles_of, listed

MAX_ROWS = 16  # The menus of scales grow with the square of it.
ICON = 64 + 40j  # the box of a picture


class Shape(NamedTuple):
    """A triangle of any size, as a picture to click on."""

    angles: str
    outline: str  # the points of an SVG polygon
    colour: str = ""  # if it is in the set


class Scale(NamedTuple):
    """An entry in a triangle's menu of sizes."""

    text: str  # the triangle at that size, as it is typed
    title: str
    is_chosen: bool


class Row(NamedTuple):
    """A triangle of the set, with the sizes that it is offered in."""

    text: str
    shape: Shape
    scales: list[Scale]
    has_twin: bool


@dataclass(frozen=True)
class Picker:
    """The triangles of one n, and those of them that a text lists. A text that cannot be read lists none."""

    n: int
    text: str

    @cached_property
    def triangles(self) -> tuple[Triangle, ...]:
        """In order, at the scales at which they were typed."""
        with suppress(InputError):
            return parse_triangles(self.n, self.text)
        return ()

    @property
    def listed(self) -> str:
        """The text with one word for each triangle."""
        return angles_of(self.triangles)

    @property
    def named_sets(self) -> list[str]:
        """The sets of this n that have a name."""
        return ["special", *["half-rhombs"] * (self.n % 2), "all"]

    @property
    def shapes(self) -> list[Shape]:
        """Every shape of this n. Those of the set have the colours that they have in its drawings."""
        colours = {listed(each.angles): colour(j) for j, each in reversed(list(enumerate(self.triangles)))}
        return [shape._replace(colour=colours.get(shape.angles, "")) for shape in _shapes(self.n).values()]

    @property
    def rows(self) -> list[Row]:
        """One for each triangle of the set, unless it has too many."""
        own = self.triangles if len(self.triangles) <= MAX_ROWS else ()
        return [
            Row(
                angles_of([each]),
                _shapes(self.n)[each.angles]._replace(colour=colour(j)),
                _scales(each, [*own[:j], *own[j + 1 :]]),
                own.count(each) > 1,
            )
            for j, each in enumerate(own)
        ]


@cache
def _shapes(n: int) -> dict[tuple[int, int, int], Shape]:
    return {each.angles: Shape(listed(each.angles), _outline(each)) for each in all_triangles(n)}


def _outline(triangle: Triangle) -> str:
    """As large as fits the box, in the middle of it, with its longest side at the bottom."""
    apex = cmath.rect(triangle.sides[1].value / triangle.sides[2].value, triangle.angles[0] * math.pi / triangle.n)
    size = min(ICON.real - 4, (ICON.imag - 4) / apex.imag)
    corners = (ICON / 2 + size * (z - complex(1, apex.imag) / 2).conjugate() for z in (0j, 1 + 0j, apex))
    return " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in corners)


def _scales(triangle: Triangle, others: Sequence[Triangle]) -> list[Scale]:
    """Its inscribed size, those at which a side fits a side of another triangle, and its present one."""
    n, angles = triangle.n, listed(triangle.angles)
    found = {1.0: (angles, f"fits the {n}-gon")}
    for name, i in _sides(triangle):
        k = min(triangle.angles[i], n - triangle.angles[i])
        for other in others:
            for its_name, j in _sides(other):
                side = other.sides[j]
                top = f"({side})" if side.weight > 1 else str(side)
                text = f"{angles}@{top}{f'/a{k}' * (k > 1)}"
                title = f"{name} = {its_name} of T({listed(other.angles)})"
                found.setdefault(_rounded(side.value / length_value(n, k)), (text, title))
    present = _rounded(triangle.sides[0].value / length_value(n, triangle.angles[0]))
    found.setdefault(present, (angles_of([triangle]), "as typed"))
    return [Scale(text, f"× {value:.4g}: {title}", value == present) for value, (text, title) in sorted(found.items())]


def _sides(triangle: Triangle) -> Iterator[tuple[str, int]]:
    """A name and a position for each different side."""
    k0, k1, k2 = triangle.angles
    if k0 == k2:
        yield "side", 0
    elif k1 in (k0, k2):
        yield from (("leg", 1), ("base", 2 if k0 == k1 else 0))
    else:
        yield from (("short side", 0), ("middle side", 1), ("long side", 2))


def _rounded(scale: float) -> float:
    """Floats only tell the entries of a menu apart. What an entry stands for is exact."""
    return float(f"{scale:.10g}")
