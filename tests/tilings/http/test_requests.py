"""No request gives a server error. They are made from the API's own schema, and from the pages' addresses."""

import json
import random
from urllib.parse import parse_qsl, quote, urlencode

import pytest

from searchcore import Problem, RandomSubstitution, Recipe, classic
from searchcore.finding import read_goal
from searchcore.search.hunts import read_hunt
from searchcore.search.sweeps import read_range
from tests.helpers.damage import VALUES, damaged, misspelt
from tests.helpers.jobs import work_off
from tests.known import SMALL
from tilings.api.schemas import SIGNATURES
from tilings.compositions import gallery
from tilings.models import SupertileCount
from tilings.work import control, finds, hunts, sweeps

pytestmark = pytest.mark.slow

TYPED = ["7", "0", "yes", "on", "a2", "1e6", "special", "svg", "30cm", *map(str, VALUES)]


@pytest.fixture
def ids(transactional_db):
    """One thing of each kind, by the word for it in addresses."""
    search = control.launch(Problem(7, "1+a2"))
    control.launch(Problem(7, "1+a2", arrows="standard", supertile="2,2,3"))
    hunt, sweep = hunts.launch(read_hunt(5, "a2")), sweeps.launch(read_range("5", "2", "", "", "all"))
    screened = control.launch(Problem(7, "9+a2", arrows="standard"))
    work_off()
    find = finds.launch(read_goal(7, factor="1+a2"))
    saved = gallery.save(Recipe(RandomSubstitution(SMALL), 2), "A title", "", None)
    things = {
        "searches": search,
        "hunts": hunt,
        "finds": find,
        "certificate": screened,
        "sweeps": sweep,
        "compositions": saved,
        "tallies": SupertileCount.objects.get(),
    }
    return {name: thing.pk for name, thing in things.items()}


def api_requests(client, ids):
    """For each operation: its method, its path, the names of its parameters, and its body."""
    schema = client.get("/api/openapi.json").json()
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            examples = {each["name"]: each.get("example") for each in operation["parameters"]}
            thing = "certificate" if path.endswith("/certificate") else path.split("/")[2]
            fields = examples | {"id": ids.get(thing), "action": "pause", "prototile": 2}
            content = next(iter(operation.get("requestBody", {}).get("content", {}).values()), {})
            body = content.get("example")
            if name := content.get("schema", {}).get("$ref", "").rpartition("/")[2]:
                properties = schema["components"]["schemas"][name]["properties"]
                body = {key: own.get("examples", [own.get("default")])[0] for key, own in properties.items()}
            asked = [each for each in operation["parameters"] if each["in"] == "query"]
            query = {each["name"]: examples[each["name"]] if each.get("required") else None for each in asked}
            yield method.upper(), path.format(**fields), query, body


def page_requests(ids):
    rule, recipe = f"/rules/{SMALL}/{SIGNATURES}", f"step={SMALL}&level=2&seed=7&prototile=1&order=random&flips=s2"
    style = "colour=rotation&arrows=on&size=30cm&title=T&outlines=on"
    for address in [
        "/atlas/7/?size=3&max_factor=4&page=1",
        "/classes/?n=7&tiles=special&factor=1,1,0&arrows=pmm.ppp.ppm&breakdown=b:CBA&max_rules=5&h1_rank=6&sort=rules&page=1",
        "/classes.jsonl?n=7&max_factor=3",
        f"/classes/{SMALL}/?pick=0,0,1&page2=1",
        f"/classes/{SMALL}/class.jsonl?from=1",
        f"/classes/{SMALL}/results/2/1.svg?{style}",
        f"/classes/{SMALL}/tiling.svg?shape=square",
        f"{rule}/?level=2&prototile=1&star=&colour=rotation",
        f"{rule}/rule.tex?{style}",
        f"/compose/?{recipe}",
        f"/compose/patch.dxf?{recipe}&{style}",
        f"/compose/rule.json?step={SMALL}~{SIGNATURES.replace('.', '~')}&level=2",
        "/searches/preview/?n=7&factor=a2&tiles=special&arrows=all&supertile=&method=regions",
        "/searches/{searches}/?page=1&results=1".format(**ids),
        "/sweeps/{sweeps}/?show=all".format(**ids),
        "/hunts/{hunts}/?page=1".format(**ids),
        "/tallies/{tallies}/3.json?title=T".format(**ids),
        "/compositions/{compositions}/?colour=rotation".format(**ids),
        "/sets/1.2.4-1.3.3-2.2.3/?page=1",
        "/factors/7/1.1/?page=1",
        f"/lookup/?text={SMALL}",
        "/classes/?n=5-7&prototiles=2,3&family=inscribed&irrational=yes&lattice=no&max_factor=3&view=rules",
        f"/rules/{classic('tuebingen').label}/{'.'.join(classic('tuebingen').signatures)}/peaks/?page=1",
        "/work/?whose=all",
        f"/download/?step={SMALL}&seed=7&purpose=poster&fill=A4&edge=2cm&move=1cm,0&turn=5&palette=gold&line=1px",
        "/download/?step=danzer&purpose=cutter&fill=A4&tiles=30&kerf=0.2&merge=on&sliver=3&loose=2&sheet=A3",
        f"/compose/patch.pdf?step={SMALL}&fill=A3&tiles=20&sheet=A4&ancestor=1&trim=whole&background=red",
    ]:
        path, _, query = address.partition("?")
        yield "GET", path, dict(parse_qsl(query, keep_blank_values=True)), None


def send(client, method, path, query, body):
    given = urlencode({name: value for name, value in query.items() if value is not None}, errors="replace")
    content = body.encode(errors="replace") if isinstance(body, str) else json.dumps(body)
    response = client.generic(method, f"{quote(path, errors='replace')}?{given}", content, "application/json")
    if response.streaming:
        b"".join(response.streaming_content)
    return response.status_code


def spoilt(chance, method, path, query, body):
    part = chance.choice(["path", *query, *["body"] * 9 * bool(body)])
    if part in query:
        query = query | {part: chance.choice([misspelt(query[part] or "7", chance), chance.choice(TYPED)])}
    start = path.index("/", 1) + 1 if path.count("/") > 1 else len(path)
    path = path[:start] + misspelt(path[start:], chance) if part == "path" else path
    return method, path, query, damaged(body, chance) if part == "body" else body


def test_the_examples_work_and_no_change_to_them_gives_a_server_error(client, ids):
    requests = sorted([*api_requests(client, ids), *page_requests(ids)], key=lambda request: request[0] == "DELETE")
    for request in requests:
        statuses = {send(client, *spoilt(random.Random(seed), *request)) for seed in range(8)}
        assert max(statuses) < 500 and send(client, *request) < 400, request
