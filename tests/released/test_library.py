"""A program written against a release's library still runs, and gets the same values."""

import builtins
import doctest
import inspect
from functools import cache

import pytest

import searchcore

from .library import attribute_names, evaluate, parameters, plain, public
from .records import HERE, RELEASES, assert_keeps, cases

EXAMPLES = sorted(HERE.glob("*/examples/*.txt"))
SLOW_EXAMPLES = {"analysis", "finder"}


def assert_takes_the_same_calls(old, function):
    """With all arguments by position or by name, and with only the required ones, which leaves the same defaults."""
    signature = inspect.signature(function)
    instance = [None] if "self" in signature.parameters else []
    named = [each for each in old if not each[1].startswith("VAR_")]
    for given in named, [each for each in named if len(each) == 2]:
        for by_position in {"POSITIONAL_ONLY"}, {"POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"}:
            positional = [name for name, kind, *_ in given if kind in by_position]
            keywords = {name: name for name, kind, *_ in given if kind not in by_position}
            bound = signature.bind(*instance, *positional, **keywords).arguments
            assert all(bound[name] == name for name, kind, *_ in given if kind != "POSITIONAL_ONLY" and name in bound)
    new = parameters(function)
    assert {kind for _, kind, *_ in old if kind.startswith("VAR_")} <= {kind for _, kind, *_ in new}
    assert_keeps({name: default for name, _, *default in named if default}, {name: rest for name, _, *rest in new})


@cases("names.json")
def test_a_name_takes_the_same_calls_and_has_its_attributes(release, key, recorded):
    thing = public(key)
    if key.count(".") == 1:
        assert key.removeprefix("searchcore.") in searchcore.__all__
    if "parameters" in recorded:
        assert_takes_the_same_calls(recorded["parameters"], thing)
    if "methods" not in recorded:
        return
    assert all(issubclass(thing, getattr(builtins, base)) for base in recorded["built_in_bases"])
    if recorded["tuple_fields"]:  # A further field would break unpacking.
        assert list(thing._fields) == recorded["tuple_fields"]
    assert set(recorded["attributes"]) <= {*attribute_names(thing), *dir(thing)}
    for name, old in recorded["methods"].items():
        assert_takes_the_same_calls(old, getattr(thing, name))


@cases("attributes.json")
def test_attributes_have_the_same_values(release, key, recorded):
    instance = evaluate(key)
    assert_keeps(recorded, {name: plain(getattr(instance, name)) for name in recorded}, free={"seconds", "regions"})


@cases("searches.json")
def test_a_search_has_the_same_classes_and_results_in_the_same_order(release, key, recorded):
    # A release may visit other regions than the one before it, but no change may do so unnoticed.
    assert_keeps(recorded, searched(key), free=set() if release == RELEASES[-1] else {"regions"})


@cache
def searched(arguments):
    return evaluate(f"search({arguments})")


@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=[pytest.mark.slow] if page.stem in SLOW_EXAMPLES else []) for page in EXAMPLES],
    ids=lambda page: f"{page.parts[-3]}-{page.stem}",
)
def test_the_examples_of_the_docs_give_the_same_values(page):
    test = doctest.DocTestParser().get_doctest(page.read_text(encoding="utf-8"), {}, page.stem, str(page), 0)
    for example in test.examples:
        if example.source.rstrip().endswith(".reason"):  # It is prose.
            example.want, example.options = "'...'\n", {doctest.ELLIPSIS: True}
    failed, attempted = doctest.DocTestRunner(verbose=False).run(test)
    assert attempted and not failed
