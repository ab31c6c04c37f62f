"""The class or the rule that a URL names, or a 404 that says why there is none."""

from django.urls import reverse

from searchcore import Certificate, Classic, InputError, Rule, classic, named_rule, screen
from searchcore.model import is_redundant, read_label, read_word, tidy_label

from ..catalogue import queries
from ..catalogue.deadlines import in_time
from ..catalogue.keys import named_by
from ..catalogue.markings import going_through
from ..models import BreakdownClass, Search, SetSearch
from ..models.permalinks import class_search_url
from .errors import Missing, Offer, missing_if_wrong


def find_class(label: str) -> BreakdownClass:
    """The stored class with this label. The 404 says whether there is none, or its search has not been run."""
    with missing_if_wrong():
        tiles, factor, words = read_label(label)
    if row := queries.find_class(label):
        return row
    same = queries.searches_on(tiles.triangles) & queries.searches_at(factor)
    # One with a single kind for each length, or with a given marking, leaves out no class.
    search = same.filter(going_through(tiles), supertile="", state=Search.State.COMPLETE).order_by("kinds").first()
    if search and not (search.kinds > 1 and is_redundant(tiles, list(map(read_word, words)))):
        message = "There is no such class: the search for its set and factor is complete, and has none with this label."
        raise Missing(message, Offer("See that search", search.get_absolute_url()))
    message = "No search in this catalogue has found a class with this label."
    if search:
        message += " Two of its kinds of edges could be one, and a search over markings leaves out such classes."
    raise Missing(message, Offer("Search its set and factor", class_search_url(tiles, factor)))


def find_counted_class(label: str) -> BreakdownClass:
    """The stored class with this label, for a page that numbers its results."""
    row = find_class(label)
    if not row.is_counted:
        message = "This class is found and not counted: the finder has a rule of it, but no search has reached it."
        raise Missing(message, Offer("See what is known of it", row.get_absolute_url()))
    return row


def find_key(key: str) -> tuple[str, str]:
    """The label and the signatures, with full stops between them, of the rule with this key."""
    with missing_if_wrong():
        label, signatures = named_by(key.lower())
    return label, ".".join(signatures)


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


def find_certificate(search: SetSearch) -> Certificate:
    """The screen's proof that a search has no rule, which is made when it is asked for."""
    if search.class_count or not (proof := screen(search.problem, in_time())):
        raise Missing("This search has no certificate: the screen does not rule it out.")
    return proof
