"""Law: every citation, address and file that we give out leads back to the same thing through Look up."""

import html
import json
import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from searchcore import Problem, identify
from searchcore.formats import FORMATS
from searchcore.model import preferred_form
from searchcore.search import read_hunt, read_range
from tests.helpers import sources
from tests.helpers.jobs import work_off
from tests.helpers.responses import body, text
from tests.known import SMALL
from tilings.catalogue import queries
from tilings.work import control, hunts, sweeps

ELSEWHERE = "https://tilings.example"
# These tables have fixed columns and no place for a name, and the last two hold no arrows either.
NAMELESS = {"csv", "tiles", "vertices", "xyz"}
WITHOUT_ARROWS = {"vertices", "xyz"}
REPORTS = {"cut-report"}  # It holds figures about a cut, and no tile.

each_source = pytest.mark.parametrize("source", sources.SOURCES)


@pytest.fixture
def catalogue(transactional_db):
    return sources.fill()


def paste(client, content):
    return client.post("/lookup/", {"text": content})


def upload(client, response, field="file", address="/lookup/", **others):
    assert response.status_code == 200
    return client.post(address, {field: SimpleUploadedFile("download", body(response)), **others})


def place(response):
    """The path and the query to which Look up has led, without its note that the rule is sound."""
    assert response.status_code == 302, text(response)[200:700]
    parts = urlsplit(response.url)
    return parts.path, {key: value for key, value in parse_qsl(parts.query) if key != "found"}


def names_of(client, source):
    """The page of a sample rule, and each text on that page that names the rule."""
    label, rule = sources.sample(source)
    address = queries.rule_page(label, rule.signatures)
    page = client.get(address)
    citation = html.unescape(re.search(r'id="citation">(.*?)</p>', page.text)[1])
    links = [html.unescape(link) for link in re.findall(r'href="([^"]+)"', page.text)]
    files = [link for link in links if re.search(r"/(rule\.[a-z.]+|citation\.bib|analysis|peaks\.csv)$", link)]
    bibtex = client.get(next(link for link in files if link.endswith(".bib"))).text
    assert len(files) > 10
    typeset = citation.replace("-", "–").replace(". ", ".\n")
    return address, [
        citation,
        typeset,
        bibtex,
        address,
        f"<{ELSEWHERE}{address}>",
        *(ELSEWHERE + each for each in files),
    ]


@each_source
def test_the_citations_and_addresses_of_a_rule(client, catalogue, source):
    address, names = names_of(client, source)
    for name in names:
        assert place(paste(client, name)) == (address, {}), name[:200]
    view = {"level": "2", "arrows": "on", "colour": "rotation"}
    assert place(paste(client, f"{ELSEWHERE}{address}?level=2&arrows=on&colour=rotation")) == (address, view)
    for name in names[:4]:
        sides = client.post("/compare/", {"first": name}).context["sides"]
        assert sides[0]["found"].url == address, name[:200]


@pytest.mark.parametrize(
    "source", [pytest.param(each, marks=[pytest.mark.slow] * (each != "counted")) for each in sources.SOURCES]
)
def test_the_files_of_a_rule(client, catalogue, source):
    label, rule = sources.sample(source)
    address = queries.rule_page(label, rule.signatures)
    for format in FORMATS.values():
        response = upload(client, client.get(f"{address}rule.{format.suffix}"))
        turns_symmetric_tiles = rule.symmetries != tuple(each.symmetries for each in rule.prototiles)
        if format.name in REPORTS or (format.name == "csv" and turns_symmetric_tiles):  # Its rows are only edges.
            assert response.status_code == 400, format.name
        elif format.name in WITHOUT_ARROWS:
            imported = response.context["imported"]
            assert not imported.complete or identify(preferred_form(rule))[0] in [
                each.label for each in imported.readings
            ]
        else:
            assert place(response) == (address, {}), format.name


@each_source
def test_the_files_and_addresses_of_a_tiling(client, catalogue, source):
    label, rule = sources.sample(source)
    asked = {"step": "~".join([label, *rule.signatures]), "level": "1", "prototile": "0"}
    framed = {"step": asked["step"], "fill": "400x300px", "tiles": "60", "palette": "lagoon", "purpose": "wallpaper"}
    for query, formats in ((asked, FORMATS.keys() - NAMELESS - REPORTS), (framed, {"svg", "png", "pdf"})):
        drawing = client.get("/compose/patch.svg", query)
        returns = [paste(client, ELSEWHERE + drawing.wsgi_request.get_full_path())]
        returns += [upload(client, client.get("/compose/recipe.json", query))]
        returns += [
            upload(client, client.get(f"/compose/patch.{FORMATS[name].suffix}", query)) for name in sorted(formats)
        ]
        for response in returns:
            path, fields = place(response)
            assert path == ("/download/" if query is framed else "/compose/")
            assert shapes(client.get("/compose/patch.svg", fields)) == shapes(drawing)


@each_source
def test_a_drawing_that_lacks_tiles_is_not_taken_for_its_rule(client, db, source):
    label, rule = sources.sample(source)
    drawing = client.get(f"/rules/{label}/{'.'.join(rule.signatures)}/rule.svg").text
    *_, last = re.finditer(r"M[^MZz\"]*[Zz]", drawing.partition('class="arrows"')[0])
    robbed = drawing[: last.start()] + drawing[last.end() :]
    assert place(paste(client, drawing))[0].startswith("/rules/")
    assert paste(client, robbed).status_code == 400
    assert client.post("/api/lookup", robbed, "image/svg+xml").json().get("sound") is not True


def shapes(response):
    """The outlines and colours of a drawing."""
    return re.findall(rb'(?:\bd|fill)="[^"]*"', body(response))


def test_a_file_of_results_that_runs_out_of_time_says_where_it_goes_on(client, catalogue, monkeypatch):
    monkeypatch.setattr("tilings.web.views.classes.SECONDS_PER_FILE", -1)
    *_, result, last = map(json.loads, body(client.get(f"/classes/{SMALL}/class.jsonl?from=3")).splitlines())
    assert (result["prototile"], result["position"]) == (2, "1") and last["next"].endswith("class.jsonl?from=4")


def test_the_files_and_addresses_of_a_class(client, catalogue):
    address = f"/classes/{SMALL}/"
    assert place(paste(client, f"{ELSEWHERE}/api{address}")) == (address, {})
    assert place(upload(client, client.get(f"{address}class.jsonl"))) == (address, {})
    assert place(upload(client, client.get("/classes.jsonl", {"breakdown": "BA,CBA,CBC"}))) == (address, {})
    for suffix in ("json", "svg", "png"):
        assert place(upload(client, client.get(f"{address}results/2/1.{suffix}"))) == (address, {"pick": "0,0,1"})
    lines = upload(client, client.get("/classes.jsonl", {"counted": "any"})).context["lines"]
    assert len(lines) == 8 and all(line.row for line in lines)
    uncounted = sources.sample("found").label
    assert place(paste(client, uncounted)) == (f"/classes/{uncounted}/", {})


@pytest.mark.parametrize(
    "problem",
    [
        Problem(7, "1+a2"),
        Problem(7, "1+a2", arrows="standard", supertile="2,2,3"),
        Problem(5, "a2", "half-rhombs", kinds=2),
        Problem(5, "a2", sources.classic("penrose-rhombs").rule.prototiles),
        Problem(5, "a2", arrows="off", method="backtrack"),
    ],
    ids=str,
)
def test_the_answer_of_a_search(client, transactional_db, problem):
    search = control.launch(problem)
    work_off()
    answer = client.get(f"{search.get_absolute_url()}answer.json")
    assert place(upload(client, answer)) == (search.get_absolute_url(), {})
    search.delete()
    path, fields = place(upload(client, answer))
    assert path == "/searches/new/" and client.post(path, fields).status_code == 302
    assert queries.searches().get().problem == problem


def test_the_json_of_a_sweep_and_of_a_hunt(client, transactional_db):
    works = (
        sweeps.launch(read_range("5", "2", "half-rhombs", "", "all", kinds="2")),
        hunts.launch(read_hunt(7, "a2", most=2)),
    )
    for work, kind in zip(works, ("sweep", "hunt"), strict=True):
        answer = client.get(f"/api/{kind}s/{work.pk}")
        assert place(upload(client, answer)) == (work.get_absolute_url(), {})
        work.delete()
        path, fields = place(upload(client, answer))
        assert path == f"/{kind}s/new/"
        again = client.post(path, fields).url
        assert place(upload(client, answer)) == (again, {})
        assert paste(client, json.dumps(answer.json() | {"n": [], "max_factor": {}})).status_code == 400


def test_the_certificate_and_the_citation_of_a_none(client, transactional_db):
    search = control.launch(Problem(11, "a3+2a4+2a5", arrows="standard"))
    work_off()
    certificate = client.get(f"{search.get_absolute_url()}certificate.json")
    citation = client.get(search.get_absolute_url()).context["citation"]
    page = "/no-rule/none-1.4.6-1.5.5-2.3.6-2.4.5-3.3.5-f0.0.1.2.2-standard/"
    assert place(upload(client, certificate)) == (page, {})
    for name in (str(citation), client.get(f"{page}citation.bib").text, f"{ELSEWHERE}{page}certificate.json"):
        assert place(paste(client, name)) == (page, {})
    assert "there is none" in text(client.post("/compare/", {"first": str(citation)}))
    changed = re.sub(r'("multipliers": \[\s*-?)', r"\g<1>7", certificate.text)
    assert "does not hold" in text(paste(client, changed))


def test_the_addresses_of_other_pages(client, catalogue):
    search, composition = catalogue
    for page in ("/atlas/7/", "/factors/7/1.1/", "/sets/1.2.4-1.3.3-2.2.3/", "/classes/", "/classics/", "/glossary/"):
        assert place(paste(client, f"{ELSEWHERE}{page}?n=7")) == (page, {"n": "7"})
    assert place(paste(client, f"{ELSEWHERE}/classes.jsonl?n=7")) == ("/classes/", {"n": "7"})
    for page in (search.get_absolute_url(), composition.get_absolute_url()):
        assert place(paste(client, f"http://testserver{page}")) == (page, {})
        assert paste(client, ELSEWHERE + page).status_code == 400
    assert place(paste(client, f"/api/searches/{search.pk}/progress")) == (search.get_absolute_url(), {})
    for stranger in (f"{ELSEWHERE}//evil.example/", "//evil.example/", f"{ELSEWHERE}/logout/"):
        assert paste(client, stranger).status_code == 400
