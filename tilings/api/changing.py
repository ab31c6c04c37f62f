"""The routes that launch, save and cancel. Where the server has accounts, they need a token."""

import json
from typing import Any, Literal, TypeVar

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Schema, Status
from ninja.security import HttpBearer

from searchcore import InputError
from searchcore.formats import recipe_parts

from ..accounts.access import Access
from ..catalogue import queries
from ..compositions import gallery
from ..compositions.recipes import read_recipe
from ..compositions.viewer import viewer
from ..models import Composition, Search, Sweep
from ..work import control, finds, hunts, sweeps
from ..work.actions import Controls
from ..work.forms import FindForm, HuntForm, LaunchForm, SearchForm, SweepForm
from ..work.progress import search_item
from . import schemas
from .describing import answers, router

F = TypeVar("F", bound=LaunchForm)
Action = Literal["pause", "resume", "cancel"]


class Token(HttpBearer):
    """Authentication by the token from a user's account page. A server without accounts needs none."""

    def __call__(self, request: HttpRequest) -> Access:
        """The rights of the request. Raises `NeedsLogin` if it may change nothing."""
        access = Access.of(request)
        access.creator()
        return access

    def authenticate(self, request: HttpRequest, token: str) -> Access:
        """Ninja requires this method, though `__call__` does the work, with or without a token."""
        return self(request)


GUARDED: dict[str, Any] = {"auth": Token(), "tags": ["changing"]}


@router.post("/searches", response=answers(schemas.Search), **GUARDED)
def launch_search(request: HttpRequest, asked: schemas.NewSearch) -> object:
    """Launch a search for all substitution rules, or get the same search if it exists. Fields are as in the form."""
    form = _filled(SearchForm, asked)
    search = control.launch(form.problem, owner=Access.of(request).user, budget=form.seconds)
    return search_item(search) | {"unchanged": control.why_halted(search)}


@router.post("/searches/{int:id}/{action:action}", response=answers(schemas.Search), **GUARDED)
def change_search(request: HttpRequest, id: int, action: Action, budget: str = "") -> object:
    """Pause, resume or cancel a search. Resuming also retries a failed search, and restarts a cancelled one."""
    outcome = _act(request, get_object_or_404(Search.objects.exclude(kind=Search.Kind.FIND), pk=id), action, budget)
    return search_item(queries.work_of_all_kinds().get(pk=id)) | outcome


@router.post("/hunts", response=answers(schemas.Hunt), **GUARDED)
def launch_hunt(request: HttpRequest, asked: schemas.NewHunt) -> object:
    """Find the smallest tile sets that have a rule. To pause, resume or cancel a hunt, use its id as a search's."""
    form = _filled(HuntForm, asked)
    hunt = hunts.launch(form.hunt, owner=Access.of(request).user, budget=form.seconds)
    halted = hunt.cleared < form.hunt.most and control.why_halted(hunt)  # It may have answered a smaller question.
    return hunts.hunt_data(hunt) | {"unchanged": halted or hunts.why_short(hunt, form.hunt.most)}


@router.post("/finds", response=answers(schemas.Find), **GUARDED)
def launch_find(request: HttpRequest, asked: schemas.NewFind) -> object:
    """Look for one rule where counting them all cannot reach, by default for ten minutes. Asking again goes on."""
    form = _filled(FindForm, asked)
    find = finds.launch(form.goal, owner=Access.of(request).user, budget=form.seconds)
    return finds.find_data(find) | {"unchanged": control.why_halted(find)}


@router.post("/finds/{int:id}/{action:action}", response=answers(schemas.Find), **GUARDED)
def change_find(request: HttpRequest, id: int, action: Action, budget: str = "") -> object:
    """Pause, resume or cancel a find. What it has tried is kept in any case."""
    outcome = _act(request, get_object_or_404(queries.finds(), pk=id), action, budget)
    return finds.find_data(queries.finds().get(pk=id)) | outcome


@router.post("/sweeps", response=answers(schemas.Sweep), **GUARDED)
def launch_sweep(request: HttpRequest, asked: schemas.NewSweep) -> object:
    """Search every inflation factor up to a bound, on one tile set or on all tile sets of one size."""
    form = _filled(SweepForm, asked)
    return sweeps.sweep_data(sweeps.launch(form.range, owner=Access.of(request).user, budget=form.seconds))


@router.post("/sweeps/{int:id}/{action:action}", response=answers(schemas.Sweep), **GUARDED)
def change_sweep(request: HttpRequest, id: int, action: Action, budget: str = "") -> object:
    """Pause, resume or cancel the searches of a sweep. `waits_for` names those that are the work of others."""
    sweep = get_object_or_404(Sweep, pk=id)
    outcome = _act(request, sweep, action, budget)
    return sweeps.sweep_data(sweep) | outcome


@router.post("/compositions", response=answers(schemas.Composition), **GUARDED)
def save_composition(request: HttpRequest, asked: schemas.NewComposition) -> object:
    """Save a recipe in the gallery of compositions. Saving it again returns the existing composition."""
    recipe = read_recipe(*recipe_parts(asked.recipe))
    viewer(recipe, {})  # What is saved must open.
    return gallery.save(recipe, asked.title, asked.note, Access.of(request).user)


@router.put("/compositions/{int:id}", response=answers(schemas.Composition), **GUARDED)
def rename_composition(request: HttpRequest, id: int, asked: schemas.Caption) -> object:
    """Change the title and the note of a composition. Its recipe never changes."""
    Access.of(request).changer(row := get_object_or_404(Composition, pk=id))
    gallery.rename(row, asked.title, asked.note)
    return row


@router.delete("/compositions/{int:id}", response=answers(None, 204), **GUARDED)
def delete_composition(request: HttpRequest, id: int) -> object:
    """Remove a composition from the gallery. The paper's examples cannot be removed."""
    Access.of(request).changer(row := get_object_or_404(Composition, pk=id))
    gallery.delete(row)
    return Status(204, None)


def _act(request: HttpRequest, thing: Search | Sweep, action: Action, budget: str) -> dict[str, str | None]:
    """Do an action, and give the key of the answer that says why nothing has changed, if nothing has."""
    return {"unchanged": Controls(thing, Access.of(request)).act(action, budget)}


def _filled(kind: type[F], asked: Schema) -> F:
    """Lists print as people type them. Marked tiles go where the form takes their file."""
    fields: dict[str, Any] = {
        name: f"{value:.17f}" if isinstance(value, float) else str(value) for name, value in asked
    }
    if marked := isinstance(tiles := dict(asked)["tiles"], dict):
        if fields["marking"]:
            raise InputError("marking: The tiles have their marks already.")
        fields |= {"tiles": "", "marking": json.dumps(tiles)}
    form = kind(fields)
    form.needs_arrows = False
    for name, errors in form.errors.items():
        raise InputError(f"{'tiles' if marked and name == 'marking' else name}: {errors[0]}")
    return form
