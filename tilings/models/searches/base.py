"""What all kinds of long work share. Counts are kept as decimal text, since they outgrow every numeric column."""

from __future__ import annotations

from typing import Any, ClassVar, TypeVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from searchcore.search import MATRIX_REASONS, Reason, describe_markings

from ..sets import Factor, PrototileSet

S = TypeVar("S", bound="Search")


class Markings(models.Model):
    """Which markings a search or a sweep goes through. Its "none" speaks of those, and of no others."""

    # One arrowed kind for each length, with the arrows in every way that `arrows` allows
    ARROW_CHOICES = {"kinds": 1, "plain": False, "marking": ""}

    kinds = models.PositiveSmallIntegerField(default=1, db_default=1, help_text="The most kinds of edge for a length.")
    plain = models.BooleanField(default=False, db_default=False, help_text="Whether a kind may have no arrow.")
    marking = models.TextField(blank=True, default="", db_default="", help_text="The only one, if it was given.")

    class Meta:
        abstract = True

    @property
    def marking_options(self) -> dict[str, Any]:
        """These columns, to find other rows that go through the same markings."""
        return {name: getattr(self, name) for name in self.ARROW_CHOICES}

    @property
    def has_arrow_choices(self) -> bool:
        """Whether it asks for no further kinds, no plain edges and no given marking."""
        return self.marking_options == self.ARROW_CHOICES

    @property
    def markings_text(self) -> str:
        """What it asks beyond the arrow choices, as in `up to 2 kinds for a length, plain edges allowed`."""
        return describe_markings(self.kinds, self.plain, self.marking)


class Search(Markings):
    """A piece of long work, with its state, its budget and its owner.

    Every row is an instance of the proxy model of its `kind`, whichever query has read it. So code asks a row what
    to do, and never which kind it is.
    """

    class Kind(models.TextChoices):
        """What a row looks for. Each value is also the name of the route to its page."""

        SEARCH = "search", "search"  # all classes of one set: `SetSearch`
        HUNT = "hunt", "hunt"  # the smallest sets that have a rule: `Hunt`
        FIND = "find", "find"  # any one rule: `Find`

        @classmethod
        def of_method(cls, method: str) -> Search.Kind:
            """The kind of a row in a dump, which names only its method."""
            return cls(method) if method in cls.values else cls.SEARCH

    class State(models.TextChoices):
        """Where a search stands. The stored values are also those of the API and of dumps."""

        RUNNING = "running", "running"
        STOPPED = "stopped", "paused"
        SPENT = "spent", "out of time"
        CANCELLED = "cancelled", "cancelled"
        FAILED = "failed", "failed"
        COMPLETE = "complete", "complete"

    # The filter for the searches that the matrices have ruled out, which are complete without any worker.
    RULED_OUT = {"reason_code__in": MATRIX_REASONS, "clock": None, "seconds": 0, "regions": 0}

    KIND: ClassVar[Kind]  # of a proxy model
    CANCEL_WARNING = (
        "Cancelling discards the progress, so it would start again from the beginning. What has been found stays. "
        "Pausing keeps both."
    )
    _proxies: ClassVar[dict[str, type[Search]]] = {}

    kind = models.CharField(max_length=8, choices=Kind, default=Kind.SEARCH)
    prototile_set = models.ForeignKey(PrototileSet, models.PROTECT, related_name="searches")
    factor = models.ForeignKey(Factor, models.PROTECT, related_name="searches")
    arrows = models.CharField(max_length=16)
    supertile = models.TextField(blank=True, help_text="Its triangle, if only one is asked about.")
    method = models.CharField(max_length=16, help_text="As the API and dumps name it.")
    most = models.PositiveSmallIntegerField(db_default=0, help_text="Of a hunt: the largest size to search.")
    cleared = models.PositiveSmallIntegerField(db_default=0, help_text="Of a hunt: no set up to this size has a rule.")

    sieve_ended = models.BooleanField(
        default=False, db_default=False, help_text="Of a hunt: its smallest sieved sets are being searched for classes."
    )
    bound = models.FloatField(default=0, db_default=0, help_text="Of a find: its largest factor, or 0 for just one.")
    symmetric = models.BooleanField(default=False, db_default=False, help_text="Of a find: for n-fold symmetry.")
    seed = models.PositiveIntegerField(default=0, db_default=0, help_text="Of a find.")
    rule = models.ForeignKey("StoredRule", models.PROTECT, "finds", null=True, blank=True, help_text="Of a find.")
    state = models.CharField(max_length=16, choices=State, default=State.RUNNING, db_index=True)
    over_quota = models.BooleanField(
        default=False, db_default=False, help_text="Whether the time that is spent is its owner's, and not its budget."
    )
    reason_code = models.CharField(
        max_length=24, blank=True, default="", db_default="", help_text="Why there is no class: a `ReasonCode`."
    )
    reason = models.TextField(blank=True, help_text="The wording of its reason, which is only for display.")
    error = models.TextField(blank=True)
    class_count = models.BigIntegerField(default=0)
    rule_count = models.TextField(default="0")
    regions = models.BigIntegerField(default=0)
    seconds = models.FloatField(default=0)
    clock = models.DateTimeField(null=True, help_text="The moment up to which `seconds` is counted.")
    history = models.JSONField(default=list, help_text="Some moments: the seconds, regions and share done at each.")
    budget = models.FloatField(null=True, blank=True, help_text="The `seconds` at which it runs out of time.")
    allowance = models.FloatField(null=True, blank=True, help_text="The seconds that it was last given.")
    created = models.DateTimeField(default=timezone.now)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, "searches", null=True, blank=True)
    sweep = models.ForeignKey(
        "Sweep", models.SET_NULL, "launched", null=True, blank=True, help_text="That launched or resumed it."
    )
    version = models.CharField(max_length=32, help_text="Of the program that launched it.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=[
                    *("prototile_set", "factor", "arrows", "supertile", "method", "kinds", "plain", "marking"),
                    *("bound", "symmetric", "seed"),
                ],
                name="one_row_a_search",
            ),
            models.CheckConstraint(
                condition=models.Q(kind="search", method__in=["regions", "backtrack"])
                | models.Q(kind__in=["hunt", "find"], method=models.F("kind")),
                name="method_fits_kind",
            ),
        ]

        verbose_name_plural = "searches"

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        Search._proxies[cls.KIND] = cls

    def __init__(self, *values: Any, **fields: Any) -> None:
        if not values and hasattr(self, "KIND"):
            fields.setdefault("kind", self.KIND)
        super().__init__(*values, **fields)
        if "kind" in vars(self):  # It is missing if the query has deferred it.
            self.__class__ = self._proxies[self.kind]

    def __str__(self) -> str:
        return ", ".join(filter(None, [f"{self.factors_text} on {self.prototile_set}", self.markings_text]))

    def get_absolute_url(self) -> str:
        """The page of the search, the hunt or the find."""
        return reverse(self.kind, args=[self.pk])

    @staticmethod
    def reason_fields(reason: Reason | None) -> dict[str, str]:
        """The columns that store why there is no class."""
        return {"reason_code": reason.code if reason else "", "reason": str(reason or "")}

    @property
    def factors_text(self) -> str:
        """The factor or the factors that it tries."""
        return str(self.factor)

    @property
    def is_over_quota(self) -> bool:
        """Whether it has stopped because its owner has used up the day's time."""
        return self.state == self.State.SPENT and self.over_quota

    @property
    def state_text(self) -> str:
        """Its state as the pages name it."""
        return self.describe_state(self.state, self.over_quota)

    @classmethod
    def describe_state(cls, state: str, over_quota: bool) -> str:
        """The name of a state, from the two columns that hold it."""
        return "over quota" if state == cls.State.SPENT and over_quota else cls.State(state).label

    @property
    def keepers(self) -> str:
        """Who may change it on a server with accounts, in words."""
        return f"{self.owner} or staff" if self.owner else "staff"

    @property
    def time_left(self) -> float | None:
        """The seconds that it would have if it went on, or None if it has no budget or has spent it."""
        if self.budget is not None and self.state == self.State.CANCELLED:
            return self.allowance
        return self.budget - self.seconds if self.budget and self.budget > self.seconds else None

    @property
    def note(self) -> str | None:
        """What must be said before its answer, so that this does not mislead."""
        return None

    @property
    def share_done(self) -> float:
        """An estimate of how much of its work is done, from 0 to 1."""
        return float(self.history[-1][2]) if self.history else 0

    @property
    def can_estimate_time(self) -> bool:
        """Whether the growth of `share_done` tells how long it will still take."""
        return True

    @property
    def is_inscribed(self) -> bool:
        """Whether it keeps to the paper's family: triangles in one circle, with one arrowed kind for each length."""
        return self.prototile_set.is_inscribed and self.kinds == 1 and not (self.plain or self.marking.strip("+-"))

    @property
    def is_running(self) -> bool:
        """Whether workers may take its jobs, whether or not one has any just now."""
        return self.state == self.State.RUNNING

    @property
    def is_complete(self) -> bool:
        """Whether it has ended with all its work done, so that its answer is final."""
        return self.state == self.State.COMPLETE

    @property
    def is_ruled_out(self) -> bool:
        """Whether the matrices alone have shown that there is no rule."""
        return self.reason_code in MATRIX_REASONS and not (self.clock or self.seconds or self.regions)


class KindManager(models.Manager[S]):
    """The manager of a proxy model, which sees only the rows of its kind."""

    def get_queryset(self) -> models.QuerySet[S]:
        """The rows of the model's kind."""
        return super().get_queryset().filter(kind=self.model.KIND)
