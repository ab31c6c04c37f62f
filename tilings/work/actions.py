"""Pause, Resume and Cancel, for the pages and the API. Each either acts, or says why it has not."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet

from searchcore.errors import blame
from searchcore.parsing import parse_duration

from ..accounts.access import Access
from ..models import Search, Sweep
from . import control
from .standings import Standing

State = Search.State

PARTS_NAMED = 5  # of the work that a sweep waits for


def read_budget(text: str) -> float | None:
    """The seconds in the field beside Resume, or None if it is blank."""
    with blame("budget"):
        return parse_duration(text) if text.strip() else None


@dataclass
class Controls:
    """What one visitor can do to a search, a hunt, a find or a sweep. A page offers just the buttons that would act."""

    thing: Search | Sweep
    access: Access

    def act(self, action: str, budget: str = "") -> str | None:
        """Pause, resume or cancel. If that changes nothing, return the reason.

        Raises `NeedsLogin`, `NotYours`, `OverLimit`, or an `InputError` for a bad budget.
        """
        if action == "resume":
            is_anybodys = self._searches.filter(state=State.CANCELLED).exists()
            user = self.access.creator() if is_anybodys else self.access.changer(self.thing)
            changed = control.go_on(self._searches, owner=user, budget=read_budget(budget), sweep=self.sweep)
        else:
            stop = control.cancel if action == "cancel" else control.pause
            changed = stop(self._stoppable, self.access.changer(self.thing))
        return None if changed else f"There is nothing for you to {action}: {self._situation()}."

    @property
    def sweep(self) -> Sweep | None:
        """The thing, if it is a sweep."""
        return self.thing if isinstance(self.thing, Sweep) else None

    @cached_property
    def can_pause(self) -> bool:
        """Whether Pause would act."""
        return self._own(self._stoppable).filter(state=State.RUNNING).exists()

    @cached_property
    def can_cancel(self) -> bool:
        """Whether Cancel would act."""
        return self._own(self._stoppable).exclude(state__in=[State.COMPLETE, State.CANCELLED]).exists()

    @cached_property
    def resumable(self) -> Search | None:
        """One of the searches that Resume would act on. The button takes its label and its budget from that one."""
        if not self.access.may_create:
            return None
        halted = self._own(self._searches).filter(state__in=[State.STOPPED, State.SPENT, State.FAILED])
        cancelled = self._searches.filter(state=State.CANCELLED)
        own = (rows.filter(sweep=self.sweep) for rows in (halted, cancelled) if self.sweep)  # These speak for a sweep.
        return next(filter(None, (rows.first() for rows in (*own, halted, cancelled))), None)

    @property
    def resume_label(self) -> str:
        """What Resume is called, after a failure or a cancellation."""
        labels: dict[str, str] = {State.FAILED: "Retry", State.CANCELLED: "Start again"}
        return labels.get(self.resumable.state if self.resumable else "", "Resume")

    @property
    def has_buttons(self) -> bool:
        """Whether the visitor can do anything."""
        return self.can_cancel or bool(self.resumable)

    @property
    def is_anothers(self) -> bool:
        """Whether only its owner and staff may change it, and the visitor is neither."""
        return not self.access.may_change(self.thing)

    @property
    def _searches(self) -> QuerySet[Search]:
        return self.sweep.searches.all() if self.sweep else Search.objects.filter(pk=self.thing.pk)

    @property
    def _stoppable(self) -> QuerySet[Search]:
        """A sweep does not stop the searches that people have launched singly, which they want for themselves."""
        return self._searches.exclude(sweep=None) if self.sweep else self._searches

    def _own(self, searches: QuerySet[Search]) -> QuerySet[Search]:
        return control.owned(searches, self.access.user) if self.access.may_create else searches.none()

    def _situation(self) -> str:
        if not self.sweep:
            search = self._searches.get()
            return f"the {search.kind} has ended" if search.is_complete else f"the {search.kind} is {search.state_text}"
        standing = Standing.of(self.sweep)
        owner = f" of {self.sweep.owner}" if self.sweep.owner not in (None, self.access.user) else ""
        awaited = ", and for ".join(map(str, standing.awaited[:PARTS_NAMED]))
        return f"the sweep{owner} is {standing.state_text}" + (awaited and f", and waits for {awaited}")
