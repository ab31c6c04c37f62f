"""The pause, resume and cancel buttons of the pages and routes of the API, with their checks of ownership."""

from django.http import HttpRequest

from searchcore.parsing import parse_duration

from ..accounts.access import Access
from ..models import Search, Sweep
from . import control


def act(request: HttpRequest, thing: Search | Sweep, action: str, budget: str) -> None:
    """Pause, resume or cancel a search, or the searches of a sweep. What is cancelled, anybody may start again."""
    access = Access.of(request)
    searches = thing.searches.all() if isinstance(thing, Sweep) else Search.objects.filter(pk=thing.pk)
    if action == "resume":
        # What is cancelled is nobody's.
        owner = access.creator() if searches.filter(state=Search.State.CANCELLED).exists() else access.changer(thing)
        seconds = parse_duration(budget) if budget.strip() else None
        sweep = thing if isinstance(thing, Sweep) else None
        control.go_on(searches, owner=owner, budget=seconds, sweep=sweep, keep_budget=True)
    else:
        # A sweep leaves alone the searches that people have launched one by one.
        own = searches.exclude(sweep=None) if isinstance(thing, Sweep) else searches
        (control.cancel if action == "cancel" else control.pause)(own, access.changer(thing))
