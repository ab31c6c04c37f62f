"""Clients share the server. These tests use real connections, and a drawing that goes on until it is told to end."""

import itertools
import socket
import threading
import time
from http.client import HTTPConnection, IncompleteRead

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpResponse, StreamingHttpResponse
from waitress import wasyncore

from searchcore.progress import checkpoint
from tests.helpers.processes import wait_for
from tilings.http.guards import RateLimit
from tilings.http.sharing import channels, watch
from tilings.http.sharing.lanes import COSTLY, COSTLY_PAGES, COSTLY_ROUTES, PAGES, PICTURES, PROMPT, lane_of
from tilings.http.sharing.turns import Lane, Turn, Turns
from tilings.urls import urlpatterns
from tilings.web.views import patches

DRAWING = "/compose/patch.png?step=penrose-rhombs&fill=1000x1000px&tiles=20000"
VISITOR = "192.0.2.1"


class Drawings:
    """Stands in for the view of a download, and counts the drawings that have begun and that are under way."""

    def __init__(self):
        self.begun = []
        self.under_way = set()
        self.may_end = threading.Event()

    def __call__(self, request, *_):
        self.begun.append(request.META["REMOTE_ADDR"])
        self.under_way.add(request)
        try:
            while not self.may_end.wait(0.01):
                checkpoint()
        finally:
            self.under_way.remove(request)
        return HttpResponse("drawn")


@pytest.fixture
def drawings(monkeypatch):
    monkeypatch.setattr(patches, "send_patch", drawings := Drawings())
    yield drawings
    drawings.may_end.set()


@pytest.fixture
def send(transactional_db, settings, monkeypatch):
    """Send a GET to a server of the test's own, as its proxy would for a client. None is its own machine."""
    settings.PROXIES = ["localhost"]
    monkeypatch.setattr(watch, "drawing_time", RateLimit(60, 0.5))
    listener = socket.create_server(("127.0.0.1", 0))
    server = channels.sharing_server(WSGIHandler(), listener, clear_untrusted_proxy_headers=False)
    thread = threading.Thread(target=server.run)
    thread.start()
    connections = []

    def send(path, client=VISITOR):
        connection = HTTPConnection(*listener.getsockname(), timeout=60)
        connection.request("GET", path, headers={"X-Forwarded-For": client} if client else {})
        connections.append(connection)
        return connection

    yield send
    for connection in connections:
        connection.close()
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
    thread.join()


def status(connection):
    return connection.getresponse().status


def test_a_client_has_two_drawings_at_a_time_four_waiting_and_the_rest_refused(send, drawings):
    sent = [send(DRAWING) for _ in range(32)]
    # The server reads this one last, so its refusal says that it has read the others.
    refused = send(DRAWING).getresponse()
    assert (refused.status, refused.getheader("Retry-After")) == (429, "2")
    assert [status(send(path)) for path in ("/health/", "/glossary/", "/static/tilings/style.css")] == [200] * 3
    wait_for(lambda: len(drawings.begun) == 2)
    drawings.may_end.set()
    assert sorted(map(status, sent)) == [200] * 6 + [429] * 26


def test_pages_and_health_answer_however_many_clients_draw(send, drawings):
    for number in range(20):
        for _ in range(3):
            send(DRAWING, f"192.0.2.{number}")
    wait_for(lambda: len(drawings.under_way) == COSTLY.threads)
    for path in ("/health/", "/glossary/", "/api/classics", "/compose/picture.svg?step=chair"):
        assert status(send(path)) == 200
    assert len(drawings.begun) == COSTLY.threads


def test_drawing_stops_when_its_client_has_left_and_what_waits_never_begins(send, drawings):
    running = [send(DRAWING), send(DRAWING)]
    wait_for(lambda: len(drawings.under_way) == 2)
    waiting = [send(DRAWING) for _ in range(4)]
    assert status(send(DRAWING)) == 429
    for connections in (waiting, running):
        for connection in connections:
            connection.close()
        assert status(send("/health/")) == 200  # by which time the server has seen them leave
    wait_for(lambda: not drawings.under_way)
    drawings.may_end.set()
    assert status(send(DRAWING)) == 200
    assert len(drawings.begun) == 3


def test_on_a_server_without_accounts_requests_only_wait(send, drawings):
    sent = [send(DRAWING, None) for _ in range(12)]
    assert status(send("/health/", None)) == 200
    drawings.may_end.set()
    assert set(map(status, sent)) == {200}


def test_a_gallery_that_is_asked_for_at_once_gets_all_its_pictures(send):
    sent = [send(f"/compose/picture.svg?step=chair&level=2&seed={seed}") for seed in range(60)]
    assert set(map(status, sent)) == {200}


def test_a_request_does_not_wait_for_ever(send, drawings, monkeypatch):
    monkeypatch.setattr(channels, "LONGEST_WAIT", 0)
    send(DRAWING)
    send(DRAWING)
    wait_for(lambda: len(drawings.under_way) == 2)
    assert status(send(DRAWING)) == 429


def test_the_quota_is_charged_while_a_request_runs(send, drawings, monkeypatch):
    monkeypatch.setattr(watch, "drawing_time", RateLimit(1e-4, 1e-6))
    send(DRAWING)
    wait_for(lambda: watch.drawing_time.wait(VISITOR))
    assert status(send("/glossary/")) == 429 and drawings.under_way
    assert status(send("/glossary/", "192.0.2.2")) == 200


def stream(monkeypatch, pieces):
    monkeypatch.setattr(patches, "send_patch", lambda *_: StreamingHttpResponse(pieces()))


def test_a_stream_past_its_deadline_is_broken_off_so_that_no_client_takes_it_for_whole(send, monkeypatch):
    def pieces():
        yield b"the first"
        monkeypatch.setattr(watch, "PROCESSOR_SECONDS", 0)
        while True:
            time.sleep(0.01)
            yield b"more"

    stream(monkeypatch, pieces)
    response = send(DRAWING).getresponse()
    assert response.status == 200
    with pytest.raises(IncompleteRead):
        response.read()


def test_a_client_that_reads_nothing_loses_its_thread(send, monkeypatch):
    monkeypatch.setattr(channels, "LONGEST_SILENCE", 0.2)
    ended = threading.Event()

    def pieces():
        try:
            yield from itertools.repeat(bytes(2**20))
        finally:
            ended.set()

    stream(monkeypatch, pieces)
    send(DRAWING)
    assert ended.wait(60)


@pytest.mark.parametrize(
    "address", [DRAWING, "/compose/patch.json?step=chair&level=2", "/api/rules/chair?format=png", "/classes.jsonl"]
)
def test_a_real_request_past_its_deadline_says_so(client, db, monkeypatch, address):
    monkeypatch.setattr(watch, "PROCESSOR_SECONDS", 0)
    monkeypatch.setattr(watch, "INTERVAL", 0)
    response = client.get(address)
    assert response.status_code == 503 and "seconds of the processor" in response.text


def test_the_client_with_the_fewest_goes_next_and_half_a_lane_is_kept_for_newcomers():
    turns = Turns()
    lane = Lane("any", threads=4, running=3, waiting=9)
    started = []
    asked = [
        Turn(turns, name[0], lane, True, lambda name=name: started.append(name))
        for name in ["a1", "a2", "a3", "b1", "b2", "c1", "d1"]
    ]
    for turn in asked:
        turns.join(turn)
    assert started == ["a1", "a2", "b1", "c1"]
    turns.finish(asked[0])
    assert started[4:] == ["d1"]


@pytest.mark.parametrize(
    ("lane", "paths"),
    [
        (PROMPT, "/health/ /static/tilings/style.css"),
        (PAGES, "/ /classes/ /rules/a/b/ /login/ /manual/README.md /api/classes /api/docs /nothing /admin/x"),
        (PICTURES, "/compose/picture.svg /classes/a/tiling.svg /rules/a/b/diffraction.png /found/a/picture.svg"),
        (COSTLY, "/compose/ /download/ /compose/patch.dxf /classes.jsonl /found/a/rule.pdf /api/patch /api/rules/a/b"),
    ],
    ids=lambda each: getattr(each, "name", ""),
)
def test_lanes(lane, paths):
    assert {path: lane_of(path) for path in paths.split()} == dict.fromkeys(paths.split(), lane)


def test_the_costly_routes_exist():
    pages, *_, api = urlpatterns
    assert {getattr(each, "name", None) for each in pages.url_patterns} >= COSTLY_PAGES
    assert {f"api/{each.pattern}" for each in api.url_patterns} >= COSTLY_ROUTES
