"""The catalogues of a release: one with finished work and what its routes answer, and two with unfinished work."""

import gzip
import json
import sqlite3
from contextlib import closing

from ...conftest import wait_for
from ..running import ask, completed, database
from . import save, since

LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
SIGNATURES = "b8g2900.a83h2820.6h0wn24060"
RULE = f"{LABEL}/{SIGNATURES}"
RECIPE = {"format": "tilings-recipe/1", "steps": [{"class": LABEL, "results": "all"}], "level": 2, "seed": "7"}
COMPOSED = f"?step={LABEL}~all~all~6h0wn24060:1&order=repeat&seed=7&prototile=1&level=2"
ANALYSIS = "/api/rules/n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab/3g0.n0g0/analysis"
FORM = {"tiles": "special", "arrows": "all", "method": "regions"}
RHOMBS = "n5-em1.1e1e1e0.1-1.1.3bcd-1.2.2abC-f0.1-b.d.AB.Dc"
FRAME = "?step=penrose-rhombs&fill=A5&edge=3cm&trim=whole&move=1cm,2cm&turn=10&centre=star&join=on"
LOOK = "palette=lagoon&background=white&line=0.3mm&line_colour=black&ancestor=1&outlines=on"
FRAMED = {
    "format": "tilings-recipe/2",
    "steps": [{"class": RHOMBS, "results": [{"d10": "1"}, {"30": "1"}]}],
    "level": 10,
    "frame": {"fill": "105 x 148 mm", "edge": "30mm", "trim": "cut", "move": "0mm,0mm", "join": "on"},
}
HALF_SQUARE = '[{"supertile": [[0, 0], [2, 0], [1, 1]], "tiles": [[[0, 0], [1, 1], [1, 0]], [[2, 0], [1, 1], [1, 0]]]}]'
FIND = {"n": 7, "tiles": "special", "factor": "3+5a2+6a3", "symmetric": "yes"}
LONGER_FIND = {"n": 7, "max_factor": 16, "symmetric": True}  # whose first attempts fail
FILTERS = (
    "n=7&tiles=special&factor=1%2Ba2&pv=no&unit=yes&standard=yes&arrows=pmm.ppp.ppm&sort=label",
    "n=7&min_factor=4.5&max_factor=5.5&min_rules=540&max_rules=1e6&directions=preserves&sort=-rules",
    "breakdown=b:CBA&sort=-factor&limit=2&offset=1",
    "n=5&symmetric=no&primitive=yes&h2_unimodular=yes&space_order=10&h1_rank=5&h2_rank=24",
)

# These fill the catalogue. The server has launched searches 1 to 5 itself.
FILLING = {
    "0.1.0": [
        ("POST /searches/new/", FORM | {"n": 7, "factor": "1+a2", "arrows": "off"}),
        ("POST /searches/new/", FORM | {"n": 7, "factor": "1+a2", "arrows": "standard", "supertile": "2,2,3"}),
        ("POST /searches/new/", FORM | {"n": 7, "factor": "2"}),
        ("POST /searches/new/", FORM | {"n": 6, "factor": "2", "tiles": "all"}),
    ],
    "0.2.0": [
        ("POST /api/hunts", {"n": 7, "factor": "a2", "arrows": "standard"}),
        ("POST /api/sweeps", {"n": 5, "max_factor": 3.3}),
        ("POST /api/compositions", {"title": "Sévenfold <b>", "note": "Line one.\nLine two.", "recipe": RECIPE}),
    ],
    "0.3.0": [  # They become the searches 16 to 20, and the finds 21 to 26.
        ("POST /api/searches", {"n": 5, "factor": "phi", "tiles": "half-rhombs", "kinds": 2}),
        ("POST /api/searches", {"n": 4, "factor": "2", "plain": True}),
        ("POST /api/searches", {"n": 5, "factor": "phi^2", "tiles": "half-rhombs", "marking": "b+c+d+ a+b+c-"}),
        ("POST /api/searches", {"n": 7, "factor": "9+a2"}),  # which the screen rules out
        ("POST /api/searches", {"n": 8, "factor": "1+a3", "tiles": "1,3,4 2,2,4 2,3,3 1,2,5", "arrows": "standard"}),
        ("POST /api/finds", FIND),  # a rule whose class is not counted
        ("POST /api/finds", {"n": 7, "max_factor": 30, "symmetric": True}),  # the same rule
        ("POST /api/finds", {"n": 7, "factor": "1+a2+a3"}),  # a rule of a class that is counted
        ("POST /api/finds", {"n": 7, "factor": "1+a2+a3", "seed": 5}),
        ("POST /api/finds", {"n": 7, "factor": "9+a2"}),  # which ends without a rule
        ("POST /api/finds", LONGER_FIND),
        ("POST /api/sweeps", {"n": 5, "max_factor": 1.7, "tiles": "half-rhombs", "kinds": 2}),
        ("POST /api/compositions", {"title": "Rhombs", "note": "", "recipe": FRAMED}),
    ],
}
# What a catalogue otherwise gets from the atlas, which is too large to keep here. It runs in the release's own shell.
AS_FROM_THE_ATLAS = {
    "0.3.0": """
from searchcore import special_set
from tilings.atlas.screenings import screen_up_to
from tilings.catalogue import analyses
from tilings.models import BreakdownClass
from tilings.work.analyses.process import symmetry_of_class

screen_up_to(special_set(7), 8.2)
for row in BreakdownClass.objects.filter(factor__n__in=(5, 7), factor__value__lt=3):
    analyses.keep_symmetry(row.label, symmetry_of_class(analyses.symmetry_request(row.exact)))
BreakdownClass.objects.filter(factor__n=7, factor__value__lt=4.5).update(dormant=True)
"""
}
# KEY stands for the key of each rule that has been found.
READING = {
    "0.1.0": [
        *("/", "/searches/new/", "/searches/3/", "/searches/6/", "/searches/999/", "/tallies/1/"),
        *(f"/searches/{number}/answer.json" for number in range(1, 10)),
        *(f"/tallies/1/0.{suffix}" for suffix in ("json", "svg")),
        *(f"/classes/{LABEL}/{rest}" for rest in ("", "rule.json", "rule.json?pick=0,0,2", "rule.svg")),
        *(f"/classes/{LABEL}/{rest}" for rest in ("thumbnail.svg", "results/2/1.json", "results/2/1.svg")),
    ],
    "0.2.0": [
        *("/glossary/", "/completeness/", "/sets/1.2.4-1.3.3-2.2.3/", "/factors/7/1.1/", "/searches/"),
        *("/searches/preview/?n=7&factor=a2", "/searches/3/figures/pmm.ppp.ppm.svg", "/sweeps/new/", "/sweeps/1/"),
        *("/hunts/new/", "/hunts/10/", "/atlas/", "/atlas/7/?size=3&max_factor=4", "/status/", "/health/"),
        *("/account/", "/login/", "/admin/", "/admin/login/", "/classes/", "/classes/?view=table&n=7"),
        *("/classes.jsonl?n=5", f"/classes/{LABEL}/class.jsonl", f"/classes/{LABEL}/tiling.svg", "/lookup/"),
        *(f"/lookup/?text={LABEL}", f"/rules/{LABEL}/", f"/rules/{RULE}/", f"/rules/{RULE}/citation.bib"),
        *(f"/rules/{RULE}/rule.{suffix}" for suffix in ("json", "csv", "sage", "g", "svg", "png", "tex", "dxf")),
        *(f"/rules/{RULE}/rule.cut.svg", f"/rules/{RULE}/diffraction.png"),
        "/rules/n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab/3g0.n0g0/internal.png",
        *(f"/compose/{rest}{COMPOSED}" for rest in ("", "patch.json", "patch.svg", "recipe.json", "picture.svg")),
        f"/compose/rule.json?step={LABEL}~{SIGNATURES.replace('.', '~')}&level=1",
        *("/compositions/1/", "/compositions/1/recipe.json", "/compositions/1/picture.svg"),
        *("/api/", "/api/docs", "/api/openapi.json", "/api/classes/?n=5", "/api/classes?n=1"),
        *(f"/api/classes?{query}" for query in FILTERS),
        *(f"/api/classes/{LABEL}", f"/api/classes/{LABEL}/results/2?offset=1&limit=1", f"/api/rules/{RULE}"),
        *(f"/api/rules/{RULE}?format=svg&colour=rotation&arrows=off&size=30cm&title=Seven", ANALYSIS),
        *("/api/searches", "/api/searches?n=7&limit=2&offset=1", "/api/searches/3", "/api/searches/3/progress"),
        *("/api/hunts?n=7", "/api/hunts/10", "/api/sweeps/1", "/api/compositions/1"),
        *("/compositions/", "/api/compositions?limit=0"),
    ],
    "0.3.0": [
        *("/work/", "/work/?whose=all", "/manual/", "/classics/", "/classics/penrose-kites/", "/rules/chair/"),
        *("/compare/", "/compare/?first=penrose-kites&second=tuebingen", "/sets/1.1.3-1.2.2sm1.1/"),
        *("/sweeps/preview/?n=5&max_factor=2", "/searches/new/?n=5&factor=a2&tiles=half-rhombs&kinds=2"),
        *("/searches/16/", "/searches/19/", "/searches/19/certificate.json", "/searches/3/certificate.json"),
        *(f"/searches/{number}/answer.json" for number in range(16, 21)),
        *("/finds/new/", "/finds/21/", "/finds/23/", "/finds/25/", "/finds/999/", "/found/0123456789ab/"),
        *("/found/KEY/", "/found/KEY/picture.svg", "/found/KEY/rule.json", "/found/KEY/rule.svg?palette=gold"),
        *("/classes/?view=rules&n=5", f"/classes/{RHOMBS}/", f"/classes/{RHOMBS}/rule.json"),
        f"/classes/{LABEL}/results/2/1/picture.svg",
        *(f"/rules/{RHOMBS}/d10.30/{rest}" for rest in ("", "peaks/", "rule.pdf", "rule.tiles.csv", "rule.xyz")),
        *(f"/compose/patch.{suffix}{FRAME}" for suffix in ("json", "tiles.csv", "vertices.csv", "cut.json", "dxf")),
        *(f"/compose/patch.{suffix}{FRAME}&{LOOK}" for suffix in ("svg", "png", "pdf")),
        *(f"/compose/recipe.json{FRAME}", f"/download/{FRAME}&purpose=poster", "/download/?step=chair"),
        *("/api/classics", "/api/rules/penrose-kites", "/api/rules/chair?format=svg&join=on"),
        "/api/rules?n=5&family=inscribed",
        *("/api/compare?first=penrose-kites&second=tuebingen", "/api/searches/19/certificate"),
        *("/api/searches/16", "/api/searches/18/progress", "/api/sweeps/2", "/api/compositions/2"),
        *("/api/finds", "/api/finds?n=7&limit=1&offset=1", *(f"/api/finds/{number}" for number in range(21, 27))),
        *("/api/classes?family=wider&kinds=2&plain=no", "/api/classes?n=4-5&irrational=no&lattice=yes&prototiles=1"),
        *("/api/classes?n=7&tiles=special&factor=3,5,6", "/api/classes?n=7&symmetric=yes&max_factor=3"),
        "/api/classes?n=7&tiles=special&factor=4%2Ba2&standard=yes",
    ],
}
# These ask for nothing that takes time, so their answers are always the same.
CHANGING = {
    "0.1.0": [
        ("POST /searches/new/", FORM | {"n": 7, "factor": "1+a2"}),
        ("POST /searches/3/stop/", {}),
        ("POST /searches/3/resume/", {}),
    ],
    "0.2.0": [
        *((f"POST /searches/3/{action}/", {}) for action in ("pause", "cancel")),
        *((f"POST /sweeps/1/{action}/", {}) for action in ("pause", "resume", "cancel")),
        ("POST /sweeps/new/", {"n": 5, "max_factor": "3.3", "tiles": "special", "arrows": "all", "budget": "1h"}),
        ("POST /hunts/new/", {"n": 7, "factor": "a2", "tiles": "all", "arrows": "standard", "most": 6}),
        ("POST /atlas/7/search/", {"case": "1+a2 1,2,4 1,3,3 2,2,3"}),
        ("POST /lookup/", {"text": f"{LABEL} {SIGNATURES}"}),
        ("POST /api/lookup", f"{LABEL} {SIGNATURES}"),
        ("POST /api/patch?format=json", RECIPE),
        ("POST /api/searches", {"n": 7, "factor": [1, 1, 0], "supertile": "", "budget": "10min"} | FORM),
        ("POST /api/hunts", {"n": 7, "factor": "a2", "tiles": "all", "arrows": "standard", "most": 6}),
        ("POST /api/sweeps", {"n": 5, "max_factor": 3.3, "tiles": "special", "subsets": "", "arrows": "all"}),
        *((f"POST /api/searches/3/{action}", None) for action in ("pause", "resume", "cancel")),
        *((f"POST /api/sweeps/1/{action}", None) for action in ("pause", "resume", "cancel")),
        ("POST /api/compositions", {"title": "Another", "note": "", "recipe": RECIPE | {"seed": "8"}}),
        ("PUT /api/compositions/1", {"title": "Renamed", "note": "Again."}),
        ("POST /compositions/1/", {"title": "From its page", "note": ""}),
        ("DELETE /api/compositions/1", None),
        ("POST /searches/3/count/", {}),
        ("POST /logout/", {}),
    ],
    "0.3.0": [
        ("POST /finds/new/", FIND),
        ("POST /api/finds", FIND | {"marking": "", "seed": 0, "budget": "1h"}),
        *((f"POST /api/finds/21/{action}", None) for action in ("pause", "resume", "cancel")),
        ("POST /searches/21/pause/", {}),
        ("POST /searches/new/", FORM | {"n": 5, "factor": "phi", "tiles": "half-rhombs", "kinds": 2}),
        ("POST /analyse/?n=7&factor=1%2Ba2", {}),
        ("POST /compare/", {"first": "penrose-kites", "second": "penrose-rhombs"}),
        ("POST /api/compare", {"first": "chair", "second": "table"}),
        ("POST /api/import", HALF_SQUARE),
        ("POST /api/lookup", "penrose-rhombs"),
        ("POST /api/lookup/lines", f"chair\n{LABEL}"),
        ("POST /api/patch?format=tiles&edge=4cm", FRAMED),
    ],
}
# Each is paused as soon as it has a row in the table that is named, and work left.
PAUSED = {
    "0.1.0": [("searches", FORM | {"n": 7, "factor": "2+a2+2a3"}, "breakdownclass_searches")],
    "0.2.0": [
        ("searches", FORM | {"n": 5, "factor": "2+a2", "method": "backtrack"}, "subtotal"),
        ("hunts", {"n": 11, "factor": "a5", "tiles": "all", "arrows": "standard"}, "sievedset"),
    ],
}
# Finds that have made some attempts, and are then left in each state. Trials belong to a seed.
HALTED_FINDS = {"0.3.0": [(1, "pause"), (2, "cancel"), (3, "resume")]}
HALTED_SWEEP = {"n": 7, "max_factor": 2.9}


def record(install, folder):
    version = folder.name
    with install() as tilings:
        _, server = tilings.serve("--jobs", 1)
        for line, body in since(FILLING, version):
            answer = ask(server, line, body)
            assert answer["status"] < 400, (line, answer)
            wait_for(lambda: not _count(tilings, "job"), 600)
        if code := AS_FROM_THE_ATLAS.get(version):
            done = tilings.run("manage", "shell", "-c", code)
            assert done.returncode == 0, done.stderr
        if ANALYSIS in since(READING, version):
            wait_for(lambda: ask(server, f"GET {ANALYSIS}")["data"]["done"])
        _save_catalogue(tilings, folder, "catalogue")
        paths = [each for path in since(READING, version) for each in _with_keys(server, path)]
        requests = [*((f"GET {path}", None) for path in paths), *since(CHANGING, version)]
        routes = {line: {"body": body, "answer": ask(server, line, body)} for line, body in requests}
    assert all(route["answer"]["status"] < 500 for route in routes.values())
    save(folder / "routes.json.gz", routes)


def _with_keys(server, path):
    if "KEY" not in path:
        return [path]
    pages = {find["rule"]["page"] for find in ask(server, "GET /api/finds")["data"]["items"] if find["rule"]}
    return [path.replace("/found/KEY/", page) for page in sorted(pages)]


def record_halted(install, folder):
    """Finds that are paused, cancelled and running, and a paused sweep, as a server without workers has them."""
    if not (finds := since(HALTED_FINDS, folder.name)):
        return
    with install() as tilings:
        process, server = tilings.serve("--jobs", 1)
        wait_for(lambda: not _count(tilings, "job"))
        actions = {_find_half_way(tilings, server, seed): action for seed, action in finds}
        process.terminate()
        process.wait()
        _, server = tilings.serve("--jobs", 0)
        sweep = ask(server, "POST /api/sweeps", HALTED_SWEEP)["data"]["id"]
        actions[f"/api/sweeps/{sweep}"] = "pause"
        for path, action in actions.items():
            assert ask(server, f"POST {path}/{action}")["status"] == 200
        save(folder / "halted.json.gz", {path: ask(server, f"GET {path}")["data"] for path in actions})
        _save_catalogue(tilings, folder, "halted")


def _find_half_way(tilings, server, seed):
    """Launch a find, and pause it after its first attempt. Returns its path in the API."""
    number = ask(server, "POST /api/finds", LONGER_FIND | {"seed": seed})["data"]["id"]
    wait_for(lambda: _count(tilings, "trial", f"seed = {seed}"))
    state = ask(server, f"POST /api/finds/{number}/pause")["data"]["state"]
    wait_for(lambda: not _count(tilings, "job", "holder IS NOT NULL"))
    assert state == "stopped", "It has ended before it could be paused: choose a longer one."
    assert not _count(tilings, "foundrule")
    return f"/api/finds/{number}"


def record_paused(install, folder):
    paused = {}
    with install() as tilings:
        _, server = tilings.serve("--jobs", 2)
        wait_for(lambda: not _count(tilings, "job"))
        for kind, form, table in since(PAUSED, folder.name):
            number = int(ask(server, f"POST /{kind}/new/", form)["location"].split("/")[2])
            _pause_half_way(tilings, server, number, table)
            path = f"/api/hunts/{number}" if kind == "hunts" else f"/searches/{number}/answer.json"
            paused[path] = {"id": number, "kind": kind, "form": form, "so_far": ask(server, f"GET {path}")["data"]}
        _save_catalogue(tilings, folder, "paused")
    with install() as tilings:  # The right answers are those of runs that nothing has interrupted.
        _, server = tilings.serve("--jobs", 1)
        for path, work in paused.items():
            ask(server, f"POST /{work['kind']}/new/", work["form"])
            work["in_the_end"] = completed(server, path)
    save(folder / "paused.json.gz", paused)


def _pause_half_way(tilings, server, number, table):
    own = f"search_id = {number}"
    while True:
        wait_for(lambda: _count(tilings, "job", f"{own} AND holder IS NOT NULL AND kind = 'explore'"), 30)
        ask(server, f"POST /searches/{number}/stop/", {})
        wait_for(lambda: not _count(tilings, "job", f"{own} AND holder IS NOT NULL"))
        assert _count(tilings, "job", own), "It has ended before it could be paused: choose a longer one."
        if _count(tilings, table, own) and _count(tilings, "job", f"{own} AND kind = 'explore' AND share < 0.9"):
            return
        ask(server, f"POST /searches/{number}/resume/", {})


def _count(tilings, table, condition="TRUE"):
    with database(tilings) as connection:
        return connection.execute(f"SELECT COUNT(*) FROM tilings_{table} WHERE {condition}").fetchone()[0]


def _save_catalogue(tilings, folder, name):
    with database(tilings) as connection, closing(sqlite3.connect(":memory:")) as copy:
        connection.backup(copy)
        if copy.execute("SELECT 1 FROM sqlite_master WHERE name = 'tilings_worker'").fetchone():
            copy.execute("DELETE FROM tilings_worker")  # Its rows name the machine.
        save(folder / f"{name}.sql.gz", "\n".join(copy.iterdump()))
    if "dump" in json.loads((folder / "flags.json").read_text()):
        assert tilings.run("dump", "dump.gz").returncode == 0
        save(folder / f"{name}.jsonl.gz", gzip.decompress((tilings.folder / "dump.gz").read_bytes()).decode())
