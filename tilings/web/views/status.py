"""The queue and the workers."""

from django.conf import settings
from django.db import connection
from django.db.models import Count, Q
from django.db.models.functions import Now
from django.http import HttpRequest, HttpResponse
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
    held = Q(jobs__lease_until__gte=Now(), jobs__holder__isnull=False, jobs__sent=None)
    running = queries.work_of_all_kinds().filter(state=Search.State.RUNNING).select_related("owner")
    queue = running.annotate(held=Count("jobs", filter=held), waiting=Count("jobs", filter=~held)).order_by(
        "-held", "pk"
    )
    latest = max((worker.unit_format for worker in workers), default=UNIT_FORMAT_VERSION)
    context = worker_status(True) | {
        "processes": workers,
        "queue": [(search, int(100 * progress(search).share), describe(progress(search))) for search in queue[:LISTED]],
        "running": running.count(),
        "paused": Search.objects.filter(state=Search.State.STOPPED).count(),
        "failed": queries.work_of_all_kinds().filter(state=Search.State.FAILED).order_by("-pk")[:LISTED],
        "unreadable": Job.objects.filter(search__state=Search.State.RUNNING, unit_format__gt=latest).count(),
        "database": connection.display_name,
        "redis": settings.REDIS_URL and ("Redis" if broker.is_usable() else "Redis, which cannot be used just now"),
        "version": __version__,
    }
    return render(request, "tilings/status.html", context)
