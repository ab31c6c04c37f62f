"""Whatever text a reader is given, it reads it or raises InputError. Seeded mutations of sound input show that."""

import io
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
    identify,
    named_rule,
    parse_factor,
    read_recipe,
    read_rule,
    to_json,
    verify,
)
from searchcore.model.labels import read_label
from searchcore.parsing.text import parse_duration
from searchcore.search.hunts import read_hunt
from searchcore.search.sweeps import read_range
from tilings import control, hunts, sweeps
from tilings.dumps.loading import load
from tilings.dumps.writing import sealed
from tilings.models import Job, Search

from .known import LARGE, SIGNATURES, SMALL, TWINS
from .test_catalogue import take, work_off
from .test_dumps import dump, empty

PIECES = [
    *"0129-+*/^.,;:()[]{}~%aApmTx _\n\0\\\"'",
    "é",
    "₂",
    "²",
    "٣",
    "√",
    "\ud800",
    "−",
    "sqrt(",
    "cos(pi/",
    "9" * 30,
    "e99",
]
VALUES = [
    None,
    True,
    -1,
    0,
    1,
    2,
    61,
    0.5,
    2**15,
    2**63,
    10**40,
    1e308,
    float("nan"),
    "",
    "0",
    "all",
    "\0",
    "\ud800",
    [],
    [[]],
    {},
]
FIVEFOLD = "n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab", ["3g0", "n0g0"]
RECIPE = {
    "format": "tilings-recipe/1",
    "steps": [
        {"class": SMALL, "results": "all"},
        {"class": LARGE, "results": ["all", [SIGNATURES[1]], {SIGNATURES[2]: "1/3"}]},
    ],
    **{"order": "random", "seed": "7", "prototile": 0, "level": 1, "flips": ""},
}


def misspelt(text, chance):
    for _ in range(chance.randint(1, 3)):
        i = chance.randint(0, len(text))
        j = i + chance.choice([0, 0, 1, 1, 4])
        text = text[:i] + chance.choice(["", chance.choice(PIECES), text[i:j] * chance.choice([2, 50])]) + text[j:]
    return text


def damaged(value, chance):
    """JSON with one part of it left out, repeated or replaced."""
    if isinstance(value, dict | list) and value and chance.random() < 0.9:
        value, key = value.copy(), chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if chance.random() < 0.9:
            value[key] = damaged(value[key], chance)
        elif isinstance(value, list) and chance.random() < 0.5:
            value.append(value[key])
        else:
            del value[key]
        return value
    return misspelt(value, chance) if isinstance(value, str) and chance.random() < 0.6 else chance.choice(VALUES)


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


READERS = [factor, problem, sweep_or_hunt, duration, label, signature, rule, recipe]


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


def sample_dump():
    control.launch(Problem(5, "a2"))
    control.launch(Problem(5, "a2", supertile="1,2,2", arrows="standard"))
    sweeps.launch(read_range("4", "1.5", "", "", "all"))
    hunts.launch(read_hunt(6, "a2"))
    work_off()
    control.launch(Problem(5, "1+a2"))
    take(Job.objects.get()).work()
    control.pause(Search.objects.all())
    return [json.loads(line) for line in dump().splitlines()[:-1]]


def load_damaged(records, seed, client):
    """Whether the dump is taken. Then its pages must open."""
    empty()
    chance = random.Random(seed)
    i = chance.randrange(len(records))
    try:
        load(io.BytesIO(b"".join(sealed([*records[:i], damaged(records[i], chance), *records[i + 1 :]]))))
    except InputError:
        assert not Search.objects.exists()
        return False
    for search in Search.objects.all():
        assert client.get(search.get_absolute_url()).status_code == 200
    assert dump()
    return True


def test_a_damaged_dump_is_refused_or_harmless(transactional_db, client):
    records = sample_dump()
    assert {load_damaged(records, seed, client) for seed in range(25)} == {True, False}
