"""Drawings, for the templates. svgwrite escapes all the text that it is given."""

from collections.abc import Sequence

from django import template
from django.utils.safestring import SafeString, mark_safe

from searchcore import Patch, Prototile, Rule, Triangle, to_svg
from searchcore.formats import lengths_svg, patch_svg, polygon_svg, prototile_svg

register = template.Library()


@register.inclusion_tag("tilings/parts/prototiles.html")
def prototile_row(tiles: Sequence[Prototile | Triangle], width: int = 170) -> dict[str, object]:
    prototiles = tuple(tile if isinstance(tile, Prototile) else Prototile(tile, None) for tile in tiles)
    return {"figures": [(p, mark_safe(prototile_svg(prototiles, j, width))) for j, p in enumerate(prototiles)]}


@register.filter
def draw_patch(patch: Patch, width: int = 420) -> SafeString:
    return mark_safe(patch_svg(patch, width=width))


@register.filter
def draw_rule(rule: Rule) -> SafeString:
    return mark_safe(to_svg(rule))


@register.filter
def draw_in_polygon(triangle: Triangle, position: int) -> SafeString:
    return mark_safe(polygon_svg(triangle, position))


@register.filter
def draw_lengths(n: int) -> SafeString:
    return mark_safe(lengths_svg(n))
