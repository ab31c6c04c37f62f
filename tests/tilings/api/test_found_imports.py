"""A rule that the finder has found is recognised in floats, under the name that it has in the catalogue."""

import pytest

from searchcore import named_rule
from searchcore.model import preferred_form
from tests.helpers.sketches import as_json
from tilings.catalogue import shipped

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


def test_a_found_rule_keeps_its_name_though_the_importer_prefers_another(client):
    ninefold = (name for name in shipped.found_rules() if name[0].startswith("n9-"))
    label, signatures = min(ninefold, key=lambda name: sum(map(len, name[1])))
    rule = named_rule(label, signatures)
    assert preferred_form(rule).signatures != signatures
    first = client.post("/api/import", as_json(rule), "application/json").json()["readings"][0]
    assert (first["label"], tuple(first["signatures"]), first["as_given"]) == (label, signatures, True)
    assert ".".join(signatures) in client.post("/lookup/", {"text": as_json(rule)}).text
