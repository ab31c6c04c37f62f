"""Where a sweep stands. It has no state of its own, and shares searches with other sweeps and with single launches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Count, Min
from django.urls import reverse

from ..models import Search, Sweep

State = Search.State

# A sweep is in the first of these states that one of its searches is in.
_PRECEDENCE = (State.RUNNING, State.FAILED, State.STOPPED, State.SPENT, State.CANCELLED)


class Part(NamedTuple):
    """The unfinished searches of a sweep that have one state, one owner and one sweep in charge."""

    state: str
    over_quota: bool
    owner_id: int | None
    owner_name: str | None
    sweep_id: int | None  # None for searches that were launched singly
    size: int
    first_id: int

    def __str__(self) -> str:
        searches = f"{self.size:,} search{'es' * (self.size > 1)}"
        launcher = f" by {self.owner_name}" if self.owner_name else ""
        how = f"in sweep {self.sweep_id}" if self.sweep_id else "singly"
        return f"{searches} launched {how}{launcher} ({self.state_text})"

    @property
    def state_text(self) -> str:
        """Its state as the pages name it."""
        return Search.describe_state(self.state, self.over_quota)

    @property
    def url(self) -> str:
        """The page on which its searches, or the first of them, can be changed."""
        return reverse("sweep", args=[self.sweep_id]) if self.sweep_id else reverse("search", args=[self.first_id])


@dataclass(frozen=True)
class Standing:
    """A sweep with its unfinished searches, in parts that are sorted by the precedence of their states."""

    sweep: Sweep
    parts: Sequence[Part]

    @classmethod
    def of(cls, sweep: Sweep) -> Standing:
        """The standing of one sweep."""
        return cls.of_each([sweep])[0]

    @classmethod
    def of_each(cls, sweeps: Sequence[Sweep]) -> list[Standing]:
        """The standings of some sweeps, from one query."""
        links = Sweep.searches.through.objects.filter(sweep__in=sweeps).exclude(search__state=State.COMPLETE)
        columns = (f"search__{name}" for name in ("state", "over_quota", "owner", "owner__username", "sweep"))
        rows = links.values_list("sweep", *columns).annotate(size=Count("*"), first=Min("search")).order_by("first")
        parts = defaultdict(list)
        for sweep_id, *fields in sorted(rows, key=lambda row: _PRECEDENCE.index(row[1])):
            parts[sweep_id].append(Part(*fields))
        return [cls(sweep, parts[sweep.pk]) for sweep in sweeps]

    @property
    def state(self) -> str:
        """A `Search.State`. Others' work that goes on does not hide that the sweep itself is paused or cancelled."""
        return self._leading.state if self._leading else State.COMPLETE

    @property
    def state_text(self) -> str:
        """Its state as the pages name it."""
        return self._leading.state_text if self._leading else State.COMPLETE.label

    @property
    def is_over_quota(self) -> bool:
        """Whether it has stopped because the day's time is used up."""
        return self.state == State.SPENT and bool(self._leading and self._leading.over_quota)

    @property
    def left(self) -> int:
        """How many of its searches are unfinished."""
        return sum(part.size for part in self.parts)

    @property
    def shared(self) -> list[Part]:
        """The unfinished searches that belong to other sweeps or users, or were launched singly."""
        return [part for part in self.parts if (part.sweep_id, part.owner_id) != (self.sweep.pk, self.sweep.owner_id)]

    @property
    def awaited(self) -> list[Part]:
        """The shared work that the sweep waits for. What is cancelled is nobody's, and anybody can start it again."""
        return [part for part in self.shared if part.state != State.CANCELLED]

    @property
    def cancelled_elsewhere(self) -> list[Part]:
        """The shared work that is cancelled, which the sweep lacks until it is started again."""
        return [part for part in self.shared if part.state == State.CANCELLED]

    @property
    def awaits_single_searches(self) -> bool:
        """Whether some of what it waits for was launched singly, so that its buttons leave that alone."""
        return any(part.sweep_id is None for part in self.awaited)

    @property
    def _leading(self) -> Part | None:
        """The part that gives the sweep its state: of its own searches, or else of any that its buttons reach."""
        own = [part for part in self.parts if part.sweep_id == self.sweep.pk]
        swept = [part for part in self.parts if part.sweep_id]
        return next(iter(own or swept or self.parts), None)
