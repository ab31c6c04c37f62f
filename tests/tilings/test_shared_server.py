"""Real processes on PostgreSQL and Redis. Whatever befalls them, a search ends with its undisturbed answer."""

import json
import os
import signal
import subprocess
import sys
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import psycopg
import pytest
import redis

from searchcore.formats.answer_json import answer_data
from tests.helpers.processes import ROOT, Installation, fetch, need, wait_for
from tests.helpers.searches import solved
from tests.helpers.servers import PostgreSQL, Redis
from tests.known import LARGE, SIGNATURES
from tilings.work.queue import relay

pytestmark = pytest.mark.slow

SEARCH = {"n": 7, "factor": "2+2a2+a3", "arrows": "standard"}  # It takes some seconds.
SMALL = SEARCH | {"factor": "1+2a2+a3"}


@pytest.fixture(scope="module")
def postgresql():
    with PostgreSQL(need("pg_ctl", *PostgreSQL.FOLDERS)) as server:
        yield server


@pytest.fixture
def queue():
    with Redis(need("redis-server")) as server:
        yield server


@pytest.fixture
def shared(postgresql, queue, tmp_path):
    with Installation(tmp_path / "shared", DATABASE_URL=postgresql.new_database(), REDIS_URL=queue.url) as installation:
        yield installation


class Watched:
    """A search that has been launched through a server's API."""

    def __init__(self, address, fields=SEARCH):
        self.address, self.fields = address, fields
        with urlopen(Request(f"{address}/api/searches", json.dumps(fields).encode())) as response:
            self.path = f"/api/searches/{json.load(response)['id']}"

    def now(self):
        try:
            return json.loads(fetch(f"{self.address}{self.path}/progress"))
        except HTTPError as error:
            assert error.code == 503 and "database" in json.load(error)["detail"]
            return {"classes": 0, "regions": 0, "state": "running"}

    def goes_on(self):
        """Wait until more has been stored, and make sure that the search is still in its middle."""
        before = self.now()["classes"]
        wait_for(lambda: self.now()["classes"] > before)
        assert self.now()["state"] == "running"

    def ends_undisturbed(self):
        wait_for(lambda: self.now()["state"] != "running")
        answer, expected = json.loads(fetch(self.address + self.path)), solved(**self.fields)
        assert answer["complete"] and answer["classes"] == answer_data(expected)["classes"]
        assert (self.now()["classes"], self.now()["rules"]) == (len(expected.classes), str(expected.rule_count))


def start(installation, workers):
    _, address = installation.serve("--jobs", 0)
    pool = [installation.launch("worker", "--jobs", 1) for _ in range(workers)]
    search = Watched(address)
    search.goes_on()
    return search, *pool


def freeze(installation, worker):
    """Stop a worker while it holds a job. Inside a transaction it would lose its connection, which is another fault."""
    held = "SELECT 1 FROM tilings_job WHERE holder IS NOT NULL AND kind = 'explore'"
    unfinished = "SELECT 1 FROM pg_stat_activity WHERE state <> 'idle' AND pid <> pg_backend_pid()"
    with psycopg.connect(installation.environment["DATABASE_URL"], autocommit=True) as database:

        def caught():
            worker.send_signal(signal.SIGSTOP)
            os.waitpid(worker.pid, os.WUNTRACED)
            if database.execute(held).fetchall() and not database.execute(unfinished).fetchall():
                return True
            worker.send_signal(signal.SIGCONT)
            return False

        wait_for(caught)


def test_the_embedded_server_is_killed(tilings):
    server, address = tilings.serve("--jobs", 1)
    search = Watched(address)
    search.goes_on()
    server.kill()
    _, search.address = tilings.serve()
    search.ends_undisturbed()


def test_a_worker_is_killed(shared):
    search, victim = start(shared, 1)
    freeze(shared, victim)
    victim.kill()
    heir = shared.launch("worker")
    search.ends_undisturbed()
    assert "has run out" in heir.log.read_text()


def test_redis_restarts_empty(shared, queue):
    search, worker = start(shared, 1)
    wait_for(lambda: "1 of 1 busy" in fetch(f"{search.address}/status/"))
    # While the search is paused the worker is idle, and needs a message to go on.
    urlopen(f"{search.address}{search.path}/pause", b"").close()
    queue.__exit__()
    with pytest.raises(HTTPError, match="503"):
        fetch(f"{search.address}/health/")
    with psycopg.connect(shared.environment["DATABASE_URL"], autocommit=True) as database:
        wait_for(lambda: not database.execute("SELECT 1 FROM tilings_worker WHERE busy > 0").fetchall())
    urlopen(f"{search.address}{search.path}/resume", b"").close()
    wait_for(lambda: "Redis cannot be used" in worker.log.read_text())
    queue.__enter__()
    search.ends_undisturbed()


def health(address):
    try:
        return 200, json.loads(fetch(f"{address}/health/"))
    except HTTPError as error:
        return error.code, json.load(error)


@contextmanager
def frozen(*pids):
    for pid in pids:
        os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        for pid in pids:
            os.kill(pid, signal.SIGCONT)


@contextmanager
def down(queue):
    queue.__exit__()
    yield
    queue.__enter__()


@contextmanager
def configured(queue, name, value):
    redis.Redis.from_url(queue.url).config_set(name, value)
    yield
    redis.Redis.from_url(queue.url).config_set(name, 0)


REDIS_FAULTS = {
    "down": down,
    "frozen": lambda queue: frozen(queue.process.pid),
    "full": lambda queue: configured(queue, "maxmemory", 1),
    "refusing writes": lambda queue: configured(queue, "min-replicas-to-write", 1),
}


@pytest.mark.parametrize(("fault", "own_threads"), [("down", 0), ("frozen", 1), ("full", 1), ("refusing writes", 0)])
def test_work_starts_without_redis_and_the_log_says_so_once(shared, queue, fault, own_threads):
    server, address = shared.serve("--jobs", own_threads)
    worker = server if own_threads else shared.launch("worker", "--jobs", 1)
    with REDIS_FAULTS[fault](queue):
        status, state = health(address)
        assert (status, state["ok"], state["broker"], state["database"]) == (503, False, False, True)
        Watched(address, SMALL).ends_undisturbed()
        wait_for(lambda: "Redis cannot be used" in worker.log.read_text())
    wait_for(lambda: health(address)[0] == 200 and "Redis can be used again" in worker.log.read_text())
    Watched(address, SMALL | {"factor": "1+a3"}).ends_undisturbed()
    assert len([line for line in worker.log.read_text().splitlines() if "Redis" in line or "dramatiq" in line]) == 2


def test_a_frozen_postgresql_hangs_no_request(shared, postgresql):
    search, _ = start(shared, 1)
    with psycopg.connect(shared.environment["DATABASE_URL"]) as database:
        clients = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
        list(ThreadPoolExecutor(8).map(fetch, [search.address + search.path + "/progress"] * 40))  # They now connect.
        pids = [pid for (pid,) in database.execute(clients)]
    with frozen(int((postgresql.folder / "data" / "postmaster.pid").read_text().split()[0]), *pids):
        status, state = health(search.address)
        assert (status, state["database"], state["broker"]) == (503, False, True)
        with pytest.raises(HTTPError, match="503") as answer:
            fetch(search.address + search.path)
        assert "database" in json.load(answer.value)["detail"]
    search.ends_undisturbed()
    assert health(search.address)[0] == 200


def test_a_slow_statement_is_no_outage(shared):
    script = "from django.db import connection; connection.cursor().execute('SELECT pg_sleep(4)')"
    done = shared.run("manage", "shell", "-c", f"import tilings.config.outages; {script}")
    assert done.returncode == 0, done.stderr


def test_dramatiqs_own_command_runs_the_workers(shared):
    _, address = shared.serve("--jobs", 0)
    log = shared.folder / "dramatiq.log"
    options = "--processes", 2, "--threads", 1, "--log-file", log
    stock = shared.start("tilings.worker", *options, program="dramatiq")
    try:
        wait_for(lambda: health(address)[1]["workers"] == 2)
        Watched(address, SMALL).ends_undisturbed()
        name = f"{LARGE}/{'.'.join(SIGNATURES)}"
        assert wait_for(lambda: json.loads(fetch(f"{address}/api/rules/{name}/analysis")).get("analysis"))
        Watched(address, SEARCH | {"factor": "3+3a2+3a3"})
        wait_for(lambda: fetch(f"{address}/status/").count("1 of 1 busy") == 2)
    finally:
        stock.terminate()
    assert stock.wait(60) == 0 and health(address)[1]["workers"] == 0
    with psycopg.connect(shared.environment["DATABASE_URL"]) as database:
        assert database.execute("SELECT count(*) > 0, count(holder) FROM tilings_job").fetchone() == (True, 0)
    assert not any(word in log.read_text() for word in ("WARNING", "ERROR", "CRITICAL")), log.read_text()


def test_processes_share_their_memos_and_read_no_strangers(shared, queue):
    _, address = shared.serve("--jobs", 0)
    for _ in range(2):
        shared.launch("worker", "--jobs", 1)
    client, forged = redis.Redis.from_url(queue.url), []
    (channel,) = wait_for(lambda: health(address)[1]["workers"] == 2 and client.pubsub_channels())
    subscription = client.pubsub(ignore_subscribe_messages=True)
    subscription.subscribe(channel)
    search = Watched(address, SEARCH | {"factor": "1+a2+2a3"})

    def spoil_what_is_sent():
        """The last word of a parcel is part of a count, or of the key of a dead region."""
        while message := subscription.get_message():
            if len(notice := message["data"]) > relay.SEAL and notice not in forged:
                wrong = notice[:-8] + bytes([notice[-8] ^ 1]) + notice[-7:]
                forged.extend([wrong, relay.seal(uuid.uuid4(), wrong[relay.SEAL :]), notice[:-5]])
                for each in forged[-3:]:
                    client.publish(channel, each)
        return search.now()["state"] != "running"

    wait_for(spoil_what_is_sent)
    search.ends_undisturbed()
    assert forged  # How much work the parcels save depends on the machine's load, so `benchmarks.sharing` measures it.


def test_without_redis_processes_find_each_others_jobs(tilings):
    _, address = tilings.serve("--jobs", 0)
    worker = tilings.launch("worker", "--jobs", 1)
    Watched(address, SEARCH | {"factor": "3+3a2+3a3"})
    wait_for(lambda: "1 of 1 busy" in fetch(f"{address}/status/"))
    Watched(address, SMALL).ends_undisturbed()
    sweep = tilings.run("sweep", "--n", 7, "--max-factor", 4, "--jobs", 1, "--json")
    assert sweep.returncode == 0 and json.loads(sweep.stdout)["complete"] and "ERROR" not in worker.log.read_text()


def test_postgresql_restarts(shared, postgresql):
    search, worker = start(shared, 1)
    postgresql.control("restart", "-m", "immediate")
    search.ends_undisturbed()
    assert "database cannot be used" in worker.log.read_text()


def test_every_message_is_delivered_twice(shared, queue):
    _, address = shared.serve("--jobs", 0)
    pool = [shared.launch("worker", "--jobs", 1) for _ in range(2)]
    search, client = Watched(address, SEARCH | {"factor": "1+a2+2a3"}), redis.Redis.from_url(queue.url)
    copied = set()

    def deliver_again():
        for key in client.keys("tilings:*.msgs"):
            for name, message in client.hgetall(key).items():
                if name not in copied:
                    copied.update([name, twin := name[::-1]])
                    copy = client.pipeline().hset(key, twin, message.replace(name, twin))
                    copy.rpush(key.removesuffix(b".msgs"), twin).execute()
        return search.now()["state"] != "running"

    wait_for(deliver_again)
    search.ends_undisturbed()
    assert copied and not any("ERROR" in worker.log.read_text() for worker in pool)


def test_a_stalled_worker_comes_back_after_its_lease_has_passed_to_another(shared):
    search, stalled = start(shared, 1)
    freeze(shared, stalled)
    heir = shared.launch("worker", "--jobs", 1)
    wait_for(lambda: "has run out" in heir.log.read_text())
    stalled.send_signal(signal.SIGCONT)
    wait_for(lambda: "no longer ours" in stalled.log.read_text())
    search.ends_undisturbed()


def test_a_catalogue_moves_from_sqlite_to_postgresql(tilings, shared):
    search = "search", "--n", 7, "--factor", "1+a2+a3", "--json"
    answer, file = tilings.run(*search).stdout, tilings.folder / "dump.jsonl.gz"
    assert tilings.run("dump", file).returncode == 0
    assert "classes 94" in shared.run("load", file).stdout and "already" in shared.run("load", file).stdout
    assert shared.run("dump").stdout == tilings.run("dump").stdout
    assert shared.run(*search).stdout == answer  # last, because a dump notes when each search was asked for


def test_the_search_and_catalogue_tests_pass_on_these_servers(postgresql, queue):
    servers = {"TEST_DATABASE_URL": postgresql.new_database(), "TEST_REDIS_URL": queue.url}
    names = (
        "catalogue/test_storing",
        "work/test_jobs",
        "work/test_actors",
        "work/test_analysis_parts",
        "work/test_sweeps",
        "work/test_turns",
        "dumps/test_dumps",
        "web/test_browse",
    )
    files = [f"tests/tilings/{name}.py" for name in (*names, "api/test_api", "migrations/test_migrations")]
    files += [f"tests/tilings/{folder}/test_markings.py" for folder in ("catalogue", "dumps")]
    files += ["tests/tilings/work/test_hunts.py::test_a_hunt_is_never_cut_short_by_a_smaller_one"]
    files += [
        "tests/tilings/atlas/test_atlas.py::test_a_built_atlas_names_its_records_and_its_classes_wait_to_be_opened"
    ]
    command = [sys.executable, "-m", "pytest", "-q", "-n0", "-m", "", "-p", "no:cacheprovider", *files]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | servers, capture_output=True, text=True)
    assert done.returncode == 0 and "skipped" not in done.stdout, done.stdout[-6000:]


def test_the_documented_set_up(tilings):
    tilings.environment["TILINGS_URL"] = "https://tilings.example.org"
    check = tilings.run("manage", "check", "--deploy", "--fail-level", "WARNING")
    assert check.returncode == 0, check.stderr
    server, address = tilings.serve("--jobs", 0)
    proxied = {"Host": "tilings.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
    with urlopen(Request(f"{address}/login/", headers=proxied)) as page:
        assert "Secure" in page.headers["Set-Cookie"] and page.headers["Strict-Transport-Security"]
    for request, status in (
        (Request(f"{address}/api/searches", json.dumps(SEARCH).encode(), proxied), 401),
        (Request(address, headers=proxied | {"Host": "elsewhere.example"}), 400),
    ):
        with pytest.raises(HTTPError, match=str(status)):
            urlopen(request)
    assert json.loads(fetch(f"{address}/health/"))["ok"] and "createsuperuser" in server.log.read_text()


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("DATABASE_URL", "mysql://host/name", "DATABASE_URL: It must be a URL such as postgresql"),
        ("DATABASE_URL", "postgresql://user:secret/word@host/name", "%2F"),
        ("REDIS_URL", "localhost", "REDIS_URL: It must be"),
        ("TILINGS_USER_TIME", "lots", "TILINGS_USER_TIME: Give a time"),
    ],
)
def test_a_wrong_setting_is_named(tilings, name, value, cause):
    tilings.environment[name] = value
    done = tilings.run("worker")
    assert done.returncode == 2 and cause in done.stderr and "secret" not in done.stderr


def test_a_catalogue_of_a_later_version_is_refused(shared):
    shared.run("dump")
    with psycopg.connect(shared.environment["DATABASE_URL"]) as database:
        database.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('tilings', '9999_later', now())")
    assert "later version" in shared.run("worker").stderr
