"""What the pages with the forms for a search, a sweep and a hunt share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from searchcore import InputError

from ..accounts.access import Access
from ..accounts.quotas import OverLimit
from ..models import Search, Sweep
from ..work.forms import LaunchForm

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
    request: HttpRequest,
    kind: type[F],
    launch: Callable[[F, User | None], Search | Sweep],
    template: str,
    beside: Callable[[F], dict[str, Any]] = lambda _: {},
) -> HttpResponse:
    """Show a form, or launch what it asks for and go to its page. `beside` gives more context, from a bound form."""
    initial = kind.DEFAULTS | request.GET.dict()
    form = kind(request.POST, request.FILES) if request.method == "POST" else kind(initial=initial)
    if form.is_valid():
        with refusals(form):
            return redirect(launch(form, Access.of(request).creator()))
    context = {"form": form, **beside(form if form.is_bound else kind(initial))}
    return render(request, template, context, status=400 if form.is_bound else 200)
