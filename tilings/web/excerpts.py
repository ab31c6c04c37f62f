"""The first classes of a list, as other pages show them."""

from typing import NamedTuple
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse

from ..catalogue import analyses
from ..catalogue.facets import Selection
from ..catalogue.filters import ClassFilter
from ..models import BreakdownClass


class Excerpt(NamedTuple):
    """The start of a list of classes, the length of the whole list, and its address."""

    first: list[BreakdownClass]
    total: int
    url: str


def excerpt(size: int, **filters: object) -> Excerpt:
    """Up to `size` classes that pass some filters. It asks as the list does, so that the two cannot disagree."""
    query = urlencode(filters)
    selection = Selection(ClassFilter(QueryDict(query)).checked(), "featured")
    return Excerpt(analyses.digest(selection.page(0, size)), selection.count, f"{reverse('browse')}?{query}")
