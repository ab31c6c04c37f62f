"""Links, for the templates."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.text import slugify

from searchcore import CLASSICS, Classic, Prototile, Triangle
from searchcore.formats import FORMATS

from ...models import BreakdownClass, StoredRule, permalinks
from ..paging import Page
from ..purposes import PURPOSES

register = template.Library()
register.filter(permalinks.factor_url)


@register.filter
def set_url(tiles: Iterable[Prototile | Triangle]) -> str:
    """The page of a set, whether or not its tiles have arrows."""
    return permalinks.set_url(tile.triangle if isinstance(tile, Prototile) else tile for tile in tiles)


@register.filter
def classics(label: str) -> list[Classic]:
    """The classics whose rules are in the class with this label."""
    return [each for each in CLASSICS if each.label == label]


@register.simple_tag
def term(text: str, entry: str = "") -> SafeString:
    """A word, linked to its entry in the glossary."""
    return format_html('<a class="term" href="{}#{}">{}</a>', reverse("glossary"), slugify(entry or text), text)


@register.simple_tag(takes_context=True)
def page_link(context: template.Context, page: Page, number: int) -> str:
    """The present URL with another page of one list, and that list's anchor."""
    request: HttpRequest = context["request"]
    query = request.GET.copy()
    query[page.key] = str(number)
    return f"?{query.urlencode(safe=',')}#{page.key}"


@register.inclusion_tag("tilings/parts/formats.html")
def format_menu(
    route: str, *arguments: object, query: str = "", title: str = "Download", tiles: int = 0
) -> dict[str, Any]:
    """The formats of a route whose last argument is the suffix. One that takes fewer tiles says so, and has no link."""
    stem = reverse(route, args=[*arguments, "json"]).removesuffix("json")
    links = [(each, f"{stem}{each.suffix}{query and '?'}{query}") for each in FORMATS.values()]
    return {"title": title, "links": links, "tiles": tiles}


@register.filter
def cover_url(row: BreakdownClass) -> str:
    """The picture of a class with a `digest`: a symmetric tiling if one is known. The URL ends in a query."""
    cover: StoredRule | None = row.digest.cover
    if cover:
        return cover.picture_url
    return f"{reverse('tiling', args=[row.label])}?"


@register.inclusion_tag("tilings/parts/purposes.html", takes_context=True)
def purpose_links(context: template.Context) -> dict[str, Any]:
    """The ways from a viewer into the Download panel."""
    style = context["style"]
    carried = {"colour": style.colour, "join": context["join"] if style.join else "off"}
    carried |= {"palette": context["palette"]} if style.palette else {}
    carried |= {"arrows": "on"} if style.arrows else {}
    # A viewer opens with outlines, and a purpose without. They go along once the visitor has set the controls.
    request = context["request"]
    if style.outlines and "outlines" in (request.POST or request.GET):
        carried |= {"outlines": "on", "outline_levels": style.outline_levels}
    return {"purposes": PURPOSES.values(), "query": context["query"], "carried": urlencode(carried)}
