"""The commands on a real PostgreSQL, which sorts text as in American English."""

import json
import socket
import subprocess
import time

import psycopg
import pytest

from tests.helpers.processes import Installation, fetch, need, wait_for
from tests.helpers.servers import PgBouncer, PostgreSQL

pytestmark = pytest.mark.slow

SEARCH = "search", "--n", 7, "--factor", "1+a2+2a3"  # Its dump is larger than a pipe holds.
IDLE = "SHOW idle_in_transaction_session_timeout"


@pytest.fixture(scope="module")
def postgresql():
    with PostgreSQL(need("pg_ctl", *PostgreSQL.FOLDERS)) as server:
        yield server


def ask(installation, statement):
    code = f"from django.db import connection as c; k = c.cursor(); k.execute({statement!r}); print(k.fetchone()[0])"
    return installation.run("manage", "shell", "-v0", "-c", code).stdout.strip()


def test_a_dump_that_is_read_slowly_is_whole(postgresql, tmp_path):
    with Installation(tmp_path, DATABASE_URL=postgresql.new_database()) as tilings:
        assert tilings.run(*SEARCH).returncode == 0
        whole = tilings.run("dump").stdout
        assert ask(tilings, IDLE) == "15s"
        tilings.environment["DATABASE_URL"] += "?options=-c%20idle_in_transaction_session_timeout%3D1s"
        assert ask(tilings, IDLE) == "1s"
        slow = tilings.start("dump", stdout=subprocess.PIPE)
        first = slow.stdout.readline()
        time.sleep(3)
        assert slow.poll() is None
        assert (first + slow.stdout.read(), slow.wait()) == (whole, 0)


def test_all_is_in_the_same_order_as_on_sqlite(postgresql, tilings, tmp_path):
    def published(installation):
        server, address = installation.serve()
        wait_for(lambda: all(each["complete"] for each in json.loads(fetch(f"{address}/api/searches"))["items"]))
        recipes = [each["recipe"] for each in json.loads(fetch(f"{address}/api/compositions"))["items"]]
        classes = fetch(f"{address}/classes.jsonl")
        server.terminate()
        server.wait()
        assert len(recipes) >= 5
        return recipes, classes

    url = postgresql.new_database()
    with Installation(tmp_path / "shared", DATABASE_URL=url) as shared, psycopg.connect(url, autocommit=True) as sql:
        assert sql.execute("SELECT 'a' < 'B'").fetchone() == (True,)
        shared.run("dump")
        # As an earlier version has left it.
        sql.execute('ALTER TABLE tilings_breakdownclass ALTER COLUMN label TYPE text COLLATE "default"')
        assert published(shared) == published(tilings)
        collations = """SELECT DISTINCT collation_name FROM information_schema.columns
            WHERE table_name LIKE 'tilings%' AND data_type IN ('text', 'character varying')"""
        assert sql.execute(collations).fetchall() == [("C",)]


def test_the_next_of_several_hosts_is_tried(postgresql, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = postgresql.new_database().replace("@", f"@127.0.0.1:{deaf.getsockname()[1]},")
        with Installation(tmp_path, DATABASE_URL=url) as tilings:
            assert "13 rules" in tilings.run("search", "--n", 7, "--factor", "1+a2").stdout
            tilings.environment["DATABASE_URL"] += "?isolation_level=99"
            refused = tilings.run("dump")
            assert refused.returncode == 2 and "DATABASE_URL: Invalid transaction isolation" in refused.stderr


def test_through_pgbouncer(postgresql, tmp_path):
    with PgBouncer(need("pgbouncer", "/usr/sbin"), postgresql) as pool:
        url = pool.new_database()
        with (
            Installation(tmp_path, DATABASE_URL=url) as tilings,
            Installation(tmp_path / "b", DATABASE_URL=url) as other,
        ):
            rival = other.start("dump", stdout=subprocess.DEVNULL)  # which migrates at the same time
            assert "1,457 classes" in tilings.run(*SEARCH).stdout
            assert rival.wait() == 0
            assert ask(tilings, "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'") == "0"
            assert tilings.run("dump").stdout.count('"kind":"class"') == 1457
            _, address = tilings.serve("--jobs", 0)
            assert fetch(f"{address}/classes.jsonl").count("\n") >= 1457
