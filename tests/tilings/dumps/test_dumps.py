"""Moving and merging catalogues."""

import gzip
import io
import json
import re

import pytest
from django.contrib.auth.models import User

from searchcore import InputError, Problem, RandomSubstitution, Recipe
from searchcore.search.sweeps import read_range
from tests.helpers.dumps import dump, empty, resealed
from tests.helpers.jobs import take, work_off
from tests.helpers.searches import solved
from tests.known import SMALL
from tilings.catalogue import queries
from tilings.compositions import gallery
from tilings.dumps.loading import load
from tilings.models import BreakdownClass, Job, Search
from tilings.work import control, sweeps
from tilings.work.queue import jobs

UNFINISHED = Problem(7, "1+a2+a3")


@pytest.fixture
def dumped(transactional_db, monkeypatch):
    """A dump with something of every kind, and an empty catalogue."""
    user = User.objects.create_user("owner")
    for options in ({}, {"arrows": "standard"}, {"arrows": "off"}):
        control.launch(Problem(7, "1+a2", **options), owner=user)
    work_off()
    sweeps.launch(read_range("5", "2", "", "1", "all"))
    work_off()
    gallery.save(Recipe(RandomSubstitution(SMALL), 2), "Gähler’s “λ”", "one\ntwo", user)
    monkeypatch.setattr(jobs, "SLICE", 0)
    search = control.launch(UNFINISHED)
    while search.classes.count() < 5:
        take(Job.objects.first()).work()
    control.pause(Search.objects.all())
    monkeypatch.undo()
    content = dump()
    empty()
    return content


def test_a_catalogue_moves_whole_and_its_search_goes_on(dumped):
    User.objects.create_user("owner")
    assert load(io.BytesIO(dumped)).keys() == {"searches", "classes", "results", "sweeps", "compositions"}
    assert dump() == dumped
    assert not load(io.BytesIO(dumped)) and dump() == dumped
    search = control.launch(UNFINISHED)
    work_off()
    assert queries.answer(search).classes == solved(7, "1+a2+a3").classes


@pytest.mark.parametrize(
    "save",
    [
        gzip.compress,
        lambda content: content.decode().replace("\n", "\r\n").encode("utf-16"),
        lambda content: content.decode().replace("\n", "\n\n").encode("utf-8-sig").rstrip(),
    ],
)
def test_dumps_as_people_save_them(dumped, save):
    assert load(io.BytesIO(save(dumped))) and not load(io.BytesIO(dumped))


def test_in_a_merge_the_complete_search_wins(dumped):
    complete = control.launch(UNFINISHED)
    work_off()
    waiting = control.launch(Problem(7, "1+a2"))
    load(io.BytesIO(dumped))
    assert not Job.objects.exists() and BreakdownClass.objects.filter(factor__n=7).count() == 94 + 7
    for search, count in ((complete, 94), (waiting, 7)):
        search.refresh_from_db()
        assert search.is_complete and search.class_count == search.classes.count() == count


def test_a_wrong_dump_names_its_cause_and_changes_nothing(dumped):
    control.launch(Problem(7, "1+a2"))
    work_off()
    before, lines = dump(), dumped.splitlines(keepends=True)
    number = next(i for i, line in enumerate(lines) if SMALL.encode() in line)
    signature = json.loads(lines[number])["results"][2][2].encode()
    other = solved(7, "1+a2").classes[1].rule().signatures[2].encode()
    for content, cause in [
        (b"", "empty"),
        (b'{"format": "tilings-dump/9"}', "tilings-dump/9"),
        (b"[" * 10**5, "no dump"),
        (dumped[:-40], "cut short"),
        (gzip.compress(dumped)[:-40], "cut short"),
        (b"".join(lines[:-1]), "ends too early"),
        (b"".join(lines[:-2] + lines[-1:]), "checksum does not match"),
        (dumped.replace(b'"stopped"', b'"complete"'), "checksum does not match"),
        (resealed(re.sub(rb'"units":\[\[.*?\]\]\]', b'"units":[]', dumped)), "lacks its units"),
        (dumped.replace(signature, other), "is not of this class"),
        (resealed(dumped.replace(b'"1","1","3"', b'"1","1","4"')), "1,1,3 results in the catalogue, but 1,1,4"),
        (dumped.replace(b'"1","1","3"', b'"1","1","-3"'), f"Line {number + 1}, counts.2"),
        (dumped.replace(b"f1.1-BA.CBA.CBC", b"f1.1-BA.CBA"), "3 breakdowns"),
        (resealed(dumped.replace(b'"classes":7', b'"classes":8')), "8 classes, but 7"),
        (dumped.replace(b'"dialect":2', b'"dialect":99'), "dialect"),
    ]:
        with pytest.raises(InputError, match=cause):
            load(io.BytesIO(content))
        assert dump() == before
