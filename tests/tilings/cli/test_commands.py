"""The commands, in real processes."""

import json
import signal
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from xml.etree import ElementTree

import pytest

from searchcore import Problem, solve
from tests.helpers.processes import ROOT, fetch, wait_for
from tests.known import LARGE, SIGNATURES

LONG = ("search", "--n", 7, "--factor", "2+2a2+a3", "--jobs", 1, "--json")


def stored_classes(tilings):
    try:
        with closing(sqlite3.connect(f"file:{tilings.home}/catalogue.sqlite3?mode=ro", uri=True)) as database:
            return database.execute("select count(*) from tilings_breakdownclass").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


def counts_by_label(data):
    return {found["label"]: tuple(map(int, found["results"])) for found in data["classes"]}


@pytest.fixture(scope="module")
def undisturbed():
    return {found.label: found.counts for found in solve(Problem(7, "2+2a2+a3")).classes}


def test_search_writes_the_documented_json_and_remembers(tilings):
    arguments = "search", "--n", 7, "--factor", "1+a2", "--arrows", "standard", "--json"
    first = tilings.run(*arguments)
    data = json.loads(first.stdout)
    assert first.returncode == 0
    assert (
        data.items()
        >= {
            "n": 7,
            "factor": [1, 1, 0],
            "prototiles": [[1, 2, 4], [1, 3, 3], [2, 2, 3]],
            "length_matrix": [[1, 1, 0], [1, 1, 1], [0, 1, 2]],
            "substitution_matrix": [[3, 3, 5], [1, 4, 3], [2, 1, 3]],
            "complete": True,
            "reason": None,
        }.items()
    )
    assert data["classes"][0] == {
        "label": "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC",
        "arrows": ["+--", "+++", "++-"],
        "standard": True,
        "breakdowns": {"a": "BA", "b": "CBA", "c": "CBC"},
        "results": ["1", "1", "3"],
        "rules": "3",
    }
    assert tilings.run(*arguments).stdout == first.stdout  # with the same seconds: it did not search again


def test_dissections_supertiles_and_plain_text(tilings):
    search = "search", "--n", 7, "--factor", "-1+a^2+a+1-a3"
    assert json.loads(tilings.run(*search, "--arrows", "off", "--json").stdout)["dissections"] == ["18", "60", "272"]
    assert "T(2,2,3) has 24 results." in tilings.run(*search, "--arrows", "standard", "--supertile", "2,2,3").stdout
    assert "7 classes with 13 rules." in tilings.run(*search, "--tiles", "1,2,4", "1,3,3", "2,2,3").stdout


def test_export_and_verify(tilings):
    fresh = tilings.run("export", LARGE).stdout
    assert tuple(json.loads(fresh)["signatures"]) == SIGNATURES
    tilings.run("search", "--n", 7, "--factor", "1+a2+a3")
    assert tilings.run("export", LARGE).stdout == fresh
    assert ElementTree.fromstring(tilings.run("export", LARGE, "--format", "svg").stdout).tag.endswith("svg")
    assert tilings.run("export", LARGE, "--pick", "0,0,36").returncode == 2

    picked = tilings.run("export", LARGE, "--pick", "2,4,35").stdout
    assert picked != fresh
    (tilings.folder / "rule.json").write_text(picked, "utf-16")
    assert tilings.run("verify", "rule.json").returncode == 0
    damaged = json.loads(picked)
    damaged["patches"][1][4]["vertices"][0][0] += 1
    verdict = tilings.run("verify", "-", stdin=json.dumps(damaged))
    assert verdict.returncode == 1 and "Patch 1, tile 4" in verdict.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("search --n 3 --factor 2", "--n: n must be from 4"),
        ("search --n 7 --factor 1", "--factor: A factor must be greater than 1"),
        ("search --n 7 --factor 2 --tiles 1,2,3", "--tiles: The angles"),
        ("search --n 7 --factor 500", "limit"),
        ("search --n 7 --factor 2 --jobs 0", "--jobs"),
        ("search --n 7 --factor 2 --memory 1k", "--memory"),
        ("search --n 7 --factor 2 --memory lots", "512M"),
        ("search --n 7", "required: --factor"),
        ("export nonsense", "not a class label"),
        ("verify missing.json", "No such file"),
        ("verify -", "empty"),
        ("serve --port 70000", "65535"),
        ("dance", "invalid choice"),
    ],
)
def test_bad_input_exits_with_one_message_and_stores_nothing(tilings, arguments, cause):
    result = tilings.run(*arguments.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr and len(result.stderr.splitlines()) == 1
    assert [path.name for path in tilings.home.iterdir()] == ["cache"]


def test_a_damaged_catalogue_is_named_and_left_alone(tilings):
    database = tilings.home / "catalogue.sqlite3"
    database.write_text("not a database, but somebody's notes" * 10)
    result = tilings.run("search", "--n", 5, "--factor", "phi")
    assert result.returncode == 2 and "TILINGS_HOME" in result.stderr
    assert database.read_text().startswith("not a database")


@pytest.mark.slow
def test_an_interrupted_search_goes_on(tilings, undisturbed):
    process = tilings.start(*LONG, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    wait_for(lambda: stored_classes(tilings))
    process.send_signal(signal.SIGTERM)
    assert process.wait(60) == 130
    assert 0 < stored_classes(tilings) < len(undisturbed)
    assert counts_by_label(json.loads(tilings.run(*LONG).stdout)) == undisturbed


@pytest.mark.slow
def test_the_server_resumes_a_killed_search_and_fills_the_catalogue(tilings, undisturbed):
    process = tilings.start(*LONG, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    wait_for(lambda: stored_classes(tilings))
    process.kill()
    process.wait()
    assert stored_classes(tilings) < len(undisturbed)
    server, address = tilings.serve()
    wait_for(lambda: "data-live" not in fetch(address))
    assert counts_by_label(json.loads(fetch(f"{address}/searches/1/answer.json"))) == undisturbed
    home = fetch(address)
    assert all(f"{classes} classes" in home for classes in (5, 17, 7, 3, 94))
    assert address.startswith("http://127.0.0.1:")
    assert (tilings.home / "secret-key").stat().st_mode & 0o077 == 0
    assert "--port" in tilings.run("serve", "--port", address.rpartition(":")[2]).stderr
    server.terminate()
    assert server.wait(60) == 0


def test_the_wheel_serves_outside_the_checkout(tilings):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tilings.folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tilings.folder.glob("*.whl"))) as wheel:
        wheel.extractall(tilings.folder / "site")
    assert {path.name.split("-")[0] for path in (tilings.folder / "site").iterdir()} == {"searchcore", "tilings"}
    tilings.environment["PYTHONPATH"] = str(tilings.folder / "site")
    _, address = tilings.serve()
    assert "Gähler" in fetch(address)
    assert "--paper" in fetch(f"{address}/static/tilings/style.css")
