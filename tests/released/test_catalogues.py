"""A release's catalogues and dumps open whole, its routes answer as they did, and its paused work goes on."""

import gzip
import json

import pytest

from ..conftest import wait_for
from .records import HERE, OF_ONE_RUN, RELEASES, assert_keeps, differences, read
from .running import ask, completed, restore

FREE = {"GET /health/": {"version"}, "GET /api/classics": {"name"}}  # A classic's name is prose, and its slug is not.


def serve(tilings):
    return tilings.serve("--host", "127.0.0.1", "--jobs", 2, "--memory", "256M")[1]


def bring(tilings, file):
    if file.name.endswith(".sql.gz"):
        restore(tilings, file)
    else:
        done = tilings.run("load", file)
        assert done.returncode == 0, done.stderr


def each_file(files):
    return pytest.mark.parametrize("file", sorted(files), ids=lambda file: f"{file.parent.name}-{file.name}")


@pytest.mark.parametrize("release", RELEASES)
def test_the_routes_answer_as_they_did_on_the_same_catalogue(release, tilings):
    restore(tilings, HERE / release / "catalogue.sql.gz")
    server, found = serve(tilings), []
    for line, recorded in read(release, "routes.json.gz").items():
        # What has only been read must have kept its times too.
        free = FREE.get(line, set()) if line.startswith("GET") else OF_ONE_RUN
        found += differences(recorded["answer"], ask(server, line, recorded["body"]), free, f"{line} ")
    assert not found, "\n".join(found[:30])


@each_file(file for dump in HERE.glob("*/catalogue.jsonl.gz") for file in dump.parent.glob("catalogue.*"))
def test_a_catalogue_or_its_dump_loses_nothing(file, tilings):
    bring(tilings, file)
    assert tilings.run("dump", "again.gz").returncode == 0
    (_, *old, _), (_, *new, _) = (
        [json.loads(line) for line in gzip.decompress(dump.read_bytes()).splitlines()]
        for dump in (file.with_name("catalogue.jsonl.gz"), tilings.folder / "again.gz")
    )
    # These dumps did not name the rules that had been analysed.
    assert_keeps(old, [record for record in new if record["kind"] != "rule"])


@pytest.mark.slow
@each_file([*HERE.glob("*/paused.sql.gz"), *HERE.glob("*/paused.jsonl.gz")])
def test_paused_work_keeps_what_it_had_and_goes_on_to_the_right_answer(file, tilings):
    bring(tilings, file)
    server, works = serve(tilings), {}
    for path, work in read(file.parent.name, "paused.json.gz").items():
        number = work["id"] if file.name.endswith(".sql.gz") else number_after_loading(server, work)
        works[path := path.replace(f"/{work['id']}", f"/{number}")] = work
        assert not work["so_far"]["complete"]
        assert_keeps(work["so_far"], ask(server, f"GET {path}")["data"], {"id", "share_done"})
        assert ask(server, f"POST /searches/{number}/resume/", {})["status"] == 302
    for path, work in works.items():
        assert_keeps(work["in_the_end"], completed(server, path), OF_ONE_RUN | {"id"})


def number_after_loading(server, work):
    items = ask(server, f"GET /api/{work['kind']}")["data"]["items"]
    asked = "n", "factor", "arrows", "supertile"
    (number,) = [item["id"] for item in items if all(item[key] == work["so_far"][key] for key in asked)]
    return number


@pytest.mark.slow
@each_file([*HERE.glob("*/halted.sql.gz"), *HERE.glob("*/halted.jsonl.gz")])
def test_halted_finds_and_sweeps_keep_what_they_had_and_go_on(file, tilings):
    bring(tilings, file)
    process, server = tilings.serve("--jobs", 0)
    finds = {find["seed"]: find["id"] for find in ask(server, "GET /api/finds")["data"]["items"]}
    paths = []
    for path, work in read(file.parent.name, "halted.json.gz").items():
        free = set()
        if file.name.endswith(".jsonl.gz"):  # A dump has no numbers and no budgets, and its work comes in paused.
            path = f"/api/finds/{finds[work['seed']]}" if "seed" in work else path
            work = work | {"state": "stopped"} if work.get("state") == "running" else work
            free = {"id", "budget"}
        assert_keeps(work, ask(server, f"GET {path}")["data"], free)
        assert ask(server, f"POST {path}/resume")["status"] == 200
        paths.append(path)
    process.terminate()
    process.wait()
    server = serve(tilings)
    for path in paths:
        wait_for(lambda path=path: has_succeeded(ask(server, f"GET {path}")["data"]), 300)


def has_succeeded(work):
    """Whether a find has its rule, or a sweep is complete."""
    if "seed" not in work:
        return work["complete"]
    assert work["state"] in ("running", "found"), work
    return work["rule"]
