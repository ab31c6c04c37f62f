"""What many pages show of searches: a table of them, and whether any worker is there to run them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from searchcore.algebra import Matrix
from searchcore.model import substitution_matrix
from searchcore.progress import ProgressCallback
from searchcore.search import kernel_is_compiling

from ..catalogue.deadlines import deadline
from ..catalogue.no_rule import NoRule, Proof, proved_part, screened_part
from ..models import Search, SetSearch, SupertileCount, Worker
from ..work.progress import Progress, describe, progress
from ..work.queue.workers import Workers
from .paging import Page

SEARCHES_PER_PAGE = 25
SCREENING_SECONDS = 3  # that a page may spend on showing that standard arrows have no rule


@dataclass
class Summary:
    """What the pages say of a search."""

    search: Search
    in_time: ProgressCallback | None = None  # the deadline for the screen, which the rows of a table share

    @cached_property
    def proved(self) -> Proof | None:
        """What is known to have no rule, of a search for classes that has not ended."""
        search = self.search
        if not (isinstance(search, SetSearch) and search.wants_classes) or search.is_complete:
            return None
        # A sweep's table is full of such rows, and is drawn again twice a second.
        prove = screened_part if self.in_time and search.sweep_id else proved_part
        return prove(NoRule.of_search(search), self.in_time or deadline(SCREENING_SECONDS))

    @cached_property
    def progress(self) -> Progress:
        """The share done and the time left, worked out once for the page."""
        return progress(self.search)

    @property
    def percent(self) -> int:
        """The share done, rounded down, so that only a complete search shows 100."""
        return int(100 * self.progress.share)

    @property
    def pace(self) -> str:
        """The speed and the time left, in words."""
        return describe(self.progress)

    @property
    def is_waiting(self) -> bool:
        """Whether no worker has had a job of it for a while."""
        since = timezone.now() - (self.search.clock or self.search.created)
        return self.search.is_running and since.total_seconds() > 1 and not self.search.jobs.leased().exists()

    @property
    def matrix(self) -> Matrix | None:
        """M, if it is small enough for a row of a table."""
        triangles = self.search.prototile_set.triangles
        return substitution_matrix(triangles, self.search.factor.exact) if len(triangles) <= 6 else None

    @cached_property
    def filling_count(self) -> int:
        """The results or dissections of all its supertiles and arrow choices together."""
        return sum(int(count.results) for count in self.search.supertile_counts.all())


def summaries(searches: Iterable[Search]) -> list[Summary]:
    """The rows of a table of searches."""
    in_time = deadline(SCREENING_SECONDS)
    return [Summary(search, in_time) for search in searches]


def listing(request: HttpRequest, searches: QuerySet[Search], size: int = SEARCHES_PER_PAGE) -> dict[str, Any]:
    """What a page needs for a table of searches."""
    page = Page.asked(request, "page", size, searches.count())
    some = Prefetch("supertile_counts", SupertileCount.objects.exclude(results="0"))
    shown = list(searches.prefetch_related(some)[page.start : page.stop])
    live = any(search.is_running for search in shown)
    return {"summaries": summaries(shown), "page": page, **worker_status(live)}


def worker_status(live: bool) -> dict[str, Any]:
    """The context that tells a `live` page, one that refreshes itself, whether any worker is there."""
    own = Workers.current
    no_workers = live and not (own and own.pool.threads) and not Worker.objects.alive().exists()
    status = {"live": live, "workers": own, "no_workers": no_workers}
    return status | {"compiling": live and kernel_is_compiling()}
