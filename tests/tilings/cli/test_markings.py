"""`tilings search` and `tilings sweep` with scales, kinds of edges and markings."""

import json

import pytest

from searchcore import InputError, classic, to_json
from tests.known import PENROSE
from tilings.cli.inputs import read_tiles

GOLDEN = "--n", 5, "--factor", "a2"


@pytest.mark.slow
def test_penroses_rhombs_are_found_and_their_marking_is_searched_again(tilings):
    done = tilings.run("search", *GOLDEN, "--tiles", "half-rhombs", "--kinds", 2)
    assert "18 markings: up to 2 kinds for a length" in done.stdout and f"rhombs: a rule of {PENROSE}" in done.stdout
    answer = json.loads(tilings.run("search", *GOLDEN, "--tiles", "1,1,3 1,2,2@1/a2", "--json").stdout)
    assert (answer["markings"], answer["classes"], answer["complete"]) == (5, [], True)
    tilings.run("export", PENROSE, "-o", "rhombs.json")
    done = tilings.run("search", *GOLDEN, "--tiles", "rhombs.json")
    assert "1 marking: b+c+d+ a+b+c-" in done.stdout and "1 class with 1 rule" in done.stdout
    done = tilings.run("search", *GOLDEN, "--tiles", "rhombs.json", "--plain")
    assert done.returncode == 2 and "has its marks already" in done.stderr
    done = tilings.run("sweep", "--n", 5, "--max-factor", 2, "--tiles", "half-rhombs", "--kinds", 2, "--plain")
    assert "1,1,3 1,2,2@(a2-1)" in done.stdout and "up to 2 kinds for a length, plain edges allowed" in done.stdout


def test_tiles_are_text_a_file_or_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rule = classic("P3").rule
    for name in ("my rule.JSON", "all"):
        (tmp_path / name).write_text(to_json(rule))
    for arguments in (["my", "rule.JSON"], ["./all"], ["Penrose", "rhombs"]):
        assert read_tiles("5", arguments) == rule.prototiles
    for text in ("all", "half-rhombs", "1,1,3 1,2,2@1/a2", "nonsense", ""):
        assert read_tiles("5", text.split()) == text
    with pytest.raises(InputError, match=r"Cannot read .missing\.json"):
        read_tiles("5", ["missing.json"])
