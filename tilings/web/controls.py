"""The buttons on the page of a search, a hunt, a find or a sweep, and what comes of pressing one."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from searchcore import InputError

from ..accounts.access import Access
from ..models import Search, Sweep
from ..work.actions import Controls, read_budget
from ..work.progress import in_words

MAX_BUDGET_TEXT = 200  # characters of a bad budget that go back into its field


def press(request: HttpRequest, thing: Search | Sweep, action: str) -> HttpResponse:
    """Do what a button asks, and go back to its page. That page says why, if nothing has changed."""
    budget = request.POST.get("budget", "")
    try:
        unchanged = Controls(thing, Access.of(request)).act(action, budget)
    except InputError:
        # The page refreshes itself, so the mistake must be in its address to stay.
        return redirect(f"{thing.get_absolute_url()}?{urlencode({'budget': budget[:MAX_BUDGET_TEXT]})}")
    if unchanged:
        messages.info(request, unchanged)
    return redirect(thing)


def controls_context(request: HttpRequest, thing: Search | Sweep) -> dict[str, Any]:
    """What `parts/controls.html` shows: the buttons that would act, and the field for a budget."""
    controls = Controls(thing, Access.of(request))
    context: dict[str, Any] = {"controls": controls, "route": "change-sweep" if controls.sweep else "change-search"}
    if search := controls.resumable:
        context["time_left"] = search.time_left and in_words(search.time_left)
        if not search.time_left and search.budget and search.allowance:  # It is offered the same time again.
            context["budget"] = f"{search.allowance:.10g} s"
    if "budget" in request.GET:
        context["budget"] = request.GET["budget"]
        try:
            read_budget(request.GET["budget"])
        except InputError as error:
            context["budget_error"] = str(error)
    return context
