"""The forms for a search and a sweep on sets with scales and kinds of edges: the picker, the preview, the launch."""

import json
from urllib.parse import parse_qsl

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from searchcore import Problem, classic, to_json
from searchcore.parsing import parse_triangles
from searchcore.search import read_set
from tests.helpers.responses import text
from tilings.catalogue.examples import EXAMPLES, SWEEP_EXAMPLES
from tilings.catalogue.markings import count_markings
from tilings.models import Search, Sweep
from tilings.web.picker import Picker

HALVES = {"n": "5", "factor": "a2", "tiles": "half-rhombs"}
PENROSE = classic("penrose-rhombs").rule


def upload(content):
    return SimpleUploadedFile("rule.json", content)


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        ({"kinds": "2"}, {"kinds": 2}),
        ({"kinds": " 2 ", "plain": "yes"}, {"kinds": 2, "plain": True}),
        ({"plain": "no"}, {}),
        ({"tiles": "T(2,1,2)@1/a2, 1,1,3", "plain": "True"}, {"plain": True}),
    ],
)
def test_the_form_takes_scales_kinds_and_plain_edges(client, db, fields, options):
    client.post("/searches/new/", HALVES | fields)
    assert Search.objects.get().problem == Problem(5, "a2", "half-rhombs", **options)
    ticked = 'name="plain" value="yes"' in (page := client.get("/searches/new/", HALVES | fields).text)
    assert ticked and (" checked" in page.partition('name="plain"')[2].partition(">")[0]) == ("plain" in options)


def test_a_marking_may_be_typed_named_pasted_or_uploaded(client, db):
    file = to_json(PENROSE)
    for fields in (
        {"marking": "b+c+d+ a+b+c−"},
        {"marking": "c-b+d+, a+c-b-"},  # the same, with two kinds exchanged and one reversed
        {"tiles": "Penrose rhombs"},
        {"marking": file, "tiles": "special"},
        {"file": upload(file.encode("utf-16")), "tiles": ""},
    ):
        assert client.post("/searches/new/", HALVES | fields).status_code == 302
    assert Search.objects.get().problem.marking == PENROSE.prototiles


@pytest.mark.parametrize(
    ("fields", "blamed", "cause"),
    [
        ({"kinds": "two"}, "kinds", "whole number"),
        ({"kinds": "2", "arrows": "standard"}, "kinds", "need all arrows"),
        ({"n": "11", "factor": "2", "kinds": "3", "plain": "yes"}, "kinds", "which is the limit"),
        ({"plain": "perhaps"}, "plain", "not one of"),
        ({"marking": "a+b+"}, "marking", "not a marking of 2 triangles"),
        ({"marking": "a+a+a+ a+a+a+"}, "marking", "one length"),
        ({"marking": '{"n": 5'}, "marking", "ends too early"),
        ({"marking": to_json(PENROSE), "n": "7"}, "marking", "belongs to n = 5"),
        ({"marking": "b+c+d+ a+b+c-", "kinds": "2"}, "kinds", "has its marks already"),
        ({"file": b""}, "file", "empty"),
        ({"file": b"\x89PNG\0\0"}, "file", "not JSON"),
        ({"file": b" " * 5 * 2**20}, "file", "limit of 4 MiB"),
    ],
)
def test_what_is_wrong_is_said_beside_its_field_and_in_the_preview(client, db, fields, blamed, cause):
    def sent():
        return HALVES | {name: upload(value) if name == "file" else value for name, value in fields.items()}

    assert cause in client.post("/searches/new/", sent()).context["form"].errors[blamed][0]
    assert cause in text(client.post("/searches/preview/", sent()))
    assert not Search.objects.exists()


def test_an_uploaded_file_comes_back_as_text_when_another_field_is_wrong(client, db):
    response = client.post("/searches/new/", HALVES | {"factor": "1.618", "file": upload(to_json(PENROSE).encode())})
    assert json.loads(response.context["form"]["marking"].value())["format"] == "tilings-rule/2"
    assert 'data-marking="b+c+d+ a+b+c-"' in response.text


@pytest.mark.parametrize(
    ("fields", "shown"),
    [
        ({}, ["5 arrow choice s", "a 2 − 1 ≈ 0.618034", "2 1 1 1"]),
        ({"kinds": "2"}, ["18 marking s with up to 2 kinds", "Redundant classes are left out"]),
        ({"kinds": "2", "plain": "yes"}, ["148 marking s"]),
        ({"marking": "b+c+d+ a+b+c-"}, ["Only this marking", "b 1 , arrowed c 1 , arrowed"]),
        ({"n": "7", "kinds": "2", "plain": "yes", "factor": "100"}, ["at least 892 marking s", "the limit"]),
        ({"n": "60", "tiles": "all"}, ["300 triangles; the limit is 64"]),
        ({"tiles": "1,1,3 1,2,2@2"}, ["No rule can exist"]),
    ],
)
def test_the_preview_counts_the_markings_and_shows_the_lengths(client, db, fields, shown):
    page = text(client.get("/searches/preview/", HALVES | fields))
    assert [each for each in shown if each not in page] == []


@pytest.mark.parametrize(("n", "tiles"), [(5, "1,1,3 1,1,3 1,2,2"), (6, "all"), (7, "half-rhombs"), (8, "special")])
@pytest.mark.parametrize("options", [{}, {"plain": True}])
def test_a_count_of_markings_is_that_of_the_search_or_says_that_it_is_a_bound(n, tiles, options):
    problem = Problem(n, "2", tiles, **options)
    count, true = count_markings(problem.triangles, **options), sum(1 for _ in problem.choices())
    assert count.value == true if count.is_exact else 0 < count.value <= true


@pytest.mark.parametrize(("n", "tiles"), [(5, "special"), (8, "1,3,4 2,2,4@3"), (12, "1,4,7@a2 4,4,4 3,3,6@(1+a5)")])
def test_each_scale_on_offer_makes_two_sides_equal(n, tiles):
    rows = Picker(n, tiles).rows
    for row in rows:
        assert sum(scale.is_chosen for scale in row.scales) == 1
        fitting = [scale for scale in row.scales if " = " in scale.title]
        assert fitting
        for scale in fitting:
            [other] = [each.text for each in rows if scale.title.endswith(f"T({each.shape.angles})")]
            one, two = parse_triangles(n, f"{scale.text} {other}")
            assert set(one.sides) & set(two.sides), scale


def test_the_scales_on_offer_reach_the_half_rhombs():
    [scale] = [each for each in Picker(5, "special").rows[1].scales if "leg = leg" in each.title]
    assert read_set(5, f"1,1,3 {scale.text}") == read_set(5, "half-rhombs")


@pytest.mark.parametrize(("example", "slug"), [(EXAMPLES[0], "penrose-rhombs"), (EXAMPLES[1], "ammann-beenker")])
def test_two_examples_find_classics(client, finish, example, slug):
    client.post("/searches/new/", dict(parse_qsl(example.query)))
    assert classic(slug).name in text(client.get(finish(Search.objects.get().problem).get_absolute_url()))


def test_a_sweep_takes_the_same_options(client, db):
    fields = dict(parse_qsl(SWEEP_EXAMPLES[1].query))
    preview = text(client.get("/sweeps/preview/", fields))
    assert "3 factors on 1 tile set: 3 cases" in preview and "18 marking s" in preview
    assert "up to 2 kinds of edge for a length" in text(client.post("/sweeps/new/", fields, follow=True))
    assert set(Search.objects.values_list("kinds", "prototile_set__angles")) == {(2, "1,1,3 1,2,2@(a2-1)")}
    client.post("/sweeps/new/", {"n": "5", "max_factor": "2", "file": upload(to_json(PENROSE).encode())})
    assert Sweep.objects.latest("pk").marking == PENROSE.prototiles.marking
