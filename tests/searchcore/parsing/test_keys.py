"""Misspelt keys in files and addresses."""

import json

import pytest

from searchcore import InputError, RandomSubstitution, Recipe, read_recipe, read_rule, write_recipe
from searchcore.compose import split_address
from searchcore.formats import holds_recipe, recipe_data, to_json
from searchcore.parsing import likely_key, read_fields
from tests.helpers.searches import solved
from tests.known import SMALL

KNOWN = ["n", "pv", "seed", "level", "colour", "class", "min_factor", "max_factor", "prototile"]
RECIPE = Recipe(RandomSubstitution(SMALL), 2, 2, seed=7)


def renamed(data, old, new):
    """The text of JSON with a key renamed at every depth."""
    text = json.dumps(data)
    assert f'"{old}":' in text
    return text.replace(f'"{old}":', f'"{new}":')


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        *(("N", "n"), ("Seed", "seed"), ("SEED ", "seed"), ("\ufeffseed", "seed"), ("color", "colour")),
        *((typed, "max_factor") for typed in ("max-factor", "maxFactor", "Max Factor", "max.factor", "amp;max_factor")),
    ],
)
def test_case_spaces_and_joints_are_understood(typed, key):
    assert read_fields([(typed, "7")], KNOWN) == [(key, "7")]


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        *((typed, "seed") for typed in ("sead", "sed", "seeed", "sede", "Seeds", "_seed")),
        *(("nn", "n"), ("vp", "pv"), ("levels", "level"), ("classes", "class"), ("protitle", "prototile")),
        *(("factor_max", "max_factor"), ("mim_factor", "min_factor"), ("max_facter", "max_factor")),
    ],
)
def test_a_slip_is_refused_with_the_likely_key(typed, key):
    for fields in ([(typed, "7")], [(key, "1"), (typed, "7")]):
        with pytest.raises(InputError, match=f"'{typed}'. Did you mean '{key}'"):
            read_fields(fields, KNOWN)


@pytest.mark.parametrize("key", ["m", "x", "_", "v", "xy", "no", "id", "label", "notes", "edges", "utm_source", ""])
def test_other_keys_are_ignored(key):
    assert likely_key(key, KNOWN) is None
    assert read_fields([(key, "7")], KNOWN) == [(key, "7")]


def test_two_spellings_must_agree():
    assert dict(read_fields([("seed", "7"), ("Seed", "7")], KNOWN)) == {"seed": "7"}
    with pytest.raises(InputError, match="'seed' and 'Seed'"):
        read_fields([("seed", "0"), ("Seed", "7")], KNOWN)
    with pytest.raises(InputError, match="'SEED'"):
        read_recipe(renamed(recipe_data(RECIPE) | {"SEED": 8}, "seed", "Seed"))


@pytest.mark.parametrize("key", ["format", "steps", "class", "results", "order", "seed", "prototile", "level", "flips"])
@pytest.mark.parametrize("in_patch", [False, True])
def test_each_key_of_a_recipe(key, in_patch):
    def read(new):
        text = renamed(recipe_data(RECIPE), key, new)
        return read_recipe(f'{{"format": "tilings-patch/1", "Recipe": {text}}}' if in_patch else text)

    assert write_recipe(read(key.title())) == write_recipe(RECIPE)
    with pytest.raises(InputError, match=f"'{key[:-1]}'. Did you mean '{key}'"):
        read(key[:-1])


@pytest.mark.parametrize("key", ["format", "n", "factor", "prototiles", "angles", "arrows", "patches", "vertices"])
def test_each_key_of_a_rule(key):
    rule = solved(7, "1+a2").classes[0].rule()
    data = json.loads(to_json(rule))
    assert read_rule(renamed(data, key, f"{key.upper()} ")) == rule
    with pytest.raises(InputError, match=f"'{key}{key[-1]}'. Did you mean '{key}'"):
        read_rule(renamed(data, key, key + key[-1]))


def test_notes_in_the_files_that_we_write_stay_notes():
    notes = dict.fromkeys(("Seed", "levels", "step", "start", "stars", "prototiles", "N", "factors"), "mine")
    notes["recipe"] = {"flour": "200 g"}
    assert write_recipe(read_recipe(write_recipe(RECIPE, notes))) == write_recipe(RECIPE)
    rule = solved(7, "1+a2").classes[0].rule()
    del notes["prototiles"]
    assert read_rule(text := to_json(rule, notes)) == rule and not holds_recipe(json.loads(text))


def test_the_keys_of_an_address():
    steps, options = split_address("/compose/?Step=a&amp;Step=b&amp;SEED=7&color=rotation&stars=2&utm_source=x")
    assert (steps, options["seed"], options["colour"]) == (["a", "b"], "7", "rotation")
    with pytest.raises(InputError, match=r"'levels'\. Did you mean 'level'"):
        split_address("/compose/?step=a&levels=3")


@pytest.mark.parametrize("word", ["ALL", " all ", "All.", "ａｌｌ"])
def test_the_keywords_of_a_recipe_as_people_type_them(word):
    for results in (word, [word] * 3):
        data = recipe_data(RECIPE) | {"steps": [{"class": SMALL, "results": results}]}
        assert write_recipe(read_recipe(json.dumps(data))) == write_recipe(RECIPE)
    data = recipe_data(RECIPE) | {"steps": [{"class": SMALL, "results": "Edges "}]}
    assert recipe_data(read_recipe(json.dumps(data)))["steps"][0]["results"] == "edges"
