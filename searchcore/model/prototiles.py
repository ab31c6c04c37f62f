"""Prototiles: triangles with a kind of edge on each side, and a direction on each side that has an arrow."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from ..errors import InputError, quote
from .edges import EdgeKind
from .triangles import Triangle

Relabelling = tuple[int, ...]  # the old vertices that become V0, V1 and V2

# The turns, then the reflections. Signatures number a prototile's symmetries in this order.
_RELABELLINGS = ((0, 1, 2), (1, 2, 0), (2, 0, 1), (0, 2, 1), (2, 1, 0), (1, 0, 2))


@dataclass(frozen=True, repr=False)
class Prototile:
    """A triangle with its marks. `edges` are the kinds of sides 0, 1 and 2, and `arrows` has a sign for each.

    The sign is `+` for an arrow along the side, `-` for one against it, and `.` for a plain side. `arrows` is None in a
    search that ignores them. An inscribed triangle needs no `edges`: a side of length a_k is then of the kind k.

    >>> tile = Prototile(Triangle((1, 2, 4)), "+--")
    >>> [kind.letter for kind in tile.edges], tile.signed_edges
    (['a', 'b', 'c'], (1, -2, -3))
    """

    triangle: Triangle
    arrows: str | None
    edges: tuple[EdgeKind, ...] = field(default=(), hash=False)

    def __post_init__(self) -> None:
        if self.arrows is not None and not re.fullmatch(r"[-+.]{3}" if self.edges else r"[-+]{3}", self.arrows):
            raise InputError(f"Arrows are three signs such as '+-+', not {quote(self.arrows)}.")
        if not self.edges:
            object.__setattr__(self, "edges", inscribed_kinds(self.triangle, plain=self.arrows is None))
        elif tuple(kind.length for kind in self.edges) != self.triangle.sides:
            raise InputError(f"The kinds of the sides of {self.triangle} have other lengths than those sides.")
        elif [kind.plain for kind in self.edges] != (plain := [sign == "." for sign in self.arrows or "..."]):
            # The signs decide, so that `dataclasses.replace` can take a prototile's arrows away, or give it some.
            object.__setattr__(
                self, "edges", tuple(replace(k, plain=p) for k, p in zip(self.edges, plain, strict=True))
            )

    def __str__(self) -> str:
        return f"{self.triangle}{self.arrows or ''}"

    def __repr__(self) -> str:
        usual = self.triangle.is_inscribed and self.edges == inscribed_kinds(self.triangle, self.arrows is None)
        return (
            f"Prototile(triangle={self.triangle!r}, arrows={self.arrows!r}{'' if usual else f', edges={self.edges}'})"
        )

    @cached_property
    def signed_edges(self) -> tuple[int, ...]:
        """Sides 0, 1 and 2, run anticlockwise: the numbers of their kinds, negative where the arrow points back."""
        return self.relabelled((0, 1, 2))

    def relabelled(self, order: Relabelling) -> tuple[int, ...]:
        """The signed edges after a relabelling. One that reflects runs each side the other way."""
        arrows, reflects = self.arrows or "...", order[1] != (order[0] + 1) % 3
        return tuple(self.edges[i].signed((arrows[i] == "+") != reflects) for i in order)

    @cached_property
    def symmetries(self) -> tuple[Relabelling, ...]:
        """The relabellings that change nothing that one can see, marks included, from the identity."""
        return tuple(order for order in relabellings(self.triangle) if self.relabelled(order) == self.signed_edges)

    @property
    def look(self) -> tuple[Triangle, tuple[int, ...]]:
        """What two prototiles of a set have in common just if one is the other, relabelled."""
        return self.triangle, min(map(self.relabelled, relabellings(self.triangle)))


def relabellings(triangle: Triangle) -> list[Relabelling]:
    """The symmetries of a bare triangle."""
    return [order for order in _RELABELLINGS if tuple(triangle.angles[i] for i in order) == tuple(triangle.angles)]


@lru_cache(maxsize=4096)
def inscribed_kinds(triangle: Triangle, plain: bool = False) -> tuple[EdgeKind, ...]:
    """The kinds in the paper's sets, where the side opposite the angle k·π/n has the length a_k and the k-th letter."""
    return tuple(EdgeKind(k, side, plain) for k, side in zip(triangle.lengths, triangle.sides, strict=True))


def shapes(prototiles: Iterable[Prototile]) -> tuple[Triangle, ...]:
    """The bare triangles."""
    return tuple(prototile.triangle for prototile in prototiles)
