"""A catalogue of each released version opens whole."""

import io
import json
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from searchcore import InputError
from tests.helpers.dumps import dump
from tests.helpers.jobs import work_off
from tests.helpers.responses import text
from tests.helpers.searches import solved
from tests.known import SMALL
from tilings.dumps.loading import load
from tilings.dumps.writing import sealed
from tilings.models import BreakdownClass, Search
from tilings.work import control


def migrate(name=None):
    executor = MigrationExecutor(connection)
    return executor.migrate([("tilings", name)] if name else executor.loader.graph.leaf_nodes()).apps


def test_a_catalogue_of_the_first_release(client, transactional_db):
    old = {model.__name__: model.objects for model in migrate("0001_initial").get_models()}
    try:
        owners = {
            "prototile_set": old["PrototileSet"].create(n=7, angles="1,2,4 1,3,3 2,2,3"),
            "factor": old["Factor"].create(n=7, coefficients="1,1,0", value=2.8019, is_pv=False, is_unit=True),
        }
        search = old["Search"].create(**owners, arrows="all", method="regions", state="complete", version="0.1.0")
        for found in solved(7, "1+a2").classes:
            arrows, counts = "".join(p.arrows for p in found.prototiles), ",".join(map(str, found.counts))
            fields = {"label": found.label, "arrows": arrows, "standard": found.standard, "counts": counts}
            search.classes.add(old["BreakdownClass"].create(**owners, **fields, magnitude=0))
    finally:
        migrate()
    assert "7 classes, 13 rules" in text(client.get(f"/searches/{search.pk}/"))
    assert all(row.directions == (row.exact.directions or "") for row in BreakdownClass.objects.all())
    assert "One of the 3 rules" in text(client.get(f"/classes/{SMALL}/"))


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)  # It exits if they do not.
    assert Search.objects.count() == 0


@pytest.fixture(params=["sieving", "sieved"])
def paused_hunt(request, monkeypatch):
    """The dump that 0.2.0 wrote of a hunt at n = 7, a3, which was paused during its sieve or after it."""
    monkeypatch.setattr("searchcore.search.hunts.SIEVED_ABOVE", 2)  # as it was then, so that so small a hunt sieves
    return Path(__file__).with_name(f"hunt-{request.param}-0.2.0.jsonl").read_bytes()


def goes_on(record):
    """The one hunt of the catalogue is where the record says, writes the same work into a dump, and ends rightly."""
    search = Search.objects.get()
    assert search.sieve_ended == (record["cleared"] == 4) and not search.subtotals.exists()
    assert min(map(len, search.sieved_sets())) == 5
    written = json.loads(dump().splitlines()[1])
    assert (written["jobs"], written["parts"]) == (record["jobs"], record["parts"])
    control.go_on(Search.objects.all())
    work_off()
    search.refresh_from_db()
    assert (search.is_complete, search.cleared, search.class_count, search.sieved.count()) == (True, 4, 4, 0)


def test_a_hunt_that_the_second_release_paused_goes_on(paused_hunt, transactional_db):
    record = json.loads(paused_hunt.splitlines()[1])
    old = {model.__name__: model.objects for model in migrate("0005_atlas").get_models()}
    try:
        search = old["Search"].create(
            prototile_set=old["PrototileSet"].create(n=7, angles=record["tiles"]),
            factor=old["Factor"].create(n=7, coefficients=record["factor"], value=2.247, is_pv=True, is_unit=True),
            **{name: record[name] for name in ("arrows", "method", "state", "most", "cleared", "version")},
        )
        for job in record["jobs"]:
            search.jobs.create(**job)
        for arrows, supertile, words, results in record["parts"]:
            search.parts.create(arrows=arrows, supertile=supertile, words=words, results=results)
        migrate()
        back = migrate("0005_atlas").get_model("tilings", "Part").objects.order_by("pk")
        assert list(map(list, back.values_list("arrows", "supertile", "words", "results"))) == record["parts"]
    finally:
        migrate()
    goes_on(record)


def test_a_paused_hunt_in_a_dump_of_the_second_release_goes_on(paused_hunt, transactional_db):
    load(io.BytesIO(paused_hunt))
    goes_on(json.loads(paused_hunt.splitlines()[1]))


def test_a_sieved_set_of_other_triangles_is_refused(paused_hunt, db):
    head, record, *_ = map(json.loads, paused_hunt.splitlines())
    record["parts"][0][2] += ".1"
    with pytest.raises(InputError, match="how often it holds each"):
        load(io.BytesIO(b"".join(sealed([head, record]))))
