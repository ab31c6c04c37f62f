"""The composer's form as a browser without scripts sends it, and the saved compositions."""

from html.parser import HTMLParser

import pytest

from searchcore import EdgeByEdge, read_recipe, read_rule, verify
from searchcore.model.verifier import verify_result
from tests.helpers.responses import body, text
from tests.known import LARGE, SIGNATURES, SMALL
from tilings.models import Composition


class Form(HTMLParser):
    """The fields of the page in a response, as they would be sent."""

    def __init__(self, client, response):
        super().__init__()
        self.client, self.response, self.fields, self.buttons = client, response, {}, []
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        if tag == "input" and (own["type"] not in ("checkbox", "radio") or "checked" in own):
            self.fields.setdefault(own["name"], []).append(own.get("value", "on"))
        elif tag == "select":
            self.select = own["name"]
        elif tag == "option" and "selected" in own and "value" in own:
            self.fields[self.select] = [own["value"]]
        elif tag == "button" and "value" in own:
            self.buttons.append(own["value"])

    def send(self, action="", **changes):
        return Form(self.client, self.client.post("/compose/", self.fields | changes | {"do": action}, follow=True))

    @property
    def recipe(self):
        return self.response.context["recipe"]


@pytest.fixture
def form(client, paper):
    return Form(client, client.get("/compose/", {"step": "~".join([LARGE, *SIGNATURES]), "level": 2}))


def test_only_compatible_classes_are_offered(form):
    factors = form.response.context["offer"]["factors"]
    assert [(str(factor.exact), count) for _, factor, count, _ in factors] == [
        ("1+a2", 3),
        ("a2+a3", 3),
        ("1+a2+a3", 94),
    ]
    assert f"add {SMALL}" in form.buttons


def test_steps_are_added_moved_and_removed(form):
    form = form.send(f"add {SMALL}")
    assert form.recipe.steps[1].results == (None, None, None)  # random from the start
    form.fields = {name: values for name, values in form.fields.items() if not name.endswith("-all")}
    form = form.send("move 1 0").send(order="once")
    assert [step.label for step in form.recipe.applied] == [SMALL, LARGE]
    rule = read_rule(body(form.client.get(f"/compose/rule.json?{form.response.context['query']}")))
    assert verify(rule) is None and rule.tile_counts == form.recipe.matrix
    assert "Choose a class to start from" in text(form.send("remove 0").send("remove 0").response)


def test_ticked_results_outlast_paging_and_closing(form):
    other = form.response.context["steps"][0]["parts"][2]["choices"][4].signature
    form = (
        form.send(**{"s0-2": [SIGNATURES[2], other], f"s0-2-{other}": "0,5"}).send("page 0 2 4").send("open 0").send()
    )
    assert dict(form.recipe.steps[0].results[2]) == {SIGNATURES[2]: 1, other: 0.5}
    assert form.client.get(form.response.context["address"]).context["recipe"] == form.recipe


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        (f"s0-1-{SIGNATURES[1]}", "-3", "Step 1: A weight cannot be negative"),
        (f"s0-1-{SIGNATURES[1]}", "0", "weights for T(1,3,3) are all zero"),
        (f"s0-1-{SIGNATURES[1]}", '"><b>', "must be a number"),
        ("seed", "lucky", "seed must be a whole number"),
        ("level", "99", "from 0 to 64"),
        ("size", "wide", "as a width"),
        ("title", "x" * 201, "at most 200"),
    ],
)
def test_a_mistake_is_named_and_kept(form, field, value, cause):
    sent = form.send("save", **{"title": "Mine", field: value})
    assert sent.response.status_code == 400 and cause in text(sent.response)
    assert sent.fields[field] == [value] and sent.fields["s0-2"] == [SIGNATURES[2]]
    assert not Composition.objects.exists()


def test_empty_oversized_and_incompatible_recipes(client, form):
    assert "recipe is empty" in text(client.post("/compose/", {"do": "save", "title": "Nothing"}))
    assert (
        "Step 2 has been left out" in (page := text(client.get("/compose/", {"step": [SMALL, "n7-x"]})))
        and "CBC" in page
    )
    assert "at most 64 steps" in text(client.get("/compose/", {"step": [SMALL] * 65}))
    assert "largest level that fits is 3" in text(form.send(level="5", rearrange="on").response)
    assert "Choose 1 to 1,000 results for T(1,2,4)" in text(form.send(**{"s0-0": []}).response)
    mixed = Form(client, client.get("/compose/", {"step": [SMALL, "n5-1.1.3ppp-1.2.2pmm-f0.1-b.ab"]}))
    assert "Step 2 is on another set" in text(mixed.response) and mixed.send("remove 1").recipe.n == 7


def test_flips_are_kept_until_the_patch_changes(form):
    form = form.send(rearrange="on").send("flip 0").send("shuffle", count="30").send("flip 1").send("undo")
    assert form.fields["flips"] == ["0,s30"] and any(form.response.context["scene"]["tiles"]["marked"])
    assert verify_result(form.recipe.patch(), form.recipe.factor, 0) is None
    refused = form.send("flip 99999")
    assert refused.response.status_code == 400 and refused.fields["flips"] == ["0,s30"]
    assert form.send(colour="rotation").recipe.flips and "flips are gone" in text(form.send(level="1").response)


def test_a_composition_is_saved_once_and_its_text_stays_text(client, form):
    words = {"title": ' <i>Mine</i>\r\n"λ" ', "note": "one\r\n<script>two</script>"}
    page = form.send("save", colour="rotation", **words).response
    form.send("save", colour="rotation", **words)
    assert page.context["style"].colour == "rotation"
    row = Composition.objects.get()
    assert (row.title, row.note) == ('<i>Mine</i> "λ"', "one\n<script>two</script>")
    assert "<script>two" not in page.text and "<i>Mine" not in client.get("/compositions/").text
    assert read_recipe(client.get(f"{row.get_absolute_url()}recipe.json").content) == form.recipe


def test_the_gallery_starts_with_the_examples_of_the_paper(client, paper):
    client.get("/compositions/")
    rows = client.get("/compositions/").context["examples"]
    assert len(rows) == Composition.objects.count() == 5
    for row in rows:
        assert row.title in text(client.get(row.get_absolute_url()))
        assert client.get(f"{row.get_absolute_url()}picture.svg").content.startswith(b"<svg")
    assert [str(step.factor) for step in rows[3].exact.steps] == ["1+a2", "a2+a3", "1+a2+a3"]
    assert isinstance(rows[4].exact.steps[0], EdgeByEdge) and rows[4].exact.patch().array.marked.any()
