"""The page of a rule, its files, and looking things up."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from searchcore import RandomSubstitution, Recipe, named_rule, read_recipe, read_rule, to_json, write_recipe
from searchcore.formats.writers import FORMATS
from tests.helpers.responses import body, text
from tests.known import LARGE, SIGNATURES, SMALL
from tilings.compositions import lookup
from tilings.models import BreakdownClass

RULE = f"/rules/{LARGE}/{'.'.join(SIGNATURES)}/"
STEP = "~".join([LARGE, *SIGNATURES])


@pytest.fixture(scope="module")
def file():
    return to_json(named_rule(LARGE, SIGNATURES))


def upload(client, content):
    return client.post("/lookup/", {"file": SimpleUploadedFile("rule.json", content)}, follow=True)


def test_a_rule_needs_no_search(client, db):
    page = text(client.get(RULE))
    assert "not in this catalogue yet" in page and "9 11 16 6 8 11 5 6 9" in page
    assert read_rule(client.get(f"{RULE}rule.json").content).signatures == SIGNATURES
    assert not BreakdownClass.objects.exists()


@pytest.mark.parametrize("format", FORMATS.values(), ids=FORMATS)
def test_every_format_of_a_result_a_rule_and_a_patch(client, paper, format):
    files = set()
    for stem in (f"/classes/{LARGE}/results/2/7.", f"{RULE}rule.", "/compose/patch."):
        response = client.get(stem + format.suffix, {"step": STEP, "level": 2, "size": "20 cm", "title": '"\r\n<'})
        assert response["Content-Type"] == format.media_type
        assert response["Content-Disposition"].endswith(f'.{format.suffix}"')
        files.add(body(response))
    assert len(files) == 3


def test_a_patch_file_carries_its_recipe(client, db):
    content = body(client.get("/compose/patch.json", {"step": STEP, "level": 3, "prototile": 1}))
    assert read_recipe(content) == Recipe(named_rule(LARGE, SIGNATURES), 3, 1)
    assert len(json.loads(content)["tiles"]) == 283 * 20 + 196 * 25 + 157 * 36


def test_too_large_a_patch_is_refused_before_any_of_it_is_made(client, db, monkeypatch):
    monkeypatch.delattr(Recipe, "grow")
    response = client.get("/compose/patch.tex", {"step": STEP, "level": 20})
    assert response.status_code == 400 and "largest level that fits is 2" in text(response)
    assert "level=2" in response.context["offers"][0].url


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        (RULE.replace(".5h", "5h"), 404, "3 signatures"),
        (RULE.replace("4g24", "4g2i"), 404, "it holds 'i'"),
        (RULE.replace("BAC.", "CBA."), 404, "its breakdown of a is BAC, not CBA"),
        ("/rules/nonsense/0/", 404, "not a class label"),
        (f"{RULE}?level=65", 400, "from 0 to 64"),
        (f"{RULE}?colour=pink", 400, "coloured by"),
        (f"{RULE}rule.dxf?size=big", 400, "as a width"),
    ],
)
def test_wrong_addresses(client, db, address, status, cause):
    response = client.get(address)
    assert response.status_code == status and cause in text(response)


def test_what_names_a_rule_leads_to_it(client, db, file):
    citation = client.get(RULE).context["citation"]
    for pasted in (
        file,
        f"```json\n{file}```",
        f"https://elsewhere.example{RULE}",
        str(citation),
        client.get(f"{RULE}rule.svg").text,
        f"{LARGE.replace('-f', '-' + chr(10) + 'f')}/{'.'.join(SIGNATURES)}",
        client.get(f"{RULE}citation.bib").text,
        f"“{LARGE.replace('-', '–')}” with the signatures {SIGNATURES[0]}, {SIGNATURES[1]} and {SIGNATURES[2]}.",
    ):
        assert client.post("/lookup/", {"text": pasted}).url == f"{RULE}?found=sound", pasted[:50]
    assert (
        client.get("/lookup/", {"text": f"https://elsewhere.example{RULE}?level=3"}).url
        == f"{RULE}?level=3&found=sound"
    )


def test_a_label_and_a_recipe_are_looked_up(client, paper):
    assert client.get("/lookup/", {"text": f" {LARGE}. "}).url == f"/classes/{LARGE}/"
    assert client.get("/lookup/", {"text": f"/classes/{LARGE}/?pick=0,0,2"}).url.endswith("/?pick=0%2C0%2C2")
    recipe = Recipe(RandomSubstitution(SMALL), 2, seed=4)
    assert upload(client, write_recipe(recipe).encode()).context["recipe"] == recipe


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: json.dumps(json.loads(text) | {"by": "me"}, sort_keys=True).encode(),
    ],
)
def test_files_as_people_save_them(client, db, file, save):
    assert upload(client, save(file)).redirect_chain == [(f"{RULE}?found=sound", 302)]


def test_other_arrows_are_brought_to_the_representative(client, db, file):
    data = json.loads(file)
    for prototile in data["prototiles"]:
        prototile["arrows"] = prototile["arrows"].translate(str.maketrans("+-", "-+"))
    response = upload(client, json.dumps(data).encode())
    assert "converted to the equivalent representative" in text(response)
    assert [each.arrows for each in response.context["rule"].prototiles] == ["+--", "+++", "++-"]


def test_a_fault_is_drawn(client, db, file):
    data = json.loads(file)
    del data["patches"][1][9]
    response = upload(client, json.dumps(data).encode())
    assert "not sound. Patch 1" in text(response) and "<svg" in response.text.partition('id="fault"')[2]


def test_wrong_files_name_the_cause_and_the_text_is_kept(client, db, file):
    for content, cause in [
        (file[:900].encode(), "ends too early"),
        (b"[" * 10**5, "nested too deeply"),
        (b" " * (lookup.MAX_BYTES + 1), "larger than 16 MiB"),
        (b"\x89PNG\r\n\x1a\n\0\0", "a picture"),
        ("BA · CBA".encode(), "look like breakdowns"),
        (to_json(read_rule(file).patches[0]).encode(), "single patch"),
        (b" \n", "nothing to look up"),
        (b"n7-f1.1", "not a class label"),
    ]:
        response = upload(client, content)
        assert response.status_code == 400 and cause in text(response), cause
    assert "&lt;/textarea&gt;" in client.post("/lookup/", {"text": "</textarea>"}).text
