"""`tilings inflate`, and the formats of `tilings export`."""

import json

import pytest

from searchcore import (
    BreakdownClass,
    RandomSubstitution,
    Recipe,
    Tile,
    classic,
    export,
    inflate,
    read_rule,
    to_json,
    verify,
)
from searchcore.algebra.points import zeta
from searchcore.formats.writers import FORMATS
from tests.known import LARGE, SMALL
from tilings.cli import main


@pytest.fixture
def rules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small = BreakdownClass.from_label(SMALL)
    found = {"a": small.rule([0, 0, 0]), "b": small.rule([0, 0, 2]), "c": BreakdownClass.from_label(LARGE).rule()}
    for name, rule in found.items():
        (tmp_path / f"{name}.json").write_text(to_json(rule))
    return found


@pytest.fixture
def run(capfd, monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(line, *more):
        return main([*line.split(), *more]), *capfd.readouterr()

    return run


def vertices(outcome):
    status, out, err = outcome
    assert status == 0, err
    return [tile["vertices"] for tile in json.loads(out)["tiles"]]


def test_rules_in_turn_and_at_random(rules, run):
    a, b, c = rules.values()
    for line, patch in [
        ("a.json c.json --level 3 --prototile 1,3,3", inflate([a, c], 3, 1)),
        ("b.json a.json --level 3 --random --seed 7", inflate([a, b], 3, random=True, seed=7)),
        ("a.json b.json --level 3 --random --weights 1,3", Recipe(RandomSubstitution.of([a, b], [1, 3]), 3).patch()),
        (f"{SMALL} c.json --order once --flips s9", Recipe([RandomSubstitution(SMALL), c], 2, flips="s9").patch()),
    ]:
        assert vertices(run(f"inflate {line}")) == patch.array.vertices.tolist(), line


def test_a_recipe_is_written_and_read_again(rules, run):
    line = f"inflate {SMALL}~edges --level 2 --seed 3"
    assert run(f"{line} --format recipe -o mine.json")[0] == 0
    assert vertices(run("inflate mine.json")) == vertices(run(line)) != vertices(run("inflate mine.json --seed 4"))
    address = f"http://localhost:8000/compose/?step={SMALL}~edges&order=repeat&seed=3&level=2"
    assert vertices(run("inflate", address)) == vertices(run(line))


def test_levels_as_one_rule(rules, run):
    rule = read_rule(run("inflate a.json c.json --order once --as-rule")[1])
    assert verify(rule) is None and rule.factor.value == pytest.approx(2.801938 * 5.048917)


def test_the_suffix_gives_the_format(rules, run, tmp_path):
    for format in FORMATS.values():
        assert run(f"inflate a.json --level 2 --size 9cm -o patch.{format.suffix}")[0] == 0
        name = {"tiles": "csv", "vertices": "csv", "cut-report": "json"}.get(format.name, format.name)  # as in 0.2.0
        plain = export(inflate(rules["a"], 2), name, size=90)
        assert (tmp_path / f"patch.{format.suffix}").read_bytes()[:4] == plain[:4]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a.json -o patch.eps", "No format has the suffix '.eps'"),
        ("http://localhost/compositions/1/", "Download its recipe"),
        ("a.json --level 30", "largest level that fits is 7"),
        ("a.json --level 5 --format tikz", "largest level that fits is 4"),
        ("a.json c.json --level 2 --random", "another factor"),
        ("a.json b.json --level 2 --random --weights 1,-1", "negative"),
        ("a.json --level 1 --weights 1", "for --random"),
        ("a.json --level two", "--level: The level must be a whole number"),
        ("a.json --level 1 --colour pink", "--colour"),
        ("missing.json --level 1", "Cannot read 'missing.json'"),
        ("a.json --level 1 -o nowhere/patch.svg", "Cannot write"),
    ],
)
def test_bad_input(rules, run, line, cause):
    status, out, err = run(f"inflate {line}")
    assert (status, out) == (2, "") and cause in err


def test_export_writes_other_formats_and_whole_classes(tilings):
    assert "E(14)" in tilings.run("export", SMALL, "--format", "gap").stdout
    assert len(tilings.run("export", SMALL, "--format", "jsonl").stdout.splitlines()) == 1 + 5


def test_every_way_to_name_a_rule_means_that_rule(rules, run):
    rule = rules["b"]
    joined = ".".join(rule.signatures)
    for name in (f"http://localhost/rules/{SMALL}/{joined}/", f"{SMALL}/{joined}", "~".join([SMALL, *rule.signatures])):
        assert read_rule(run("export", name)[1]) == rule
        assert vertices(run("inflate --level 2", name)) == inflate(rule, 2).array.vertices.tolist()
    assert (
        vertices(run("inflate --level 2", f"/classes/{SMALL}/?pick=0,0,2")) == inflate(rule, 2).array.vertices.tolist()
    )
    assert read_rule(run("export b.json")[1]) == rule and "no single rule" in run("export", f"{SMALL}~edges")[2]


def test_analyse_and_grow_the_symmetric_tiling(run, tmp_path):
    rule = BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-ba.cab.cbc").rule()
    (file := tmp_path / "rule.json").write_text(to_json(rule))
    assert "7-fold symmetry, and grows" in run(f"analyse {file} --diffraction {tmp_path}/spots.png")[1]
    assert (tmp_path / "spots.png").read_bytes()[1:4] == b"PNG"
    data = json.loads(run(f"analyse {file} --json")[1])
    assert data["cohomology"]["h1_rank"] == 6
    star, period = (data["symmetry"]["global"][key] for key in ("star", "period"))
    small, large = (Recipe(rule, level, star=star).patch() for level in (1, 1 + period))
    turned = {Tile(t.prototile, tuple(v * zeta(7, 2) for v in t.vertices)) for t in large.tiles}
    assert set(small.tiles) < set(large.tiles) == turned
    assert vertices(run(f"inflate {file} --level 1 --star {star}")) == small.array.vertices.tolist()


@pytest.mark.parametrize(
    ("line", "kinds"),
    [
        ("--join penrose-rhombs", "a,d"),
        ("penrose-rhombs --join", "a,d"),
        ("--join P3", "a,d"),
        ("--join on penrose-rhombs", "a,d"),
        ("--join d penrose-rhombs", "d"),
        ("--join D,a penrose-rhombs", "a,d"),
        ("--join a, b d penrose-rhombs", "a,b,d"),
        ("penrose-rhombs --join abd", "a,b,d"),
        ("penrose-rhombs --join=dba", "a,b,d"),
        ("--join penrose-rhombs penrose-rhombs", "a,d"),
        ("penrose-rhombs --join off", None),
        ("penrose-rhombs", None),
    ],
)
def test_join_stands_before_or_after_the_rule(run, line, kinds):
    status, out, err = run(f"inflate {line} --level 2")
    assert (status, err, json.loads(out).get("join")) == (0, "", kinds)


def test_join_says_what_it_cannot_do(rules, run):
    status, out, err = run("inflate --join a.json --level 1")
    assert (status, out) == run("inflate a.json --level 1")[:2] and "nothing is joined" in err
    for kinds, cause in (("b,c", "strips that never end"), ("e", "no edges of the kind e, only a, b, c, d")):
        status, out, err = run(f"export penrose-rhombs --join {kinds}")
        assert (status, out) == (2, "") and cause in err
    assert read_rule(run("export --join penrose-rhombs")[1]) == classic("P3").rule


def test_a_panel_is_reported_and_its_recipe_makes_it_again(rules, run, tmp_path):
    frame = "inflate penrose-rhombs --join --fill 60 x 40 cm --edge 2cm --merge"
    said = run(f"{frame} -o panel.cut.svg")[2]
    assert "600 × 400 mm" in said and "× rhomb 72°, sides 20 mm" in said
    run(f"{frame} --format recipe -o recipe.json")
    assert run("inflate recipe.json --format cut-svg")[1] == (tmp_path / "panel.cut.svg").read_text()


def test_it_says_when_flips_change_nothing_or_are_made_anew(rules, run):
    assert "No tile of this patch has been flipped" in run("inflate a.json --level 0 --flips s9")[2]
    shuffled = "inflate c.json --level 2 --flips s9 --fill A3"
    assert "made anew" in run(f"{shuffled} --tiles 900")[2]
    assert run(f"{shuffled} --tiles all")[2] == "The frame of 297 x 420 mm holds all of level 2 of prototile 0.\n"
