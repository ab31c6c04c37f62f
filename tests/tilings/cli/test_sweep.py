"""`tilings sweep`"""

import json

from tests.helpers.searches import solved


def test_the_command(tilings):
    done = tilings.run("sweep", "--n", 7, "--max-factor", 4.1, "--json")
    found = {each["factor_text"]: each["classes"] for each in json.loads(done.stdout)["searches"] if each["classes"]}
    assert done.returncode == 0 and found == {"1+a2": 7, "1+a3": 1, "2+a2": len(solved(7, "2+a2").classes), "a2+a3": 3}
    assert "4 with rules" in tilings.run("sweep", "--n", 7, "--max-factor", "4,1").stdout
    spent = tilings.run("search", "--n", 7, "--factor", "3+3a2+3a3", "--budget", "0.3s", "--json")
    assert spent.returncode == 1 and "out of time" in spent.stderr and not json.loads(spent.stdout)["complete"]
