"""Work in progress, and those who do it. Times are by the database's clock, since machines disagree."""

from __future__ import annotations

from datetime import timedelta

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from searchcore.search import UNIT_FORMAT_VERSION

from .classes import BreakdownClass
from .rules import StoredRule
from .searches import Search

SILENCE = timedelta(seconds=8)  # after which a worker counts as gone


class JobQuerySet(models.QuerySet["Job"]):
    """Jobs by whether a worker can take them."""

    def wanted(self) -> JobQuerySet:
        """Those of running searches that this version can read."""
        return self.filter(search__state=Search.State.RUNNING, unit_format__lte=UNIT_FORMAT_VERSION)

    def current(self) -> JobQuerySet:
        """The wanted jobs, and those that belong to no search."""
        return self.wanted() | self.filter(search=None)

    def free(self) -> JobQuerySet:
        """The jobs that no worker holds, and that have not been put off."""
        return self.filter(Q(lease_until=None) | Q(lease_until__lt=Now()))

    def claimable(self) -> JobQuerySet:
        """The wanted jobs that are free."""
        return self.wanted().free()

    def leased(self) -> JobQuerySet:
        """The jobs that a worker holds, with a lease that has not run out."""
        return self.filter(lease_until__gte=Now(), holder__isnull=False)

    def running(self) -> JobQuerySet:
        """The leased jobs that are having their turn. One that is set aside has a message, which gives it its next."""
        return self.leased().filter(sent=None)


class Job(models.Model):
    """A piece of work that is owed, to a search, a rule or a class. The row goes when what came of it is stored."""

    class Kind(models.TextChoices):
        """The three phases of a search in their order, and the two kinds of analysis."""

        PLAN = "plan", "list the first work units"
        EXPLORE = "explore", "run work units"
        CONCLUDE = "conclude", "say what the finished search means"
        ANALYSE = "analyse", "analyse a rule"
        SURVEY = "survey", "analyse the sample of a class"

    kind = models.CharField(max_length=16, choices=Kind)
    search = models.ForeignKey(Search, models.CASCADE, related_name="jobs", null=True)
    analysis = models.OneToOneField(StoredRule, models.CASCADE, related_name="job", null=True)
    breakdown_class = models.OneToOneField(BreakdownClass, models.CASCADE, related_name="job", null=True)
    units = models.JSONField(default=list)
    unit_format = models.PositiveSmallIntegerField(
        default=UNIT_FORMAT_VERSION, help_text="The version of the format in which its units are written."
    )
    share = models.FloatField(default=0, help_text="Of the whole search, as an estimate.")
    sent = models.DateTimeField(null=True, help_text="When its latest message was sent.")
    holder = models.UUIDField(null=True)
    lease_until = models.DateTimeField(null=True, help_text="Without a holder: when it may be tried again.")
    failures = models.PositiveSmallIntegerField(default=0)

    objects = JobQuerySet.as_manager()

    def __str__(self) -> str:
        owner = f"search {self.search_id}" if self.search_id else self.analysis or self.breakdown_class
        return f"job {self.pk} ({self.kind} {owner})"


class Subtotal(models.Model):
    """Some of a supertile's results, which are added up when the last job is done."""

    search = models.ForeignKey(Search, models.CASCADE, related_name="subtotals")
    arrows = models.TextField(blank=True)
    supertile = models.PositiveSmallIntegerField()
    words = models.TextField(blank=True)
    results = models.TextField()

    def __str__(self) -> str:
        return self.results


class SievedSet(models.Model):
    """A set with a rule that the sieve of an unfinished hunt has come across."""

    search = models.ForeignKey(Search, models.CASCADE, related_name="sieved")
    multiplicities = models.TextField(help_text="How often it holds each of the hunt's triangles, as in '1.0.2'.")

    def __str__(self) -> str:
        return self.multiplicities


class WorkerQuerySet(models.QuerySet["Worker"]):
    """Worker processes by their signs of life."""

    def alive(self) -> WorkerQuerySet:
        """The processes that have reported within `SILENCE`."""
        return self.filter(seen__gte=Now() - SILENCE)


class Worker(models.Model):
    """A process with worker threads."""

    id = models.UUIDField(primary_key=True)
    name = models.TextField(help_text="Its host and process.")
    version = models.CharField(max_length=32)
    unit_format = models.PositiveSmallIntegerField()
    threads = models.PositiveIntegerField()
    busy = models.PositiveIntegerField()
    compiling = models.BooleanField(default=False, help_text="Whether it is slow, for want of the compiled kernel.")
    for_all = models.BooleanField(help_text="False if it runs only what its own command has launched.")
    seen = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name
