"""The composer's form as a browser without scripts sends it, and the saved compositions."""

import html
import re
from html.parser import HTMLParser

import pytest

from searchcore import EdgeByEdge, RandomSubstitution, Recipe, read_recipe, read_rule, verify
from searchcore.formats import recipe_data
from searchcore.model.verifier import verify_result
from tests.helpers.responses import body, text
from tests.known import LARGE, SIGNATURES, SMALL
from tilings.compositions import gallery
from tilings.models import Composition

ONLY_RULE = "n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab"  # a class of one rule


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


def link(response, path):
    return html.unescape(re.search(f'href="({re.escape(path)}[^"]*)"', response.text)[1])


def test_steps_without_a_choice_are_one_rule_however_they_are_written(client, form):
    mixed = form.send(f"add {SMALL}")
    assert "Step 2 chooses among several results" in text(mixed.response) and "rule.json" not in mixed.response.text
    # The first two prototiles have one result each, and "all" stays ticked for them.
    unticked = Form(client, mixed.response)
    del unticked.fields["s1-2-all"]
    for response in (
        unticked.send().response,
        mixed.send("one 1").response,
        client.get("/compose/", {"step": [ONLY_RULE, ONLY_RULE], "level": 4}),
    ):
        rule = read_rule(body(client.get(link(response, "/compose/rule.json"))))
        assert verify(rule) is None and rule.tile_counts == response.context["recipe"].matrix
        assert "Entropy" not in text(response)
        row = gallery.save(response.context["recipe"], "Plain", "", None)
        assert "New seed" not in text(client.get(row.get_absolute_url()))


def test_the_entropy_is_given_as_an_upper_bound(client, paper):
    page = text(client.get("/compose/", {"step": SMALL, "level": 1, "prototile": 2}))
    # They are log2(3) / 11 = 0.144087… and 0.057139…, and a bound is rounded up.
    assert "This patch at most 0.1441 bits In the limit at most 0.0572 bits" in page


def test_the_address_follows_every_removal_and_every_mistake(form):
    two = form.send(f"add {SMALL}")
    assert SMALL not in two.send("remove 1", seed="lucky").response.context["address"]
    assert two.send("remove 1").send("remove 0").response.context["address"] == "/compose/"
    wrong = form.send(seed="lucky")
    assert Form(form.client, form.client.get(wrong.response.context["address"])).fields["seed"] == ["lucky"]


def test_flips_that_change_nothing_are_not_called_a_rearrangement(client, form):
    rigid = form.send(level="0").send("shuffle")
    assert "nothing was shuffled" in text(rigid.response) and not rigid.recipe.flips
    assert "This patch has flips" not in text(rigid.response)
    assert "at least one flip" in text(form.send("shuffle", count="0").response)
    there = form.send(level="1", prototile="2", rearrange="on").send("flip 0")
    undone = next(
        back
        for back in (there.send(f"flip {number}") for number in range(len(there.response.context["scene"]["flips"])))
        if not any(back.response.context["scene"]["tiles"]["marked"])
    )
    assert "left the patch as it was" in text(undone.response)
    saved = undone.send("save", title="There and back").response
    assert "rearranged" not in text(saved) and not saved.context["recipe"].flips
    assert "rearranged" in text(there.send("save", title="There").response)
    earlier = Composition.objects.create(title="Saved earlier", recipe=recipe_data(undone.recipe))
    assert "rearranged" not in text(client.get(earlier.get_absolute_url()))


@pytest.fixture
def saved(db):
    return gallery.save(Recipe(RandomSubstitution(ONLY_RULE), 3), "Mine", "", None, "colour=rotation&size=200")


def test_all_of_a_saved_composition_follows_its_level(client, saved):
    response = client.get(saved.get_absolute_url(), {"level": 5})
    assert "Value 11.09" in text(response)
    assert read_rule(body(client.get(link(response, "/compose/rule.json")))) == saved.exact.at(5).rule()
    assert read_recipe(body(client.get(link(response, "/compose/recipe.json")))) == saved.exact.at(5)


def test_a_mistyped_width_is_named_beside_its_field(client, saved):
    response = client.get(saved.get_absolute_url(), {"size": "30 cn"})
    assert response.status_code == 200 and "Cannot read '30 cn' as a width" in text(response)
    assert 'value="30 cn"' in response.text and "/compose/patch." not in response.text
    assert "size=" not in link(client.get(saved.get_absolute_url(), {"size": ""}), "/compose/patch.svg")


def test_deleting_asks_first(client, saved):
    page = Form(client, client.get(saved.get_absolute_url()))
    assert 'name="delete"' not in page.response.text and "ask" in page.buttons
    question = client.post(saved.get_absolute_url(), {"do": "ask"})
    assert "Delete “Mine”?" in text(question) and 'name="delete"' in question.text and Composition.objects.exists()
    client.post(saved.get_absolute_url(), {"delete": ""})
    assert not Composition.objects.exists()


@pytest.mark.parametrize(
    ("query", "from_star"),
    [("arrows=on", True), ("prototile=star&arrows=on", True), ("prototile=1&star=0a0bx7", False)],
)
def test_a_page_that_opens_on_a_star_keeps_it_on_offer(client, db, query, from_star):
    row = gallery.save(Recipe(RandomSubstitution(SMALL), 1, star="0a0bx7"), "Star", "", None)
    response = client.get(f"{row.get_absolute_url()}?{query}")
    assert bool(response.context["recipe"].star) == from_star and "the star 0a0bx7" in text(response)


def test_results_that_nobody_has_counted_are_listed_only_on_request(client, db):
    form = Form(client, client.get("/compose/", {"step": ONLY_RULE}))
    assert form.response.context["draft"].opened is None and "Its only result" in text(form.send("open 0").response)
