"""The queue and the workers, for people and for monitors."""

from django.conf import settings
from django.db import Error, connection
from django.db.models import Count, Q
from django.db.models.functions import Now
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from searchcore.search import UNIT_FORMAT_VERSION

from ... import __version__
from ...catalogue import queries
from ...config import broker
from ...models import Job, Search, Worker
from ...work.progress import describe, progress
from ..listing import worker_status

LISTED = 50


@require_safe
def status(request: HttpRequest) -> HttpResponse:
    """The worker processes, the running searches with their jobs, and those that have failed."""
    workers = list(Worker.objects.alive().order_by("name"))
    held = Q(jobs__lease_until__gte=Now(), jobs__holder__isnull=False)
    running = queries.searches_and_hunts().filter(state=Search.State.RUNNING).select_related("owner")
    queue = running.annotate(held=Count("jobs", filter=held), waiting=Count("jobs", filter=~held)).order_by(
        "-held", "pk"
    )
    latest = max((worker.unit_format for worker in workers), default=UNIT_FORMAT_VERSION)
    context = worker_status(True) | {
        "processes": workers,
        "queue": [(search, int(100 * progress(search).share), describe(progress(search))) for search in queue[:LISTED]],
        "running": running.count(),
        "failed": queries.searches_and_hunts().filter(state=Search.State.FAILED).order_by("-pk")[:LISTED],
        "unreadable": Job.objects.filter(search__state=Search.State.RUNNING, unit_format__gt=latest).count(),
        "database": connection.display_name,
        "redis": settings.REDIS_URL and ("Redis" if broker.is_usable() else "Redis, which cannot be reached"),
        "version": __version__,
    }
    return render(request, "tilings/status.html", context)


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """200 if the database and the broker answer, and 503 if not. Having no workers is no fault of the server's."""
    try:
        state = {"database": True, "workers": Worker.objects.alive().count(), "jobs": Job.objects.wanted().count()}
    except Error:
        state = {"database": False}
    state["broker"] = broker.is_usable()
    well = state["database"] and state["broker"]
    return JsonResponse({"ok": well, "version": __version__, **state}, status=200 if well else 503)
