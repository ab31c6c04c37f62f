"""`tilings compare`, in real processes."""

import json

from searchcore import Recipe, classic, to_json


def test_files_names_and_labels(tilings, tmp_path):
    rhombs, square = classic("penrose-rhombs"), tmp_path / "square.json"
    square.write_text(to_json(Recipe(rhombs.rule, 2).rule()))
    data = json.loads(tilings.run("compare", square, rhombs.label, "--json").stdout)
    assert list(data) == ["same_tilings", "why"] and data["same_tilings"] is True
    assert tilings.run("compare", "P3", "Tübingen").stdout.startswith("Different tilings.\nTheir triangles")
