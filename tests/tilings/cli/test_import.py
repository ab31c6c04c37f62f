"""`tilings import`, in a real process."""

import json

import pytest

from searchcore import classic, read_rule
from tests.helpers.sketches import as_json


@pytest.mark.slow
def test_readings_are_listed_and_one_is_written(tilings):
    known = classic("P2")
    (tilings.folder / "mine.json").write_text(as_json(known.rule, shuffle_corners=True))
    done = tilings.run("import", "mine.json", "--json", "--reading", 0, "-o", "rule.json")
    readings = json.loads(done.stdout)["readings"]
    assert [(each["name"], each["as_given"]) for each in readings] == [(known.name, False), *[(None, False)] * 2]
    assert readings[1]["in_catalogue"]  # by the atlas, which this catalogue has not loaded
    assert read_rule(tilings.folder / "rule.json").signatures == known.signatures == tuple(readings[0]["signatures"])
    done = tilings.run("import", "mine.json", "-o", "other.json")
    assert done.returncode == 2 and "--reading: Choose one of the readings 0 to 2." in done.stderr


@pytest.mark.slow
def test_writing_a_reading_makes_no_catalogue(tilings):
    (tilings.folder / "mine.json").write_text(as_json(classic("P2").rule))
    assert tilings.run("import", "mine.json", "-o", "rule.json").returncode == 0
    assert [path.name for path in tilings.home.iterdir()] == ["cache"]
