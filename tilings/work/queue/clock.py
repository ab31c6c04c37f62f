"""Recording the time, the regions and the share of a search that its workers have got through."""

import logging
import math

from django.db.models import Sum
from django.db.models.functions import Now

from ...models import Job, Search

MOMENTS = 24  # in the history, for each time that a search's seconds grow by the factor e

logger = logging.getLogger(__name__)


def lock(search_id: int) -> Search | None:
    """A search's row, locked for this transaction."""
    return Search.objects.select_for_update(no_key=True).filter(pk=search_id).first()


def advance(search: Search, regions: int = 0, longest: float = math.inf) -> None:
    """Add to a locked search some regions, and the time since its clock was read unless that is above `longest`."""
    now = Search.objects.values_list(Now(), flat=True).get(pk=search.pk)
    passed = (now - search.clock).total_seconds() if search.clock else 0
    search.clock, search.regions = now, search.regions + regions
    search.seconds += passed if 0 < passed <= longest else 0
    last = search.history[-1][0] if search.history else 0
    if search.seconds - last > max(0.4, min(last / MOMENTS, 10)):
        left = Job.objects.filter(search=search).aggregate(left=Sum("share"))["left"] or 0
        # The latest moment is always fresh, and the earlier ones thin out.
        if len(search.history) > 1 and last - search.history[-2][0] < last / MOMENTS:
            search.history.pop()
        search.history.append([search.seconds, search.regions, max(0, 1 - left)])
    if search.is_running and search.budget is not None and search.seconds >= search.budget:
        search.state = Search.State.SPENT
        logger.info("Search %d has run out of time, after %.0f s.", search.pk, search.seconds)
    search.save(update_fields=["clock", "regions", "seconds", "history", "state"])
