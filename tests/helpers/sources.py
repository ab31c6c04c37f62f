"""A small catalogue with a rule from every source, for the tests of laws that hold wherever a rule came from."""

from functools import cache
from typing import NamedTuple

import searchcore
from searchcore import Problem, RandomSubstitution, Recipe, classic, import_rule
from tests.helpers.jobs import work_off
from tests.helpers.searches import solved
from tests.helpers.sketches import as_json
from tilings.catalogue import shipped, trials
from tilings.work import control

SOURCES = ("classic", "counted", "found", "imported", "composed")


class Sample(NamedTuple):
    label: str
    rule: searchcore.Rule


def found_name(start):
    """The label and the signatures of the atlas's found rule with the shortest name among those that start so."""
    return min((name for name in shipped.found_rules() if name[0].startswith(start)), key=lambda name: len(str(name)))


@cache
def sample(source):
    if source == "classic":
        rule = classic("ammann-beenker").rule
    elif source == "counted":
        rule = solved(7, "1+a2").classes[-1].random_rule(seed=20)
    elif source == "found":
        rule = searchcore.named_rule(*found_name("n9"))
    elif source == "imported":
        drawn = as_json(solved(5, "1+a2").classes[0].random_rule(seed=20), seed=20)
        rule = import_rule(drawn).readings[0].rule
    else:
        first, second = (found.random_rule(seed=20) for found in solved(7, "1+a2").classes[:2])
        rule = Recipe([first, second], 2).rule()
    return Sample(*searchcore.identify(rule))


def fill():
    """Store what the catalogue holds of them: the counted rule's search, the found rule, and a composition."""
    from tilings.compositions import gallery

    search = control.launch(Problem(7, "1+a2"))
    work_off()
    trials.store_rule(*found_name("n9"))
    return search, gallery.save(Recipe(RandomSubstitution(sample("counted").label), 2, seed=5), "At random", "", None)
