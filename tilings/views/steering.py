"""What the forms and buttons of searches, sweeps and hunts share, with the API too."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from searchcore import InputError
from searchcore.parsing import parse_duration

from .. import control
from ..access import Access
from ..allowances import OverLimit
from ..forms import LaunchForm
from ..models import Search, Sweep

F = TypeVar("F", bound=LaunchForm)


@contextmanager
def refusals(form: LaunchForm) -> Iterator[None]:
    """Show in a form why it cannot be launched, so that nothing typed is lost."""
    try:
        yield
    except InputError as error:
        form.refuse(error)
    except OverLimit as error:
        form.add_error(None, str(error))


def form_page(
    request: HttpRequest, kind: type[F], launch: Callable[[F, User | None], Search | Sweep], template: str
) -> HttpResponse:
    """Show a form, or launch what it asks for and go to its page."""
    form = kind(request.POST) if request.method == "POST" else kind(initial=kind.DEFAULTS | request.GET.dict())
    if form.is_valid():
        with refusals(form):
            return redirect(launch(form, Access.of(request).creator()))
    return render(request, template, {"form": form}, status=400 if form.is_bound else 200)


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
