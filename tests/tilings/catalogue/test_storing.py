"""What searches put into the catalogue."""

import pytest

from searchcore import Problem, solve, verify
from searchcore.progress import ignore_progress
from searchcore.search.limits import MIB
from tests.helpers.jobs import LAMBDA1
from tests.helpers.processes import wait_for
from tests.known import LARGE
from tilings.catalogue import queries, results
from tilings.models import Breakdown, BreakdownClass, Job, Result, Search
from tilings.work import control
from tilings.work.queue import jobs
from tilings.work.queue.workers import Workers


@pytest.mark.parametrize(
    "problem",
    [
        Problem(7, "1+a2+a3"),
        Problem(7, "a2"),
        Problem(11, "a2"),
        Problem(4, "12", arrows="off"),
        Problem(7, "1+a2", supertile="2,2,3"),
        Problem(7, "a2+a3", arrows="off"),
        Problem(5, "1+a2", method="backtrack"),
        Problem(7, "1+a2", arrows="off", method="backtrack"),
    ],
)
@pytest.mark.parametrize("threads", [1, 3])
def test_the_catalogue_holds_what_the_library_finds(finish, monkeypatch, problem, threads):
    monkeypatch.setattr(jobs, "SLICE", 0)
    monkeypatch.setattr("searchcore.search.solver.Solver.stride", 3_000)
    stored, expected = queries.answer(finish(problem, threads)), solve(problem)
    assert stored.complete and not Job.objects.exists()
    assert (stored.classes, stored.tallies, stored.reason) == (expected.classes, expected.tallies, expected.reason)


def test_the_same_search_asked_twice_is_one(db):
    first = control.launch(Problem(9, "a4", "1,2,6 1,3,5 2,3,4"))
    assert control.launch(Problem("9", "1 + a_2", "(4,3,2); T(1,2,6); 1-3-5")) == first
    assert (Search.objects.count(), Job.objects.count()) == (1, 1)


def test_searches_share_their_classes_and_breakdowns(finish):
    options = [{}, {"arrows": "standard"}, {"method": "backtrack"}]
    assert [finish(Problem(7, "1+a2", **each)).classes.count() for each in options] == [7, 3, 7]
    assert BreakdownClass.objects.count() == 7
    for row in BreakdownClass.objects.all():
        assert tuple(row.breakdowns.order_by("kind").values_list("word", flat=True)) == row.exact.words
    assert Breakdown.objects.get(word="cab").classes.count() == 2


def test_a_method_that_disagrees_fails_its_search(finish, monkeypatch):
    monkeypatch.setattr("tilings.work.queue.claims.MAX_FAILURES", 2)
    finish(LAMBDA1)
    BreakdownClass.objects.filter(counts="1,1,3").update(counts="1,1,4")
    search = finish(Problem(7, "1+a2", method="backtrack"))
    assert search.state == "failed" and "1,1,4" in search.error
    assert not queries.answer(search).complete
    BreakdownClass.objects.filter(counts="1,1,4").update(counts="1,1,3")
    assert finish(Problem(7, "1+a2", method="backtrack")).is_complete


def test_a_class_stores_a_bounded_number_of_results_and_draws_the_rest(finish):
    finish(Problem(7, "1+a2+a3"))
    row = BreakdownClass.objects.get(label=LARGE)
    assert row.results.count() == 3
    for _ in ("drawn", "stored"):
        assert results.class_results(row, 2, range(36), ignore_progress) == list(row.exact.results(2))
        assert Result.objects.filter(breakdown_class=row, prototile=2).count() == results.STORED_RESULTS
    assert verify(results.class_rule(row, [2, 4, 35])) is None


def test_searches_that_store_the_same_classes_at_once(transactional_db):
    searches = [control.launch(Problem(7, "1+a2+a3", arrows=arrows)) for arrows in ("all", "standard")]
    with Workers(4, 16 * MIB):
        wait_for(lambda: not Search.objects.filter(state="running").exists())
    assert [search.classes.count() for search in searches] == [94, 94] and BreakdownClass.objects.count() == 94
