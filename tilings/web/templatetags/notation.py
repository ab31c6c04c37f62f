"""Mathematics as it is written, for the templates."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from django import template
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from searchcore import Factor, Length, Prototile, TileSet, Triangle, half_rhombs, special_set
from searchcore.algebra import Matrix, spell_sum
from searchcore.model import marks_by_prototile, obeys_parity

from ...catalogue.markings import Number
from ...catalogue.queries import angles_of, listed
from ...models import PrototileSet

register = template.Library()
register.filter("spelt", spell_sum)
register.filter("is_standard", obeys_parity)


@register.filter
def sum_of_lengths(factor: Factor | Sequence[int]) -> SafeString:
    """A factor as in 1 + 2a₂ + a₃."""
    terms = (
        f"{times:d}" if k == 1 else f"{times if times > 1 else ''}<i>a</i><sub>{k}</sub>"
        for k, times in enumerate(map(int, factor.coefficients if isinstance(factor, Factor) else factor), 1)
        if times
    )
    return mark_safe(f'<span class="maths">{" + ".join(terms)}</span>')  # It holds only numbers.


@register.filter
def polynomial(coefficients: Sequence[int]) -> SafeString:
    """A monic polynomial in x, from its coefficients with the constant first."""
    terms: list[tuple[object, ...]] = []
    for power, c in reversed(list(enumerate(coefficients))):
        if c:
            sign = (" − " if c < 0 else " + ") if terms else ""
            variable = format_html("<i>x</i><sup>{}</sup>", power if power > 1 else "") if power else ""
            terms.append((sign, abs(c) if abs(c) > 1 or not power else "", variable))
    return format_html('<span class="maths">{}</span>', format_html_join("", "{}{}{}", terms))


@register.filter
def matrix(rows: Matrix) -> SafeString:
    """A matrix as an HTML table, with huge entries rounded."""
    cells = (
        [
            format_html_join(
                "", "<td>{}</td>", ([about(int(entry)) if entry > 10**15 else minus(entry)] for entry in row)
            )
        ]
        for row in rows
    )
    return format_html('<table class="matrix">{}</table>', format_html_join("", "<tr>{}</tr>", cells))


@register.filter
def minus(value: object) -> str:
    """A value with true minus signs. A float keeps five digits."""
    return (f"{value:.5g}" if isinstance(value, float) else str(value)).replace("-", "−")


@register.filter
def exact(count: int | str) -> str:
    """A count with all its digits, in groups of three."""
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
    """The suffix unless the count is 1. Django's `pluralize` overflows on huge counts."""
    return "" if int(count) == 1 else suffix


@register.filter
def signs(prototiles: Sequence[Prototile]) -> SafeString:
    """The marking of the prototiles: three signs for each, after the letters of their kinds if need be."""
    return format_html('<code class="signs">{}</code>', marks(TileSet(prototiles).marking))


@register.filter
def marks(marking: str) -> str:
    """A stored marking, with a space between prototiles."""
    return minus(" ".join(marks_by_prototile(marking)))


@register.filter
def shape(triangle: Triangle) -> str:
    """A triangle by its angles alone, where a picture shows its size."""
    return f"T({listed(triangle.angles)})"


@register.filter
def named(triangle: str) -> str:
    """A stored triangle as it is printed: `1,2,2@a2` is T(1,2,2)@a2."""
    return re.sub("^[0-9,]+", r"T(\g<0>)", triangle)


@register.filter
def length_with_value(length: Length) -> SafeString:
    """A length as in a₂ − 1 ≈ 0.618034. A whole number stands alone."""
    text = subscripts(str(length))
    return text if str(length).isdigit() else format_html("{} ≈ {}", text, f"{length.value:.6g}")


@register.filter
def at_least(number: Number) -> SafeString:
    """A count, or a lower bound on it."""
    return format_html("{}{}", "" if number.is_exact else "at least ", about(number.value))


@register.filter
def large(value: float) -> SafeString:
    """A float to six digits, with any exponent as a power of ten."""
    mantissa, _, power = f"{value:.6g}".partition("e+")
    return format_html("{} × 10<sup>{}</sup>", mantissa, int(power)) if power else format_html("{}", mantissa)


@register.filter
def subscripts(text: str) -> SafeString:
    """A combination of lengths such as `-a2+a3`, as it is printed."""
    spaced = re.sub("(?<=[^(])([-+])", r" \1 ", escape(text)).replace("-", "−")
    return format_html(
        '<span class="maths">{}</span>', mark_safe(re.sub("a([0-9]+)", r"<i>a</i><sub>\1</sub>", spaced))
    )


@register.filter
def rotations(rotations: Sequence[int], n: int) -> str:
    """Some of the 2n rotations."""
    names = {
        (): "none",
        tuple(range(2 * n)): "all",
        tuple(range(0, 2 * n, 2)): "even",
        tuple(range(1, 2 * n, 2)): "odd",
    }
    return names.get(tuple(rotations)) or ", ".join(map(str, rotations))


@register.filter
def short(count: int) -> str:
    """A count in at most three characters, or nothing for none."""
    return str(count or "") if count < 1000 else f"{count / 1000:.0f}k" if count < 99_500 else "∗"


@register.filter
def angles(triangles: Sequence[Triangle]) -> str:
    """A set as people type it into a form."""
    return angles_of(triangles)


@register.filter
def set_name(tiles: PrototileSet) -> str:
    """A stored set by its name if it has one, and else by the angles and scales of its triangles."""
    if tiles.triangles == special_set(tiles.n):
        return "the special set"
    if tiles.n % 2 and tiles.triangles == half_rhombs(tiles.n):
        return "the half-rhombs"
    return tiles.angles


@register.filter
def measure(value: float) -> str:
    """A length or an area, to one decimal or two significant digits."""
    return f"{round(value, 1):g}" if value >= 1 else np.format_float_positional(value, 2, fractional=False, trim="-")


@register.filter
def metres(millimetres: float) -> str:
    """A length of cuts."""
    return f"{millimetres / 1000:,.2f} m"


@register.filter
def rounded_down(bound: float) -> str:
    """A bound with two decimals that claims no more than it does."""
    return f"{math.floor(bound * 100 + 1e-6) / 100:g}"
