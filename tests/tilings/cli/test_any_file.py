"""Every command takes a rule's file in any format and under any name, and says what is wrong with other words."""

import json

import pytest

from searchcore import InputError, Recipe, bragg_peaks, classic, read_recipe, to_json, write_recipe
from searchcore.drawing import Style
from searchcore.formats import import_rule, peaks_csv, read_rule
from tests.helpers.sketches import as_csv, brought
from tilings.catalogue.files import rule_content
from tilings.cli.inputs import read_one_rule, read_tiles

KITES = classic("P2")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(tmp_path, name, format):
    (tmp_path / name).write_bytes(b"".join(rule_content(KITES.label, KITES.rule).write(format, Style())))
    return name


@pytest.mark.parametrize(("name", "format"), [("rule", "json"), ("a.dat", "gap"), (f"{KITES.label}-rule.svg", "svg")])
def test_the_content_of_a_file_decides(tmp_path, name, format):
    assert read_one_rule(saved(tmp_path, name, format)).signatures == KITES.signatures


def test_a_file_may_hold_a_name_or_give_a_tile_set(tmp_path):
    (tmp_path / "name.txt").write_text("~".join([KITES.label, *KITES.signatures]) + "\r\n", "utf-8-sig")
    assert read_one_rule("name.txt") == KITES.rule
    assert read_tiles("5", [saved(tmp_path, "rule.pdf", "pdf")]) == KITES.rule.prototiles


@pytest.mark.parametrize(
    ("argument", "cause"),
    [
        ("sub rosa", "cross the sides of their supertiles"),
        ("Robinson", "Did you mean penrose-kites"),
        ("banana", "not a class label, a file or the name of a classic"),
        ("n5-oops", "not a class label"),
        ("lost/rule", "No such file"),
        (f"{KITES.label}-rule.svg", "No such file"),
    ],
)
def test_an_argument_that_names_nothing_gets_its_cause(argument, cause):
    with pytest.raises(InputError, match=cause):
        read_one_rule(argument)


def test_danzers_name_comes_with_its_caution(capsys):
    assert read_one_rule("danzer") == classic("danzer").rule and not capsys.readouterr().err
    assert read_one_rule("Danzer's 7-fold") == classic("danzer").rule
    assert "7-fold original" in capsys.readouterr().err


@pytest.mark.parametrize("key", ["Seed", "seed ", "SEED"])
def test_two_spellings_of_a_key_must_agree(key):
    data = json.loads(write_recipe(Recipe(KITES.rule, 2, seed=7)))
    assert read_recipe(json.dumps(data | {key: data["seed"], "seeds": "a note"})).seed == 7
    with pytest.raises(InputError, match=f"both 'seed' and '{key}'"):
        read_recipe(json.dumps(data | {key: "8"}))


def test_two_spellings_must_agree_in_rules_and_in_floats():
    with pytest.raises(InputError, match="both 'n' and 'N'"):
        read_rule(json.dumps(json.loads(to_json(KITES.rule)) | {"N": 7}))
    first, second = brought(KITES.rule)
    with pytest.raises(InputError, match="both 'tiles' and 'Tiles'"):
        import_rule(json.dumps([first | {"Tiles": second["tiles"]}, second]))
    header, *rows = as_csv([first, second]).splitlines()
    with pytest.raises(InputError, match="Two columns are headed 'supertile'"):
        import_rule("\n".join([f"{header},Supertile", *(f"{row},9" for row in rows)]))


@pytest.mark.slow
def test_export_takes_any_name_and_its_drawing_comes_back(tilings):
    for name in ("rule.JSON", "rule.txt"):
        (tilings.folder / name).write_text(to_json(KITES.rule))
        assert tilings.run("export", name, "--join", "-o", "rule.png").returncode == 0
    assert "The rule is sound" in tilings.run("verify", "rule.png").stdout


@pytest.mark.slow
def test_import_says_that_it_turned_tiles_over(tilings):
    (tilings.folder / "mine.csv").write_text(as_csv(brought(KITES.rule, shuffle_corners=True)))
    assert "Reading 0, with tiles turned over" in tilings.run("import", "mine.csv").stdout
    assert "turned over" in tilings.run("import", "mine.csv", "--reading", 0, "-o", "rule.json").stderr


@pytest.mark.slow
def test_analyse_turns_its_peaks_as_inflate_turns_its_patch(tilings):
    rule = classic("equithirds").rule
    for level in (4, 5):
        tilings.run("analyse", "equithirds", "--level", level, "--peaks", "peaks.csv")
        assert (tilings.folder / "peaks.csv").read_text() == peaks_csv(bragg_peaks(rule, Recipe(rule, level)))
