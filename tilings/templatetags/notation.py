"""Mathematics as it is written, and drawings, for the templates."""

from collections.abc import Sequence
from decimal import Decimal

from django import template
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from searchcore import Factor, Patch, Prototile, Rule, Triangle, to_svg
from searchcore.formats import svg
from searchcore.matrices import Matrix

from ..views.common import Page

register = template.Library()


@register.filter
def sum_of_lengths(factor: Factor) -> SafeString:
    terms = (
        format_html("{}", times) if k == 1 else format_html("{}<i>a</i><sub>{}</sub>", times if times > 1 else "", k)
        for k, times in enumerate(factor.coefficients, 1)
        if times
    )
    return format_html('<span class="maths">{}</span>', format_html_join(" + ", "{}", ([term] for term in terms)))


@register.filter
def polynomial(coefficients: Sequence[int]) -> SafeString:
    terms: list[tuple[object, ...]] = []
    for power, c in reversed(list(enumerate(coefficients))):
        if c:
            sign = (" − " if c < 0 else " + ") if terms else ""
            variable = format_html("<i>x</i><sup>{}</sup>", power if power > 1 else "") if power else ""
            terms.append((sign, abs(c) if abs(c) > 1 or not power else "", variable))
    return format_html('<span class="maths">{}</span>', format_html_join("", "{}{}{}", terms))


@register.filter
def matrix(rows: Matrix) -> SafeString:
    cells = ([format_html_join("", "<td>{}</td>", ([minus(entry)] for entry in row))] for row in rows)
    return format_html('<table class="matrix">{}</table>', format_html_join("", "<tr>{}</tr>", cells))


@register.filter
def minus(value: object) -> str:
    return (f"{value:.5g}" if isinstance(value, float) else str(value)).replace("-", "−")


@register.filter
def exact(count: int | str) -> str:
    return f"{int(count):,}"


@register.filter
def about(count: int | str) -> SafeString:
    """A count in full, or rounded where it would not fit on a line."""
    if int(count) < 10**15:
        return format_html("{}", exact(count))
    mantissa, _, power = f"{Decimal(count):.2e}".partition("e+")
    return format_html('<span title="{}">≈ {} × 10<sup>{}</sup></span>', exact(count), mantissa, power)


@register.filter
def plural(count: int | str, suffix: str = "s") -> str:
    return "" if int(count) == 1 else suffix


@register.simple_tag(takes_context=True)
def page_link(context: template.Context, page: Page, number: int) -> str:
    request: HttpRequest = context["request"]
    query = request.GET.copy()
    query[page.key] = str(number)
    return f"?{query.urlencode(safe=',')}#{page.key}"


@register.inclusion_tag("tilings/parts/prototiles.html")
def prototile_row(tiles: Sequence[Prototile | Triangle], width: int = 170) -> dict[str, object]:
    prototiles = tuple(tile if isinstance(tile, Prototile) else Prototile(tile, None) for tile in tiles)
    return {"figures": [(p, mark_safe(svg.prototile_svg(prototiles, j, width))) for j, p in enumerate(prototiles)]}


# svgwrite escapes all the text that it is given.


@register.filter
def draw_patch(patch: Patch) -> SafeString:
    return mark_safe(svg.patch_svg(patch, width=420))


@register.filter
def draw_rule(rule: Rule) -> SafeString:
    return mark_safe(to_svg(rule))
