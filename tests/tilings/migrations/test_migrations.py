"""A catalogue of each released version opens whole."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from tests.helpers.responses import text
from tests.helpers.searches import solved
from tests.known import SMALL
from tilings.models import BreakdownClass, Search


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
    assert "One of its 3 rules" in text(client.get(f"/classes/{SMALL}/"))


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)  # It exits if they do not.
    assert Search.objects.count() == 0
