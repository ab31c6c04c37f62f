"""The JSON API. Its filters are tested with those of the pages."""

import json

import pytest

from searchcore import RandomSubstitution, Recipe, named_rule, read_rule, to_json, write_recipe
from searchcore.formats import FORMATS
from searchcore.formats.answer_json import class_data
from tests.helpers.responses import body
from tests.helpers.searches import solved
from tests.known import LARGE, SIGNATURES, SMALL
from tilings.catalogue.filters import ClassFilter


def post(client, address, content):
    return client.post(address, content, content_type="application/json")


def test_classes_are_listed_as_a_search_reports_them(client, paper):
    answer = client.get("/api/classes?n=7&factor=1%2Ba2").json()
    items = {item["label"]: item for item in answer["items"]}
    assert answer["count"] == len(items) == 7
    assert all(class_data(found).items() <= items[found.label].items() for found in solved(7, "1+a2").classes)
    assert client.get(f"/api/classes/{SMALL}").json() == items[SMALL]


def test_results_and_rules(client, paper):
    pages = [client.get(f"/api/classes/{LARGE}/results/{j}?offset=2").json() for j in range(3)]
    assert [(page["count"], len(page["items"])) for page in pages] == [("3", 1), ("5", 3), ("36", 10)]
    signatures = tuple(page["items"][0]["signature"] for page in pages)
    assert read_rule(client.get(f"/api/rules/{LARGE}/{'.'.join(signatures)}").content).signatures == signatures


def test_a_rule_is_looked_up_and_a_recipe_made(client, db):
    file = to_json(named_rule(LARGE, SIGNATURES))
    verdict = post(client, "/api/lookup", file).json()
    assert (verdict["label"], tuple(verdict["signatures"]), verdict["in_catalogue"]) == (LARGE, SIGNATURES, False)
    assert "condition" in post(client, "/api/lookup", file.replace('"+++"', '"+-+"')).json()["fault"]
    recipe = Recipe(RandomSubstitution(SMALL), 3, seed=9)
    patch = json.loads(body(post(client, "/api/patch", write_recipe(recipe))))
    assert [tile["vertices"] for tile in patch["tiles"]] == recipe.patch().array.vertices.tolist()


def test_searches_and_compositions(client, paper):
    searches = client.get("/api/searches?n=7").json()["items"]
    assert [(each["classes"], each["rules"]) for each in searches] == [(7, "13"), (3, "21"), (94, "34743")]
    assert len(client.get(f"/api/searches/{searches[0]['id']}").json()["classes"]) == 7
    first = client.get("/api/compositions").json()["items"][0]
    assert client.get(f"/api/compositions/{first['id']}").json()["recipe"]["steps"][0]["class"] == SMALL


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("classes?facter=2", 400, "no parameter 'facter'"),
        ("classes?limit=5000", 400, "limit"),
        ("classes?offset=x", 400, "offset"),
        ("classes/nonsense", 404, "not a class label"),
        (f"classes/{LARGE}/results/3", 404, "0 to 2"),
        (f"rules/{LARGE}/{'.'.join(SIGNATURES)}?format=doc", 400, "not one of"),
        (f"searches/{10**30}", 404, "nothing at this address"),
        ("nothing", 404, "nothing at this address"),
    ],
)
def test_errors_are_json(client, paper, address, status, cause):
    response = client.get(f"/api/{address}")
    assert response.status_code == status and cause in response.json()["detail"]


def test_incompatible_steps_are_explained(client, db):
    steps = [{"class": SMALL}, {"class": "n7-1.2.4ppp-1.3.3ppm-2.2.3ppp-f1.1-aB.aBc.Cbc"}]
    response = post(client, "/api/patch", {"format": "tilings-recipe/1", "steps": steps})
    assert response.status_code == 400 and "Step 2 has other arrows" in response.json()["detail"]


def test_the_schema_has_the_filters_of_the_pages(client):
    parameters = client.get("/api/openapi.json").json()["paths"]["/api/classes"]["get"]["parameters"]
    assert {each["name"] for each in parameters} == {*ClassFilter.base_fields, "limit", "offset"}


def test_the_schema_declares_the_media_type_of_every_format(client, db):
    checked = 0
    for path, methods in client.get("/api/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            examples = {each["name"]: each.get("example") for each in operation["parameters"]}
            if "format" in examples:
                content = next(iter(operation.get("requestBody", {}).get("content", {}).values()), {})
                address, sent = path.format(**examples), json.dumps(content.get("example"))
                replies = [client.generic(method.upper(), f"{address}?format={name}", sent) for name in FORMATS]
                assert {reply.status_code for reply in replies} == {200}
                types = {reply["Content-Type"].partition(";")[0] for reply in replies}
                assert types == set(operation["responses"]["200"]["content"]) >= {"image/png", "image/vnd.dxf"}
                checked += 1
    assert checked >= 3
