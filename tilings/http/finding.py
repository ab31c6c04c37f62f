"""The class or the rule that a URL names, or a 404 that says why there is none."""

from django.urls import reverse

from searchcore import Classic, InputError, Rule, classic, named_rule
from searchcore.model import obeys_parity, read_label, shapes, tidy_label

from ..catalogue import queries
from ..models import BreakdownClass, Search
from ..models.permalinks import search_form_url
from .errors import Missing, Offer, missing_if_wrong


def find_class(label: str) -> BreakdownClass:
    """The stored class with this label. The 404 says whether there is none, or its search has not been run."""
    with missing_if_wrong():
        prototiles, factor, _ = read_label(label)
    if row := queries.find_class(label):
        return row
    same = queries.searches_on(shapes(prototiles)) & queries.searches_at(factor)
    arrows = ["all", "standard"] if obeys_parity(prototiles) else ["all"]
    if search := same.filter(supertile="", arrows__in=arrows, state=Search.State.COMPLETE).first():
        message = "There is no such class: the search for its set and factor is complete, and has none with this label."
        raise Missing(message, Offer("See that search", search.get_absolute_url()))
    offer = Offer("Search its set and factor", search_form_url(factor.n, factor, shapes(prototiles)))
    raise Missing("No search in this catalogue has found a class with this label.", offer)


def find_rule(label: str, signatures: str) -> tuple[str, Rule]:
    """The tidy label and the rule, whose signatures have full stops between them. It needs no row."""
    with missing_if_wrong():
        return tidy_label(label), named_rule(label, signatures.split("."))


def find_classic(name: str) -> Classic:
    """The classic with this name. For a famous tiling that is none of them, the 404 says why."""
    try:
        return classic(name)
    except InputError as error:
        raise Missing(str(error), Offer("See the classics", reverse("classics"))) from None
