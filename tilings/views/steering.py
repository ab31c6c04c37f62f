"""What the forms and buttons of searches, sweeps and hunts share, with the API too."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.http import HttpRequest

from searchcore import InputError
from searchcore.parsing import parse_duration

from .. import control
from ..access import Access
from ..allowances import OverLimit
from ..forms import LaunchForm
from ..models import Search, Sweep


@contextmanager
def refusals(form: LaunchForm) -> Iterator[None]:
    """Show in a form why it cannot be launched, so that nothing typed is lost."""
    try:
        yield
    except InputError as error:
        form.refuse(error)
    except OverLimit as error:
        form.add_error(None, str(error))


def act(request: HttpRequest, thing: Search | Sweep, action: str, budget: str) -> None:
    """Pause, resume or cancel a search, or the searches of a sweep. What is cancelled, anybody may start again."""
    access = Access.of(request)
    searches = thing.searches.all() if isinstance(thing, Sweep) else Search.objects.filter(pk=thing.pk)
    if action == "resume":
        # What is cancelled is nobody's.
        owner = access.creator() if searches.filter(state=Search.State.CANCELLED).exists() else access.changer(thing)
        seconds = parse_duration(budget) if budget.strip() else None
        control.go_on(searches, owner=owner, budget=seconds, sweep=thing if isinstance(thing, Sweep) else None)
    else:
        # A sweep leaves alone the searches that people have launched one by one.
        own = searches.exclude(sweep=None) if isinstance(thing, Sweep) else searches
        (control.cancel if action == "cancel" else control.pause)(own, access.changer(thing))
