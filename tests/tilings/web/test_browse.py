"""Filtering classes, on the pages and in the API."""

import json
import re
from html import unescape

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from searchcore import Problem
from tests.helpers.responses import body, text
from tests.helpers.searches import solved
from tests.known import LARGE
from tilings.work import control

SEARCHES = [(5, "a2"), (5, "1+a2"), (7, "1+a2"), (7, "a2+a3"), (7, "1+a2+a3")]
# Each filter's values, with what they mean.
FILTERS = {
    "n": {"5": lambda c: c.factor.n == 5, "7": lambda c: c.factor.n == 7},
    "tiles": {"special": lambda c: True},
    "factor": {"1+a2": lambda c: str(c.factor) == "1+a2", "a_2": lambda c: str(c.factor) == "a2"},
    "min_factor": {"2,7": lambda c: c.factor.value > 2.7},
    "max_factor": {"4.5": lambda c: c.factor.value < 4.5},
    "pv": {"yes": lambda c: c.factor.is_pv, "False": lambda c: not c.factor.is_pv},
    "unit": {"1": lambda c: c.factor.is_unit, "no": lambda c: not c.factor.is_unit},
    "standard": {"yes": lambda c: c.standard, "no": lambda c: not c.standard},
    "directions": {"reverses": lambda c: c.directions == "reverses"},
    "breakdown": {
        "CBA": lambda c: "CBA" in c.words,
        "b:CBA": lambda c: c.words[1] == "CBA",
        "cab, bcabc": lambda c: {"cab", "bcabc"} <= set(c.words),
    },
    "min_rules": {"540": lambda c: c.rule_count >= 540, "1e1": lambda c: c.rule_count >= 10},
    "max_rules": {"540": lambda c: c.rule_count <= 540, "1,000": lambda c: c.rule_count <= 1000},
}
KEYS = {"factor": lambda c: c.factor.value, "rules": lambda c: c.rule_count, "label": lambda c: c.label}


def every_class():
    return {each.label: each for search in SEARCHES for each in solved(*search).classes}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    names=st.sets(st.sampled_from(sorted(FILTERS)), max_size=3),
    sort=st.sampled_from(["factor", "-factor", "rules", "-rules", "label"]),
    data=st.data(),
)
def test_the_page_the_file_and_the_api_give_the_classes_that_pass(client, paper, names, sort, data):
    query = {name: data.draw(st.sampled_from(sorted(FILTERS[name]))) for name in sorted(names)}
    passing = {label: c for label, c in every_class().items() if all(FILTERS[k][v](c) for k, v in query.items())}
    query["sort"] = sort
    labels = [json.loads(line)["label"] for line in body(client.get("/classes.jsonl", query)).splitlines()]
    assert sorted(labels) == sorted(passing)
    keys = [KEYS[sort.lstrip("-")](passing[label]) for label in labels]
    assert keys == sorted(keys, reverse=sort[0] == "-")
    start = data.draw(st.integers(0, len(labels)))
    answer = client.get("/api/classes", query | {"offset": start, "limit": 9}).json()
    assert (answer["count"], [item["label"] for item in answer["items"]]) == (len(labels), labels[start : start + 9])
    assert [row.label for row in client.get("/classes/", query).context["rows"]] == labels[:24]


@pytest.mark.parametrize("query", ["", "n=7&standard=no", "n=7&factor=1,1,1&breakdown=cab&min_rules=100", "n=5&pv=yes"])
def test_each_count_is_what_its_link_gives(client, paper, query):
    page = client.get(f"/classes/?{query}").text
    options = re.findall(r'<a href="([^"]*)" rel="nofollow"><span>.*?<small>(\d+)</small>', page)
    assert len(options) > 5
    for link, count in options:
        assert client.get(f"/api/classes{unescape(link)}&limit=0").json()["count"] == int(count), link


def test_the_number_of_queries_does_not_grow_with_the_rows(client, paper, django_assert_max_num_queries):
    for view in ("gallery", "table"):
        for query in ("n=7&factor=0,1,1", "n=7&factor=1,1,1", "sort=-rules"):
            with django_assert_max_num_queries(15):
                assert client.get(f"/classes/?view={view}&{query}").context["rows"]


def test_arrows_may_be_any_assignment_of_their_choice(client, paper):
    for arrows in ("pmm.ppp.ppm", "-++ --- --+"):
        assert client.get("/api/classes", {"tiles": "1,2,4 1,3,3 2,2,3", "arrows": arrows}).json()["count"] == 100


@pytest.mark.parametrize(
    ("query", "verdict", "detail"),
    [
        (
            "n=7&tiles=special&factor=0,1,1&standard=no&kinds=1&plain=no",
            "No such class exists. Complete for",
            "3 classes, which the other",
        ),
        ("n=7&factor=0,1,1&standard=no", "Complete for the special set", "Other tile sets and other markings have not"),
        ("n=7&tiles=special&factor=0,1,2", "not every search in this range", "Launch this search"),
        ("n=7&tiles=special&factor=2", "not every search in this range", "Incomplete : the search is running"),
        ("n=7&tiles=special&max_factor=2.3", "3 of the 3 factors are still open", "Launch this search"),
        ("tiles=1,1,5+1,2,4&factor=1,1,0", "No such class exists. Complete for", "no sum of the prototiles' areas"),
        ("n=7&max_factor=1.5", "no inflation factor passes", ""),
        ("n=9", "not every search in this range", "Launch a search"),
        ("n=60&max_factor=9999&min_rules=1e99", "not every search in this range", "Launch a search"),
    ],
)
def test_an_empty_answer_says_whether_its_searches_were_run(client, paper, query, verdict, detail):
    control.launch(Problem(7, "2"))
    page = text(client.get(f"/classes/?{query}"))
    assert "0 classes" in page and verdict in page and detail in page


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("n=<b>", "not '<b>'"),
        ("n=7&factor=1+a2", "%2B"),
        ("factor=zeta", "Cannot read"),
        ("n=5&tiles=1,2,4", "sum to 7"),
        ("min_factor=a2", "needs n"),
        ("pv=maybe", "not one of"),
        ("arrows=pp", "three of p and m"),
        ("breakdown=a'b", "A breakdown is a word"),
        ("max_rules=-1", "whole number"),
        ("sort=pk", "not one of"),
        ("n=7%00", "Null"),
    ],
)
def test_a_wrong_filter_names_its_cause_everywhere(client, paper, query, cause):
    for address in ("/classes/", "/classes.jsonl", "/api/classes"):
        response = client.get(f"{address}?{query}")
        assert response.status_code == 400
        assert cause in (response.json()["detail"] if "api" in address else text(response))


def test_a_class_streams_its_results_in_parts(client, paper, monkeypatch):
    monkeypatch.setattr("tilings.web.views.classes.RESULTS_PER_FILE", 30)
    head, *first, link = map(json.loads, body(client.get(f"/classes/{LARGE}/class.jsonl")).splitlines())
    _, *rest = map(json.loads, body(client.get(link["next"])).splitlines())
    assert head["results"] == ["3", "5", "36"]
    assert len({(each["prototile"], each["signature"]) for each in first + rest}) == len(first + rest) == 44


@pytest.mark.parametrize(
    "query",
    [
        "n=7&factor=1%2Ba2&breakdown=CBA",
        "n=7&max_factor=1%2Ba2",
        "n=7&tiles=special&arrows=pmm.ppp.ppm",
        "factor=1%2Ba2&tiles=special",
        "n=5,7&pv=yes&min_rules=2",
    ],
)
def test_each_count_is_that_of_the_list_that_it_opens(client, paper, query):
    options = [option for facet in client.get(f"/classes/?{query}").context["facets"] for option in facet.options]
    unchosen = [option for option in options if not option.chosen][::2]
    assert len(unchosen) > 5
    for option in unchosen:
        assert client.get(f"/classes/{option.query}&view=table").context["selection"].count == option.size, option.query
