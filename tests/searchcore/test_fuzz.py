"""Whatever text a reader is given, it reads it or raises InputError. Seeded mutations of sound input show that."""

import json
import random
import re
from contextlib import suppress
from functools import cache, partial

import pytest

from searchcore import (
    InputError,
    Patch,
    Problem,
    Recipe,
    SketchError,
    classic,
    export,
    fill,
    identify,
    import_rule,
    named_rule,
    parse_factor,
    read_certificate,
    read_recipe,
    read_rule,
    screen,
    to_json,
    to_svg,
    verify,
    write_certificate,
    write_recipe,
)
from searchcore.formats.illustrations import sketch_fault_svg
from searchcore.model.labels import read_label
from searchcore.parsing import parse_numbers, parse_order
from searchcore.parsing.text import parse_duration
from searchcore.search.hunts import read_hunt
from searchcore.search.sweeps import read_range
from tests.helpers.damage import damaged, misspelt
from tests.helpers.sketches import as_csv, as_svg, brought
from tests.known import LARGE, SIGNATURES, SMALL, TWINS

pytestmark = pytest.mark.slow

FIVEFOLD = "n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"]
RECIPE = {
    "format": "tilings-recipe/1",
    "steps": [
        {"class": SMALL, "results": "all"},
        {"class": LARGE, "results": ["all", [SIGNATURES[1]], {SIGNATURES[2]: "1/3"}]},
    ],
    **{"order": "random", "seed": "7", "prototile": 0, "level": 1, "flips": ""},
}


@cache
def rule_file():
    return json.loads(re.sub(r',\s*"xy": \[\[.*?\]\]', "", to_json(named_rule(*FIVEFOLD)), flags=re.DOTALL))


def factor(chance):
    text = chance.choice(
        ["1+a2", "(1+a_{2})^2", "[1, 1, 0]", "-1-2 a+a^2+a^3", "(1+sqrt(5))/2", "1+2cos(pi/7)", "2,8019"]
    )
    parse_factor(chance.choice([4, 5, 7, 12, 29, 60]), misspelt(text, chance))


def problem(chance):
    Problem(7, "a2", misspelt(chance.choice([TWINS, "T(1,2,4); (3, 3, 1)", "special", "1-2-4\n2-2-3"]), chance))


def sweep_or_hunt(chance):
    sweep = partial(read_range, most=500)
    read, *fields = chance.choice([(sweep, "7", "3,5", "", "3", "all"), (read_hunt, "7", "a2", "all", "all", "5")])
    i = chance.randrange(len(fields))
    read(*fields[:i], misspelt(fields[i], chance), *fields[i + 1 :])


def duration(chance):
    parse_duration(misspelt("1h 30.5 min", chance))


def label(chance):
    read_label(misspelt(LARGE, chance))


def signature(chance):
    j = chance.randrange(3)
    signatures = [*SIGNATURES[:j], misspelt(SIGNATURES[j], chance), *SIGNATURES[j + 1 :]]
    with suppress(InputError):
        Patch.from_signature(read_label(LARGE)[0], signatures[j])
    named_rule(LARGE, signatures)


def rule(chance):
    text = (
        json.dumps(damaged(rule_file(), chance)) if chance.random() < 0.8 else misspelt(json.dumps(rule_file()), chance)
    )
    if verify(read := read_rule(text)) is None:
        identify(read)


def recipe(chance):
    read = read_recipe(json.dumps(damaged(RECIPE, chance)))
    if read.level < 3:
        read.patch()


@cache
def floats_file():
    return brought(named_rule(*FIVEFOLD), names=True), brought(named_rule(*FIVEFOLD))


def import_or_draw(text):
    try:
        import_rule(text)
    except SketchError as error:
        assert "<path" in sketch_fault_svg(error)
        raise


def floats_as_json(chance):
    import_or_draw(json.dumps(damaged(chance.choice(floats_file()), chance)))


def floats_as_csv(chance):
    import_or_draw(misspelt(as_csv(floats_file()[1]).split("\n", chance.randrange(2))[-1], chance))


def floats_as_svg(chance):
    clones = (
        '<g id="g" transform="rotate(30 1 2)"><path d="m 900,0 h 9 l -2,3 c 1,1 2,2 3,3 z"/></g><use href="#g" x="50"/>'
    )
    import_or_draw(misspelt(chance.choice([as_svg(floats_file()[1], clones), to_svg(named_rule(*FIVEFOLD))]), chance))


FRAME = {"fill": "60 x 40 cm", "edge": "7cm", "trim": "cut", "move": "1cm,-2cm", "turn": "15", "join": "on"}
LOOK = {"palette": "#264653,teal", "background": "rgb(1, 2, 3)", "line": "0.3mm", "sheet": "A4", "kerf": "0,2"}


def framed_recipe(chance):
    data = json.loads(write_recipe(Recipe(classic("penrose-kites").rule, 2))) | {"format": "tilings-recipe/2"}
    key = chance.choice(list(FRAME))
    frame = chance.choice([damaged(FRAME, chance), FRAME | {key: misspelt(FRAME[key], chance)}])
    framed = read_recipe(json.dumps(data | {"frame": frame}))
    framed.check_size(2_000, "this test")
    export(framed.patch(), chance.choice(["svg", "cut-report", "tiles"]), merge=True)


def look(chance):
    key, given = chance.choice([*LOOK.items(), ("loose", "20, 12"), ("sliver", "3 mm")])
    export(card(), "pdf", **LOOK | {key: misspelt(given, chance)})


@cache
def card():
    return fill(classic("penrose-rhombs").rule, "A4", tiles=20, join=True).patch()


@cache
def certificate_file():
    return json.loads(write_certificate(screen(Problem(7, "4+a2", arrows="standard"))))


def certificate(chance):
    read_certificate(json.dumps(damaged(certificate_file(), chance)).encode()).fault()


def ranges(chance):
    parse_numbers(misspelt(chance.choice(["5-7", "5..7, 9", "n = 8–10"]), chance), parse_order)


READERS = [
    framed_recipe,
    look,
    certificate,
    ranges,
    factor,
    problem,
    sweep_or_hunt,
    duration,
    label,
    signature,
    rule,
    recipe,
    floats_as_json,
    floats_as_csv,
    floats_as_svg,
]


@pytest.mark.parametrize("reader", READERS)
def test_a_reader_reads_or_refuses(reader):
    refused = 0
    for seed in range(200):
        try:
            reader(random.Random(seed))
        except InputError as error:
            refused += 1
            assert 0 < len(str(error).encode()) < 1000
    assert 0 < refused < 200
