"""A found rule of release 0.3.0 joins its analysis in one row, and gets a class."""

from hashlib import sha256

from tests.helpers.responses import text
from tests.helpers.sources import found_name
from tests.known import LARGE, SIGNATURES
from tilings.catalogue.keys import key_of
from tilings.models import BreakdownClass, Search, StoredRule, Trial

from .test_migrations import migrate


def test_found_rules_keep_their_keys_their_analyses_and_their_finds(client, transactional_db):
    old = {model.__name__: model.objects for model in migrate("0010_class_symmetry").get_models()}
    label, signatures = found_name("n7")
    try:
        tiles = old["PrototileSet"].create(n=7, angles="1,2,4 1,3,3 2,2,3")
        large, small = (
            old["Factor"].create(n=7, coefficients=spelt, value=value, is_pv=True, is_unit=True)
            for spelt, value in (("3,5,6", 25.49), ("1,1,1", 5.05))
        )
        marks = {"arrows": "+--+++++-", "standard": True}
        old["BreakdownClass"].create(
            label=LARGE, prototile_set=tiles, factor=small, counts="3,5,36", magnitude=2.7, **marks
        )
        for name, factor, star in (((label, signatures), large, "1a1bx7"), ((LARGE, SIGNATURES), small, "")):
            own = {"label": name[0], "signatures": ".".join(name[1])}
            where = {"prototile_set": tiles, "factor": factor}
            rule = old["FoundRule"].create(key=key_of(*name), tiles=81, star=star, **own, **where)
            old["Search"].create(method="find", state="complete", rule=rule, **where)
            attempt = {"symmetric": False, "radius": 1, "retry": 0, "seed": 0, "candidates": 1, "seconds": 1}
            old["Trial"].create(verdict="found", rule=rule, **attempt, **where)
        long_key = sha256(f"{label}/{'.'.join(signatures)}".encode()).hexdigest()
        old["Analysis"].create(key=long_key, label=label, signatures=".".join(signatures), version=1, h1_rank=6)
    finally:
        migrate()
    analysed, other = StoredRule.objects.order_by("-breakdown_class__factor__value")
    assert (analysed.key, analysed.h1_rank, analysed.star, analysed.primitive) == (long_key[:16], 6, "1a1bx7", True)
    assert (other.is_found, other.version, other.symmetric, other.breakdown_class.counts) == (
        True,
        None,
        None,
        "3,5,36",
    )
    for model in (Search, Trial):
        assert list(model.objects.order_by("pk").values_list("rule", flat=True)) == [analysed.pk, other.pk]
    assert list(BreakdownClass.objects.uncounted().values_list("label", "symmetry")) == [(label, "yes")]
    listed = client.get("/classes/", {"breakdown": label.rpartition(".")[2], "directions": "preserves"})
    assert "1 class" in text(listed) and "found, not counted" in text(listed)
