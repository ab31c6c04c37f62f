"""`tilings find`, and certificates on the command line."""

import json

from searchcore import read_rule, verify


def test_find_writes_a_rule_or_says_what_it_tried(tilings):
    found = tilings.run("find", "--n", 7, "--factor", "3+5a2+6a3", "--symmetric", "--jobs", 1)
    assert found.returncode == 0 and "7-fold symmetry grows from the star" in found.stderr
    assert verify(read_rule(found.stdout.encode())) is None
    failed = tilings.run("find", "--n", 7, "--factor", "4+a2", "--jobs", 1)
    assert failed.returncode == 1 and not failed.stdout and "ruled out by the screen" in failed.stderr


def test_a_certificate_is_written_and_holds_only_for_its_claim(tilings):
    assert tilings.run("search", "--n", 7, "--factor", "9+a2", "--certificate", "none.json").returncode == 0
    checked = tilings.run("verify", "none.json")
    assert checked.returncode == 0 and "has no rule with any arrow choice" in checked.stdout
    file = tilings.folder / "none.json"
    file.write_text(json.dumps(json.loads(file.read_text()) | {"factor": [1, 1, 0]}))
    checked = tilings.run("verify", "none.json")
    assert checked.returncode == 1 and "does not hold" in checked.stdout
