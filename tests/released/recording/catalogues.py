"""The catalogues of a release: one with finished work and what its routes answer, and one with paused work."""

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
}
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
}
# Each is paused as soon as it has a row in the table that is named, and work left.
PAUSED = {
    "0.1.0": [("searches", FORM | {"n": 7, "factor": "1+2a2+a3"}, "breakdownclass_searches")],
    "0.2.0": [
        ("searches", FORM | {"n": 5, "factor": "2+a2", "method": "backtrack"}, "part"),
        ("hunts", {"n": 11, "factor": "a5", "tiles": "all", "arrows": "standard"}, "part"),  # sets that the sieve saw
    ],
}


def record(install, folder):
    version = folder.name
    with install() as tilings:
        _, server = tilings.serve("--jobs", 1)
        for line, body in since(FILLING, version):
            assert ask(server, line, body)["status"] < 400, line
        wait_for(lambda: not _count(tilings, "job"))
        if ANALYSIS in since(READING, version):
            wait_for(lambda: ask(server, f"GET {ANALYSIS}")["data"]["done"])
        _save_catalogue(tilings, folder, "catalogue")
        requests = [*((f"GET {path}", None) for path in since(READING, version)), *since(CHANGING, version)]
        routes = {line: {"body": body, "answer": ask(server, line, body)} for line, body in requests}
    assert all(route["answer"]["status"] < 500 for route in routes.values())
    save(folder / "routes.json.gz", routes)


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
        wait_for(lambda: _count(tilings, "job", f"{own} AND holder IS NOT NULL AND kind = 'explore'"))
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
