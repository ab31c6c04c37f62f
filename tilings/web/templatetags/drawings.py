"""Drawings, for the templates. svgwrite escapes all the text that it is given."""

from collections.abc import Sequence

from django import template
from django.utils.safestring import SafeString, mark_safe

from searchcore import Patch, Prototile, Rule, TileSet, Triangle
from searchcore.drawing import Join
from searchcore.formats import lengths_svg, patch_svg, polygon_svg, prototile_svg, rule_svg

register = template.Library()


@register.inclusion_tag("tilings/parts/prototiles.html")
def prototile_row(tiles: Sequence[Prototile | Triangle], width: int = 170) -> dict[str, object]:
    """The prototiles side by side, at one scale: with their marks, or if they are bare with their lengths."""
    marked = [tile for tile in tiles if isinstance(tile, Prototile)]
    prototiles = TileSet(marked) if marked else TileSet.of([tile for tile in tiles if isinstance(tile, Triangle)])
    return {"figures": [(p, mark_safe(prototile_svg(prototiles, j, width))) for j, p in enumerate(prototiles)]}


@register.filter
def draw_patch(patch: Patch, width: int = 420) -> SafeString:
    """A patch as inline SVG, `width` pixels wide."""
    return mark_safe(patch_svg(patch, width=width))


@register.filter
def draw_rule(rule: Rule, join: Join = False) -> SafeString:
    """All the supertiles of a rule as one inline SVG."""
    return mark_safe(rule_svg(rule, join))


@register.filter
def draw_in_polygon(triangle: Triangle, position: int) -> SafeString:
    """A triangle inscribed in the regular n-gon, in the colour of the prototile at `position`."""
    return mark_safe(polygon_svg(triangle, position))


@register.filter
def draw_lengths(n: int) -> SafeString:
    """The lengths a_k as the diagonals of the regular n-gon."""
    return mark_safe(lengths_svg(n))
