"""The pages and downloads, without a browser."""

import json
import re
from collections import Counter
from html import unescape
from urllib.parse import parse_qs, parse_qsl, urljoin, urlsplit
from xml.etree import ElementTree

import pytest
from django.test import Client
from django.urls import resolve

from searchcore import Problem, read_rule, solve, verify
from tests.helpers.responses import body, text
from tests.known import LARGE, SMALL
from tilings.catalogue.examples import EXAMPLES
from tilings.models import Factor, PrototileSet, Search, SupertileCount
from tilings.web import urls
from tilings.work import control

FORM = {"n": "7", "factor": "1+a2", "tiles": "special", "arrows": "all", "supertile": "", "method": "regions"}
CLASS = f"/classes/{LARGE}/"


def test_the_form_launches_one_search_by_regions(client, db):
    first = client.post("/searches/new/", {"n": "7", "factor": "1+a2"})
    assert client.post("/searches/new/", FORM | {"factor": "A₂ + 1"}).url == first.url
    assert Search.objects.get().method == "regions"
    page = text(client.get(first.url))
    assert "Searching" in page and "Complete" not in page and "no rule" not in page


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_every_example_finds_something(client, db, example):
    assert f'value="{example.factor}"' in client.get(f"/searches/new/?{example.query}").text
    client.post("/searches/new/", dict(parse_qsl(example.query)))
    answer = solve(Search.objects.get().problem)
    assert answer.classes or min(answer.counts, default=0) > 0


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("n", "3", "from 4 to 60"),
        ("n", "", "Give n"),
        ("factor", "1", "greater than 1"),
        ("factor", "<script>x</script>", "Cannot read"),
        ("factor", "100", "limit"),
        ("factor", "2\0", "Null"),
        ("tiles", "1,2,3", "sum to 6"),
        ("tiles", "", "empty"),
        ("supertile", "1,1,5", "triangle of the set"),
        ("budget", "1h 30", "such as 30s"),
    ],
)
def test_bad_input_is_shown_beside_its_field_and_stores_nothing(client, db, field, value, cause):
    response = client.post("/searches/new/", FORM | {field: value})
    assert response.status_code == 400
    assert cause in re.search(f'id="id_{field}_error">(.*?)</ul>', response.text)[1]
    assert "<script>x" not in response.text
    assert response.context["form"][field].value() == value
    assert not (Search.objects.exists() or Factor.objects.exists() or PrototileSet.objects.exists())


def test_a_decimal_offers_exact_factors(client, db):
    response = client.post("/searches/new/", FORM | {"factor": "2,8019", "arrows": "standard"})
    link = unescape(re.search(r'href="([^"]*)">Use 1\+a2<', response.text)[1])
    assert dict(parse_qsl(link.partition("?")[2], keep_blank_values=True)) == FORM | {"arrows": "standard"}


def test_other_sites_and_host_names_are_refused(db):
    assert Client(enforce_csrf_checks=True).post("/searches/new/", FORM).status_code == 403
    assert Client().get("/", headers={"host": "elsewhere.example"}).status_code == 400
    assert not Search.objects.exists()


def test_a_search_without_rules_says_why(client, finish):
    page = text(client.get(finish(Problem(7, "a2")).get_absolute_url()))
    assert "no rule" in page and "breakdowns never agree" in page and "Complete" in page


def test_stop_and_resume(client, db):
    url = control.launch(Problem(7, "1+a2")).get_absolute_url()
    assert client.get(f"{url}stop/").status_code == 405
    assert "Incomplete" in text(client.post(f"{url}stop/", follow=True))
    assert client.get(f"{url}answer.json").json()["complete"] is False
    assert "Its time budget is 90 s" in text(client.post(f"{url}resume/", {"budget": "1,5 min"}, follow=True))
    assert "Start again" in text(client.post(f"{url}cancel/", follow=True))
    assert "Searching" in text(client.post(f"{url}resume/", follow=True))


def test_every_kind_of_link_leads_somewhere(client, finish):
    for options in ({}, {"arrows": "off"}, {"supertile": "1,1,3"}, {"supertile": "1,2,2"}):
        finish(Problem(5, "a2", **options))
    entries = set(re.findall('id="([^"]+)"', client.get("/glossary/").text))
    seen, queue = Counter(), ["/"]
    while queue:
        response = client.get(url := queue.pop(), follow=True)
        assert response.status_code == 200 and body(response), url
        if response["Content-Type"].startswith("text/html"):
            assert set(re.findall('/glossary/#([^"]*)', response.text)) <= entries, url
            for link in sorted(
                {urljoin(url, unescape(a)) for a in re.findall('(?:href|src)="([^"#]+)', response.text)}
            ):
                parts = urlsplit(link)
                if not parts.netloc and not link.startswith("/static/"):
                    kind = (
                        resolve(parts.path).url_name,
                        parts.path.rpartition(".")[2][-4:],
                        *sorted(parse_qs(parts.query))[:2],
                    )
                    seen[kind] += 1
                    queue += [link] * (seen[kind] == 1)
    posted = {
        "analyse-classes",
        "atlas-search",
        "change-search",
        "change-sweep",
        "count-results",
        "preview",
        "sweep-preview",
        "health",
        "account",
        "login",
        "logout",
    }
    saved = {"composition", "composition-file", "composition-picture", "sweep", "hunt", "diffraction", "internal", None}
    saved |= {"certificate", "find", "found-rule", "found-picture", "found-file", "peaks", "peaks-file"}
    saved |= {"no-rule", "no-rule-citation", "no-rule-certificate"}  # These searches all have rules.
    assert {route.name for route in urls.urlpatterns[:-2]} - posted - saved <= {kind[0] for kind in seen}


def test_a_class_page_and_its_downloads(client, finish):
    search = finish(Problem(7, "1+a2+a3"))
    assert "94 classes, 34,743 rules" in text(client.get(search.get_absolute_url()))
    assert len(client.get(f"{search.get_absolute_url()}answer.json").json()["classes"]) == 94
    page = text(client.get(f"{CLASS}?pick=2,4,35"))
    assert "540 rules" in page and "No. 35, in the rule" in page and "Page 3 of 3" in page
    download = client.get(f"{CLASS}rule.json?pick=2,4,35")
    rule = read_rule(download.content)
    assert verify(rule) is None and "attachment" in download["Content-Disposition"]
    assert all(signature in page for signature in rule.signatures)
    assert client.get(f"{CLASS}results/2/35.json").json()["tiles"] == json.loads(download.content)["patches"][2]
    for name in ("rule.svg", "results/2/35.svg", "results/2/35/picture.svg", "thumbnail.svg"):
        assert ElementTree.fromstring(client.get(CLASS + name).content).tag.endswith("svg")
    assert re.search(r"pick=\d+,\d+,\d+#", client.get(f"{CLASS}?pick=random").url)

    for address, status, cause in [
        (f"{CLASS}?pick=0,0,36", 400, "0 to 35"),
        (f"{CLASS}rule.svg?pick=0,0", 400, "Pick 3"),
        (f"{CLASS}?pick=<b>", 400, "'<b>'"),
        (f"{CLASS}?page2=-1&page0=x&page1=99", 200, "Page 1 of 3"),
        (f"{CLASS}results/3/0.svg", 404, "3, 5, 36"),
        (CLASS.replace("BAC", "bAC", 1), 404, "There is no such class"),
        (f"/classes/{SMALL}/", 404, "Search its set and factor"),
        ("/classes/nonsense/", 404, "not a class label"),
        (f"/searches/{'9' * 30}/", 404, "nothing at this address"),
    ]:
        response = client.get(address)
        assert response.status_code == status and cause in text(response), address


def test_a_single_supertile_shows_which_results_are_partial(client, finish):
    finish(Problem(7, "1+a2", arrows="standard", supertile="2,2,3"))
    url = f"/tallies/{SupertileCount.objects.get().pk}/"
    assert ">partial<" not in client.get(url).text
    finish(Problem(7, "1+a2"))
    page = client.get(url).text
    # Three classes hold 3, 1 and 1 results, and the last two share theirs.
    assert (page.count(">in a class<"), page.count(">partial<")) == (4, 20)


def test_paging_through_more_than_64_bits_of_dissections(client, finish):
    finish(Problem(4, "12", arrows="off"))
    url = f"/tallies/{SupertileCount.objects.get().pk}/"
    assert f"No. {2**66 - 1}" in text(client.get(f"{url}?page={2**70}"))
    assert len(client.get(f"{url}{2**66 - 1}.json").json()["tiles"]) == 144
    assert client.get(f"{url}{2**66}.json").status_code == 404


def test_drawing_that_takes_too_long_says_so(client, finish, monkeypatch):
    finish(Problem(7, "1+2a2+a3", arrows="standard", supertile="2,2,3"))
    monkeypatch.setattr("tilings.catalogue.deadlines.DRAWING_SECONDS", 0)
    response = client.get(f"/tallies/{SupertileCount.objects.get().pk}/")
    assert response.status_code == 503 and "Still counting" in response.text


def test_results_are_counted_when_asked_for_and_the_partial_ones_shown(client, finish):
    url = finish(Problem(7, "1+a2", arrows="standard")).get_absolute_url()
    assert Search.objects.count() == 1 and "Count all results" in text(client.get(url))
    assert "counting" in text(client.post(f"{url}count/", follow=True))
    for search in Search.objects.exclude(supertile=""):
        finish(search.problem)
    page = client.get(url)
    assert "All choices 6 (3 partial) 12 (9 partial) 24 (20 partial)" in text(page)
    partial = client.get(re.findall(r'href="([^"]*only=partial)"', page.text)[-1]).text
    assert (partial.count(">in a class<"), partial.count(">partial<")) == (0, 20)


def test_the_figure_has_a_box_for_each_group_of_results(client, paper):
    figures = re.findall(r'src="([^"]*/figures/[^"]*)"', client.get(paper[2].get_absolute_url()).text)
    assert len(figures) == 2
    captions = [each.text for each in ElementTree.fromstring(client.get(figures[0]).content).findall(".//{*}text")]
    assert captions.count("CBA · CBC") == 1 and len(captions) == 3 + 3 + 3 + 2
    assert "/figures/" not in client.get(paper[4].get_absolute_url()).text
    assert client.get(f"{paper[4].get_absolute_url()}figures/pmm.ppp.ppm.svg").status_code == 404


@pytest.mark.parametrize(
    ("fields", "shown"),
    [
        ({}, "3 3 5 1 4 3 2 1 3"),
        ({"tiles": "1,1,5 1,2,4"}, "No rule can exist"),
        ({"factor": "1+"}, "T(2,2,3)"),
        ({"n": "<b>"}, "not '<b>'"),
    ],
)
def test_the_preview(client, db, fields, shown):
    assert shown in text(client.get("/searches/preview/", FORM | fields))
    assert not Search.objects.exists()


def test_the_pages_of_sets_and_factors(client, paper):
    assert "In all 16 Standard 1" in (page := text(client.get("/sets/1.2.4-1.3.3-2.2.3/"))) and "94 classes" in page
    assert "5.048917 Pisot unit" in (page := text(client.get("/factors/7/1.1.1/"))) and "9 11 16 6 8 11 5 6 9" in page
    assert "No searches yet" in text(client.get("/sets/1.1.58-20.20.20/"))
    for address in ("/sets/1.2.4-1.1.3/", "/sets/1.2/", "/factors/7/1/", "/factors/99/2/", "/factors/7/1.1.1.1/"):
        assert client.get(address).status_code == 404, address


def test_our_side_of_the_differences_is_computed(client, db, request):
    assert text(client.get("/completeness/")).count("not complete yet") == 2
    request.getfixturevalue("paper")
    assert "90 classes 94 classes" in (page := text(client.get("/completeness/"))) and "have 2 and 12" in page
