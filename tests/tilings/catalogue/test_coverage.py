"""The lists, the API and the atlas give one answer on what is known."""

import pytest

from searchcore import Problem, parse_factor, special_set
from searchcore.search import read_hunt
from tests.helpers.jobs import work_off
from tests.helpers.responses import text
from tilings.atlas import grid, results
from tilings.catalogue import analyses
from tilings.models import BreakdownClass
from tilings.work import control, hunts
from tilings.work.analyses.process import symmetry_of_class


def coverage(client, query):
    said = client.get(f"/api/classes?{query}&limit=0").json()["coverage"]
    assert said["text"] in text(client.get(f"/classes/?{query}"))
    return said["state"]


@pytest.mark.parametrize(
    ("query", "state"),
    [
        ("n=7&tiles=special&factor=1,1,0", "complete"),
        ("n=7&tiles=special&factor=1,1,0&min_rules=1000", "complete"),
        ("n=5,7&tiles=special&min_factor=2.5&max_factor=2.9", "complete"),
        ("tiles=1,1,5+1,2,4&factor=1,1,0", "complete"),
        ("n=7&factor=1,1,0", "partial"),
        ("n=7&tiles=special&factor=1,1,0&kinds=2", "not searched"),
        ("n=7&tiles=special&max_factor=3", "partial"),
        ("n=7&tiles=special&factor=1,1,0&symmetric=yes", "partial"),
        ("", "partial"),
        ("n=7&tiles=special&factor=2", "not searched"),
        ("n=9", "not searched"),
    ],
)
def test_each_list_says_whether_it_is_complete(client, paper, query, state):
    assert coverage(client, query) == state


def test_a_search_that_has_not_ended_makes_nothing_complete(client, db):
    control.launch(Problem(7, "1+a2"))
    assert coverage(client, "n=7&tiles=special&factor=1,1,0") == "partial"


def test_the_missing_searches_are_one_form_away(client, paper):
    form = client.get("/classes/?n=7&tiles=special&max_factor=3").context["coverage"].form_url
    client.post("/sweeps/new/", client.get(form).context["form"].initial)
    work_off()
    assert coverage(client, "n=7&tiles=special&max_factor=3") == "complete"


def test_a_hunt_settles_the_lists_as_it_does_the_atlas(client, transactional_db):
    special, few = "n=7&tiles=special&factor=0,1,0", "n=7&family=inscribed&factor=0,1,0&prototiles="
    assert coverage(client, special) == coverage(client, f"{few}3") == "not searched"
    hunts.launch(read_hunt(7, "a2", most=4))
    work_off()
    assert [coverage(client, query) for query in (special, f"{few}1-4", f"{few}5")] == ["complete"] * 2 + [
        "not searched"
    ]
    assert grid.cells([special_set(7)], [parse_factor(7, "a2")])[0][0].state == "none"
    assert [bound[:2] for bound in results.bounds(7)] == [("all", 4)]
    assert "at most 4 prototiles and λ ≤ 1.8" in text(client.get("/atlas/7/"))


def test_a_bound_stops_at_the_first_factor_that_was_not_hunted(transactional_db):
    hunts.launch(read_hunt(7, "a3", most=2))
    work_off()
    assert results.bounds(7) == []


@pytest.mark.parametrize(
    ("query", "same"),
    [
        ("n=5-7", ""),
        ("n=6..9", "n=7"),
        ("n=5, 8–10", "n=5"),
        ("prototiles=3+", "n=7"),
        ("prototiles=2&family=inscribed&irrational=yes&kinds=1-2", "n=5"),
        ("family=wider", "n=9"),
        ("irrational=no", "n=9"),
    ],
)
def test_ranges_and_the_filters_on_sets(client, paper, query, same):
    ours, theirs = (client.get(f"/api/classes?{each.replace('+', '%2B')}").json()["items"] for each in (query, same))
    assert ours == theirs


def test_symmetry_is_decided_for_whole_classes_and_their_rules_are_listed(client, paper):
    query = "n=7&tiles=special&factor=0,1,1&symmetric=yes"
    for row in BreakdownClass.objects.filter(factor__n=7, factor__coefficients="0,1,1"):
        analyses.keep_symmetry(row.label, symmetry_of_class(analyses.symmetry_request(row.exact)))
    rules = client.get(f"/api/rules?{query}").json()["items"]
    assert coverage(client, query) == "complete" and rules and all(rule["star"].endswith("x7") for rule in rules)
    assert client.get(f"/classes/?{query}&view=rules").text.count("?star=") == len(rules)


def test_analyse_these_wakes_just_the_classes_of_the_list(client, paper, settings):
    settings.SURVEY = True
    BreakdownClass.objects.update(dormant=True)
    assert "Analyse these" in client.get("/classes/?n=5&h2_rank=20-30").text
    page = client.post("/analyse/?n=5&h2_rank=20-30", follow=True)
    assert "Analyse these" not in page.text and "Idle workers are analysing" in page.text
    assert set(BreakdownClass.objects.values_list("factor__n", "dormant")) == {(5, False), (7, True)}


def test_a_range_of_more_factors_than_a_table_shows_can_be_complete(client, transactional_db, monkeypatch):
    monkeypatch.setattr("tilings.catalogue.coverage.CASES_SHOWN", 2)
    query = "n=7&tiles=special&standard=yes&max_factor=3.3"
    assert coverage(client, query) == "not searched"
    client.post("/sweeps/new/", {"n": 7, "max_factor": "3.3", "arrows": "standard"})
    work_off()
    assert coverage(client, query) == "complete"
    assert "These are 2 of the 6 factors" in text(client.get(f"/classes/?{query}"))
