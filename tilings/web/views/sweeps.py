"""The form for a sweep, and its page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from ...catalogue import queries
from ...catalogue.examples import SWEEP_EXAMPLES
from ...models import Search, Sweep
from ...work import sweeps
from ...work.forms import SweepForm
from ...work.standings import Standing
from ..controls import controls_context, press
from ..form_pages import form_page
from ..listing import listing, worker_status
from ..previews import sweep_preview


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest) -> HttpResponse:
    """Show the form, or launch its sweep and go to that page."""
    return form_page(
        request,
        SweepForm,
        lambda form, owner: sweeps.launch(form.range, owner=owner, budget=form.seconds),
        "tilings/new_sweep.html",
        lambda form: {"examples": SWEEP_EXAMPLES, **sweep_preview(form)},
    )


@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest) -> HttpResponse:
    """The parts of the form's page that follow what is typed. A POST changes nothing, but can hold a file."""
    form = SweepForm(request.POST or request.GET, request.FILES)
    return render(request, "tilings/preview.html", sweep_preview(form))


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A sweep's totals, and those of its searches that the query's `show` selects."""
    sweep = get_object_or_404(Sweep, pk=pk)
    searches, counts = queries.searches().filter(sweeps=sweep), sweeps.summary(sweep)
    shown = {
        "rules": searches.filter(class_count__gt=0),
        "open": searches.exclude(state=Search.State.COMPLETE),
        "searched": searches.exclude(**Search.RULED_OUT),
        "all": searches,
    }
    show = request.GET.get("show", "") if request.GET.get("show") in shown else "searched"
    context = listing(request, shown[show].order_by("factor__value", "prototile_set__angles"))
    context |= worker_status(bool(counts["running"])) | {"sweep": sweep, "counts": counts, "show": show}
    context |= {"reasons": True, "notes": sweeps.notes(sweep), "standing": Standing.of(sweep)}
    context |= controls_context(request, sweep)
    if sweep.note:
        context["all_arrows_url"] = sweep.form_url(arrows="all")
    return render(request, "tilings/sweep.html", context)


@require_POST
def change(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    """Pause, resume or cancel the searches of a sweep."""
    return press(request, get_object_or_404(Sweep, pk=pk), action)
