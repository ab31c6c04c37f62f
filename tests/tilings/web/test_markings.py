"""The pages, filters and claims of completeness for sets with scales, several kinds of edge, or plain edges."""

import re
from html import unescape
from xml.etree import ElementTree

import pytest
from django.http import QueryDict

from searchcore import Problem, classic, solve
from searchcore.model import half_rhombs, is_redundant, read_word
from searchcore.search import read_set
from tests.helpers.responses import body, text
from tests.helpers.searches import solved
from tilings.catalogue import storing
from tilings.catalogue.facets import Selection
from tilings.catalogue.filters import ClassFilter
from tilings.catalogue.markings import marking_name, parse_marking
from tilings.models import BreakdownClass, Job, Search
from tilings.work import control

PENROSE = classic("penrose-rhombs")
RHOMBS = "n=5&tiles=half-rhombs&factor=a2"


def stored(*arguments, **options):
    search = control.launch(Problem(*arguments, **options))
    storing.store_classes(search, solved(*arguments, **options).classes)
    Job.objects.all().delete()
    Search.objects.update(state=Search.State.COMPLETE)
    return search


@pytest.fixture
def marked(db):
    return [
        stored(5, "a2", "half-rhombs", kinds=2),
        stored(5, "a2", kinds=2),
        stored(4, "3", plain=True),
        stored(8, "a3", "1,3,4@a2 2,2,4@a4"),
    ]


@pytest.mark.parametrize("marking", ["+--+++", "b+c+d+a+b+c-", "a.a.b.", "a+p-m+u.a1-b."])
def test_a_marking_has_a_name_for_addresses(marking):
    assert parse_marking(marking_name(marking)) == parse_marking(marking) == marking


def test_the_page_of_a_set_with_scales(client, marked):
    page = text(client.get(marked[0].prototile_set.get_absolute_url()))
    assert "the half-rhombs" in page and "1,1,3 1,2,2@(a2-1)" in page and "corners of the regular" not in page
    assert "In all 5" in page and "Up to 2 kinds for a length 18 With both 148" in page and "up to 2 kinds" in page


def test_a_search_says_what_it_covers_and_draws_the_figure_of_any_marking(client, marked):
    response = client.get(marked[0].get_absolute_url())
    assert "every marking with up to 2 kinds of edge for a length, all arrowed" in (page := text(response))
    assert "could be one, are left out" in page and "Marking b+c+d+ a+b+c−" in page and PENROSE.name in page
    for search in marked:
        page = client.get(search.get_absolute_url()).text
        for link, count in re.findall(r'href="/classes/(\?tiles[^"]*)">(\d+) class', page):
            assert client.get(f"/api/classes{unescape(link)}").json()["count"] == int(count)
        edit = client.get(unescape(re.search(r'href="([^"]*)">Edit this', page)[1]))
        assert edit.context["problem"] == search.problem
    figure = client.get(f"{marked[0].get_absolute_url()}figures/bpcpdp.apbpcm.svg")
    assert figure.request["PATH_INFO"] in response.text
    assert "d · AB · Dc" in [each.text for each in ElementTree.fromstring(figure.content).findall(".//{*}text")]


def test_all_results_of_a_given_marking_are_counted(client, finish):
    url = finish(Problem(5, "a2", PENROSE.rule.prototiles)).get_absolute_url()
    client.post(f"{url}count/")
    for search in Search.objects.exclude(supertile=""):
        finish(search.problem)
    page = client.get(url)
    totals = [solve(Problem(5, "a2", PENROSE.rule.prototiles, supertile=each)).counts[0] for each in half_rhombs(5)]
    assert "All markings " + " ".join(f"{total} ({total - 1} partial)" for total in totals) in text(page)
    results = client.get(re.search(r'href="(/tallies/\d+/)"', page.text)[1]).text
    assert (results.count(">in a class<"), results.count(">partial<")) == (1, totals[0] - 1)


def test_a_class_lists_its_kinds_and_names_its_classic(client, marked):
    page = text(client.get(f"/classes/{PENROSE.label}/"))
    assert "a a 2 − 1 ≈ 0.618034, arrowed b 1 , arrowed c 1 , arrowed d a 2 ≈ 1.61803, arrowed" in page
    assert f"Its rule is a classic: {PENROSE.name}" in page
    page = text(client.get("/classes/n4-u1u0.1-1.1.2aab-f3-aaa.bbb/"))
    assert "a 1 , plain" in page and "classic:" not in page
    for view in ("gallery", "table"):
        assert PENROSE.name in text(client.get(f"/classes/?{RHOMBS}&view={view}"))


def test_no_such_class_is_said_only_after_a_search_of_its_marking(client, db):
    absent = f"/classes/{PENROSE.label.replace('AB.Dc', 'BA.Dc')}/"
    for options in ({}, {"plain": True}):
        stored(5, "a2", "half-rhombs", **options)
        response = client.get(absent)
        assert "No search in this catalogue" in text(response)
    offered = client.get(unescape(re.search(r'href="([^"]*)">Search its set', response.text)[1]))
    assert offered.context["problem"].marking == PENROSE.rule.prototiles
    stored(5, "a2", "half-rhombs", kinds=2)
    assert "There is no such class" in text(client.get(absent))


def test_a_class_that_was_left_out_as_redundant_is_not_denied(client, db):
    stored(4, "2", kinds=2)
    found = next(
        each
        for marking in Problem(4, "2", kinds=2).choices()
        for each in solved(4, "2", marking).classes
        if is_redundant(marking, list(map(read_word, each.words)))
    )
    page = text(client.get(f"/classes/{found.label}/"))
    assert "no such class" not in page and "could be one" in page
    stored(4, "2", found.prototiles)
    assert "This class is redundant" in text(client.get(f"/classes/{found.label}/"))


def most_kinds(tiles):
    return max(sum(other.length == kind.length for other in tiles.kinds) for kind in tiles.kinds)


@pytest.mark.parametrize(
    ("query", "passes"),
    [
        ("tiles=Half+rhombs", lambda tiles: tiles.triangles == half_rhombs(5)),
        ("tiles=1,2,2+1.1.3@a2", lambda tiles: tiles.triangles == half_rhombs(5)),
        ("tiles=1,3,4@a2+2,2,4@a4", lambda tiles: tiles.n == 8),
        ("kinds=1", lambda tiles: most_kinds(tiles) == 1),
        ("kinds=2&sort=rules", lambda tiles: most_kinds(tiles) == 2),
        ("plain=yes", lambda tiles: any(kind.plain for kind in tiles.kinds)),
        ("plain=no&kinds=1&sort=label", lambda tiles: tiles.is_arrow_choice),
        ("arrows=bpcpdp.apbpcm", lambda tiles: tiles == PENROSE.rule.prototiles),
        ("n=5&tiles=half-rhombs&arrows=cmbpdp.apcmbm", lambda tiles: tiles == PENROSE.rule.prototiles),
        ("arrows=a.a.b.", lambda tiles: tiles.marking == "a.a.b."),
    ],
)
def test_the_filters_select_by_set_and_marking(client, marked, query, passes):
    expected = {row.label for row in BreakdownClass.objects.all() if passes(row.exact.prototiles)}
    assert expected and len(expected) < BreakdownClass.objects.count()
    assert {item["label"] for item in client.get(f"/api/classes?{query}&limit=500").json()["items"]} == expected
    assert len(body(client.get(f"/classes.jsonl?{query}")).splitlines()) == len(expected)


def test_the_same_letters_may_share_a_length_on_one_set_and_not_on_another(db):
    factor = storing.factor_row(Problem(6, "2").factor)
    for tiles, marking in [("1,1,4", "a.a.b."), ("1,1,4", "a.b.c."), ("1,2,3", "a.b.c.")]:
        own = {"label": f"{tiles} {marking}", "prototile_set": storing.set_row(read_set(6, tiles)), "arrows": marking}
        BreakdownClass.objects.create(factor=factor, standard=False, magnitude=0, **own)
    selection = Selection(ClassFilter(QueryDict("kinds=1&sort=label")).checked())
    assert [row.label for row in selection] == ["1,1,4 a.a.b.", "1,2,3 a.b.c."]


@pytest.mark.parametrize("query", ["", "n=5&factor=a2", f"{RHOMBS}&arrows=bpcpdp.apbpcm", "n=4&arrows=auaubu"])
def test_each_count_is_what_its_link_gives(client, marked, query, django_assert_max_num_queries):
    with django_assert_max_num_queries(15):
        page = client.get(f"/classes/?{query}").text
    assert ("Breakdown of a" in page) == ("arrows" in query)
    assert ("Choose a tile set and a marking" in page) == (query == "n=5&factor=a2")
    for link, count in re.findall(r'<a href="([^"]*)" rel="nofollow"><span>.*?<small>(\d+)</small>', page):
        assert client.get(f"/api/classes{unescape(link)}&limit=0").json()["count"] == int(count), link


@pytest.mark.parametrize(
    ("searched", "query", "verdict"),
    [
        ({}, "", "with one kind of edge for each length, all arrowed. Other markings have not all been searched"),
        ({}, "kinds=1", "for them this list is not complete"),
        ({}, "kinds=1&plain=no", "No such class exists. Complete for"),
        ({}, "standard=yes", "No such class exists. Complete for"),
        ({}, "kinds=2", "this factor is still open"),
        ({}, "plain=yes", "this factor is still open"),
        ({}, "arrows=bpcpdp.apbpcm", "this factor is still open"),
        ({"arrows": "standard"}, "kinds=1&plain=no", "this factor is still open"),
        ({"kinds": 2}, "kinds=1&plain=no", "No such class exists. Complete for"),
        ({"kinds": 2}, "kinds=2&plain=no", "No such class exists, unless it is redundant . Complete for"),
        ({"kinds": 2}, "kinds=2", "for them this list is not complete"),
        ({"kinds": 2}, "kinds=3&plain=no", "this factor is still open"),
        ({"kinds": 2}, "kinds=2&plain=yes", "this factor is still open"),
        ({"tiles": PENROSE.rule.prototiles}, "arrows=bpcpdp.apbpcm", "No such class exists. Complete for"),
        ({"tiles": PENROSE.rule.prototiles}, "", "this factor is still open"),
    ],
)
def test_none_is_said_only_of_the_markings_that_were_searched(client, db, searched, query, verdict):
    stored(5, "a2", **{"tiles": "half-rhombs"} | searched)
    assert verdict in text(client.get(f"/classes/?{RHOMBS}&min_rules=99&{query}"))
