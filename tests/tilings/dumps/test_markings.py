"""Dumps of searches with scales, kinds of edges and markings."""

import io
import json

import pytest

from searchcore import InputError, Problem, RandomSubstitution, Recipe, TileSet, solve
from searchcore.model import half_rhombs, special_set
from searchcore.search import read_range
from tests.helpers.dumps import dump, empty, resealed
from tests.helpers.jobs import take, work_off
from tests.known import PENROSE
from tilings.catalogue import queries, storing
from tilings.compositions import gallery
from tilings.dumps.loading import load
from tilings.models import Job, Search, Sweep
from tilings.work import control, sweeps
from tilings.work.queue import jobs

MARKED = TileSet.of(half_rhombs(5), "b+c+d+a+b+c-")
UNFINISHED = Problem(5, "1+a2", kinds=2, plain=True)


def version(content):
    return json.loads(content.splitlines()[0])["format"]


def test_a_catalogue_moves_whole_and_its_search_goes_on(transactional_db, monkeypatch):
    control.launch(Problem(5, "a2", MARKED, supertile="1,2,2"))
    control.launch(Problem(5, "a2", "half-rhombs", plain=True, supertile="1,1,3"))
    for tiles, kinds in (("half-rhombs", "1"), ("half-rhombs", "2"), (MARKED, "1")):
        sweeps.launch(read_range("5", "2", tiles, "", "all", kinds=kinds))
    sweeps.launch(read_range("7", "1.9", "", "1", "all", kinds="2"))
    work_off()
    monkeypatch.setattr(jobs, "UNITS_PER_JOB", 20)
    control.launch(UNFINISHED)
    for _ in range(3):
        take(Job.objects.first()).work()
    control.pause(Search.objects.all())
    content = dump()
    empty()
    assert version(content) == "tilings-dump/2" and load(io.BytesIO(content))["sweeps"] == 4
    assert dump() == content and not load(io.BytesIO(content))
    assert all(set(each.searches.all()) == set(each.launched.all()) for each in Sweep.objects.all())
    search = control.launch(UNFINISHED)
    work_off()
    assert queries.answer(search).classes == solve(UNFINISHED).classes


@pytest.mark.parametrize(
    "add",
    [
        lambda: control.launch(Problem(5, "a2", "half-rhombs")),
        lambda: control.launch(Problem(5, "a2", kinds=2)),
        lambda: control.launch(Problem(5, "a2", plain=True)),
        lambda: control.launch(Problem(5, "a2", TileSet.of(special_set(5), "+-+++-"))),
        lambda: storing.add_classes(solve(Problem(5, "a2", MARKED)).classes),
        lambda: gallery.save(Recipe(RandomSubstitution(PENROSE), 2), "Rhombs", "", None),
    ],
)
def test_version_2_is_written_only_where_version_1_falls_short(transactional_db, add):
    control.launch(Problem(5, "a2"))
    work_off()
    assert version(dump()) == "tilings-dump/1" and b"kinds" not in dump()
    add()
    assert version(dump()) == "tilings-dump/2"


@pytest.mark.parametrize(
    ("problem", "old", "new", "cause"),
    [
        (Problem(5, "a2", kinds=2), '"kinds":2,', "", "does not belong to the search"),
        (Problem(4, 2, "1,1,2", plain=True), '"plain":true,', "", "does not belong to the search"),
        (Problem(5, "a2", kinds=2), '"kinds":2', '"kinds":9', "not written as a dump writes them"),
        (Problem(5, "a2", MARKED), "b+c+d+a+b+c-", "b+c+d+a+b+c+", "does not belong|not written as"),
        (Problem(5, "a2", MARKED), "b+c+d+a+b+c-", "b+c+d+", "is not a marking of 2 triangles"),
        (Problem(5, "a2", plain=True, supertile="1,1,3"), '"plain":true,', "", "not its own"),
        (Problem(5, "a2", MARKED), '"results":[[0,0,"', '"results":[[0,0,"1', "Line 3"),
    ],
)
def test_what_does_not_fit_its_markings_is_refused(transactional_db, problem, old, new, cause):
    control.launch(problem)
    work_off()
    content = dump().decode()
    empty()
    assert old in content
    with pytest.raises(InputError, match=cause):
        load(io.BytesIO(resealed(content.replace(old, new).encode())))
    assert not Search.objects.exists()
