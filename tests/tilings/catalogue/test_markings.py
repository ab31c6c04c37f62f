"""Triangles of any size, several kinds of edges and plain edges, in the catalogue."""

import pytest

from searchcore import InputError, Problem, TileSet, solve, verify
from searchcore.model import half_rhombs, special_set
from searchcore.parsing import parse_triangles
from searchcore.search import read_range, read_set
from tests.helpers.jobs import take, work_off
from tests.known import PENROSE
from tilings.atlas import grid
from tilings.catalogue import queries, results, storing
from tilings.models import BreakdownClass, Job, Search, Sweep
from tilings.models.permalinks import set_at
from tilings.work import control, partials, sweeps
from tilings.work.queue import jobs

MARKED = TileSet.of(half_rhombs(5), "b+c+d+a+b+c-")


def finished(problem):
    search = control.launch(problem)
    work_off()
    return queries.searches().get(pk=search.pk)


@pytest.mark.parametrize(
    "problem",
    [
        Problem(5, "a2", "half-rhombs"),
        Problem(5, "a2", "half-rhombs", kinds=2),
        Problem(5, "1+a2", kinds=2, plain=True),
        Problem(5, "a2", MARKED),
        Problem(5, "a2", MARKED, method="backtrack"),
        Problem(5, "1+a2", "half-rhombs", arrows="off"),
        Problem(5, "1+a2", "half-rhombs", plain=True, supertile="1,2,2"),
        Problem(8, "a3", "1,3,4@a2 2,2,4@a4"),
        Problem(4, "a2", "1,1,2 1,1,2@a2", supertile="1,1,2@a2"),
    ],
)
def test_the_catalogue_holds_what_the_library_finds(db, problem):
    search = finished(problem)
    stored, expected = queries.answer(search), solve(problem)
    assert stored.complete and stored.problem == problem and queries.find(problem) == search
    assert (stored.classes, stored.tallies, stored.reason) == (expected.classes, expected.tallies, expected.reason)
    for row in search.classes.all():
        words = [(kind.number, word) for kind, word in zip(row.exact.prototiles.kinds, row.exact.words, strict=True)]
        assert list(row.breakdowns.order_by("kind").values_list("kind", "word")) == words
        assert verify(results.class_rule(row, None)) is None
        inscribed = BreakdownClass.objects.filter(BreakdownClass.INSCRIBED, pk=row.pk).exists()
        assert row.is_inscribed == inscribed == row.exact.prototiles.is_inscribed


def test_searches_with_other_markings_are_other_searches(db):
    options = [{}, {"kinds": 2}, {"plain": True}, {"kinds": 2, "plain": True}]
    found = [finished(Problem(5, "a2", "half-rhombs", **each)) for each in options]
    found.append(finished(Problem(5, "a2", MARKED)))
    assert [search.class_count for search in found] == [0, 1, 0, 1, 1] and Search.objects.count() == 5
    assert BreakdownClass.objects.get().label == PENROSE
    assert control.launch(Problem(5, "phi", "1,2,2 1,1,3@a2", kinds="2")) == found[1]


def test_a_search_tells_its_family(db):
    arrows = TileSet.of(special_set(5), "+-+++-")
    problems = [Problem(5, 2), Problem(5, 2, arrows), Problem(5, 2, kinds=2), Problem(5, 2, plain=True)]
    problems += [Problem(5, 2, "half-rhombs"), Problem(5, 2, MARKED)]
    assert [control.launch(each).is_inscribed for each in problems] == [True, True, False, False, False, False]


def test_the_atlas_counts_the_arrow_choices_of_any_search_that_covers_them(db):
    def cell():
        return grid.cells([special_set(5)], [Problem(5, "a2").factor])[0][0]

    assert finished(Problem(5, "a2", TileSet.of(special_set(5), "++++++"))).class_count == 0
    assert cell().state == "open"
    assert finished(Problem(5, "a2", kinds=2)).class_count == 6
    assert cell().text == "5 classes."
    plain = finished(Problem(5, "a2"))
    assert (cell().classes, cell().url) == (plain.class_count, plain.get_absolute_url()) and plain.class_count < 6


def test_a_paused_search_over_markings_goes_on(db, monkeypatch):
    monkeypatch.setattr(jobs, "UNITS_PER_JOB", 20)
    search = control.launch(problem := Problem(5, "1+a2", kinds=2, plain=True))
    for _ in range(3):
        take(Job.objects.claimable().first()).work()
    control.pause(Search.objects.all())
    assert not queries.answer(queries.find(problem)).complete and search.jobs.exists()
    assert (finished(problem).class_count, finished(problem).rule_count) == (21, "133")


def test_sweeps_keep_to_their_markings(db):
    asked = [read_range("5", "2.7", "half-rhombs", "", "all", kinds=kinds) for kinds in "12"]
    launched = [sweeps.launch(each) for each in [*asked, read_range("5", "2.7", MARKED, "", "all")]]
    work_off()
    assert Sweep.objects.count() == 3 and Search.objects.count() == 9
    for sweep in launched:
        assert [each.marking_options for each in sweep.searches.all()] == [sweep.marking_options] * 3
        assert sweeps.summary(sweep)["complete"]
    assert [sweep.searches.filter(classes__label=PENROSE).count() for sweep in launched] == [0, 1, 1]


def test_a_sweep_holds_sets_that_can_use_fewer_kinds(db):
    sweep = sweeps.launch(read_range("7", "2", "", "1", "all", kinds="2"))
    assert sweeps.summary(sweep)["cases"] == 8
    assert sweep.searches.filter(kinds=1).first() == queries.find(Problem(7, "a2", "1,2,4", kinds=2))


def test_partial_results_are_counted_with_the_markings_of_their_search(db):
    whole, other = finished(Problem(5, "a2", MARKED)), finished(Problem(5, "a2", "half-rhombs"))
    partials.launch(whole, None)
    work_off()
    assert partials.counted(other) is None
    assert [row[0] for row in partials.counted(whole).rows] == [MARKED]


@pytest.mark.parametrize(
    ("n", "tiles", "name"),
    [(7, "special", "1.2.4-1.3.3-2.2.3"), (5, "half-rhombs", "1.1.3-1.2.2sm1.1"), (9, "half-rhombs", None)],
)
def test_a_set_has_one_permanent_address(client, db, n, tiles, name):
    row = storing.set_row(triangles := read_set(n, tiles))
    assert row.triangles == triangles == set_at(row.get_absolute_url().split("/")[2])
    assert name is None or row.get_absolute_url() == f"/sets/{name}/"
    assert client.get(row.get_absolute_url()).status_code == 200
    assert [client.get(f"/sets/{bad}/").status_code for bad in ("1.2.2s0", "1.2.2sm1", "5s1", "0.2.3s1")] == [404] * 4


def test_a_set_too_long_for_an_index_is_refused(db):
    many = " ".join(f"1,{k},{10 - k}@({100 * j}+12a2+34a3+56a4+78a5)" for k in range(1, 6) for j in range(1, 13))
    with pytest.raises(InputError, match="limit here is 1,500"):
        storing.set_row(parse_triangles(11, many))
