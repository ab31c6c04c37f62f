"""Requests that have come through a proxy, and replies to HEAD, where it matters also on a real connection."""

import json
import socket
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

import pytest
from django.test import Client

from searchcore import InputError
from tilings.http.guards import client_of

SEARCH = {"n": 5, "factor": "a2"}
FORWARDED = [
    {"X-Forwarded-For": "192.0.2.1"},
    {"X-Forwarded-For": "127.0.0.1"},
    {"X-Forwarded-For": ""},
    {"X-Forwarded-Proto": "https"},
    {"X-Forwarded-Host": "tilings.example.org"},
    {"Forwarded": "for=192.0.2.1"},
    {"Via": "1.1 proxy"},
    {"X-Real-IP": "192.0.2.1"},
]
PROXIED = {"X-Forwarded-For": "198.51.100.9, 192.0.2.1", "X-Forwarded-Proto": "https"}


def test_a_forwarded_request_is_never_local_and_head_has_no_body(tilings):
    _, address = tilings.serve("--jobs", 0)
    for headers in FORWARDED:
        with pytest.raises(HTTPError, match="401"):
            urlopen(Request(f"{address}/api/searches", json.dumps(SEARCH).encode(), headers))
        urlopen(Request(f"{address}/api/searches", headers=headers)).close()
    urlopen(Request(f"{address}/api/searches", json.dumps(SEARCH).encode())).close()

    def replies(*requests):
        with socket.create_connection(("127.0.0.1", urlsplit(address).port), 60) as connection:
            connection.sendall("".join(f"{each}\r\nHost: localhost\r\n\r\n" for each in requests).encode())
            return connection.makefile("rb").read().split(b"\r\n\r\n")

    for path in ("/glossary/", "/glossary", "/nothing/", "/api/classes", "/static/tilings/style.css"):
        head, following, body = replies(f"HEAD {path} HTTP/1.1", "GET /glossary/ HTTP/1.1\r\nConnection: close")
        assert following.startswith(b"HTTP/1.1 200"), path
        assert path != "/glossary/" or b"Content-Length: %d\r\n" % len(body) in head
    for request, status in (
        ("HEAD /classes.jsonl HTTP/1.1", b"200"),
        ("HEAD / HTTP/1.1\r\nContent-Length: many", b"400"),
    ):
        head, body = replies(request)
        assert (head.split()[1], body) == (status, b"")


@pytest.mark.parametrize(
    ("proxies", "peer"),
    [
        (["localhost"], "127.0.0.1"),
        (["localhost"], "::1"),
        (["127.0.0.0/8"], "127.0.0.7"),
        (["127.0.0.1/8"], "::ffff:127.0.0.7"),
        (["[::1]"], "::1"),
        (["203.0.113.5", "2001:db8::/32"], "2001:db8::5"),
        (["*"], "203.0.113.5"),
    ],
)
def test_our_proxy_is_believed(proxies, peer, settings, db):
    settings.PROXIES, settings.SECURE_SSL_REDIRECT = proxies, True
    response = Client(REMOTE_ADDR=peer).get("/glossary/", headers=PROXIED)
    assert (response.status_code, client_of(response.wsgi_request)) == (200, "192.0.2.1")
    plain = Client(REMOTE_ADDR=peer).get("/glossary/", headers=PROXIED | {"X-Forwarded-Proto": "http"})
    assert plain.status_code == 301


def test_another_proxy_is_named_and_not_sent_round_in_circles(settings, db):
    settings.PROXIES, settings.SECURE_SSL_REDIRECT = ["localhost"], True
    response = Client(REMOTE_ADDR="203.0.113.5").get("/glossary/", headers=PROXIED)
    assert (response.status_code, client_of(response.wsgi_request)) == (400, "203.0.113.5")
    assert "203.0.113.5" in response.text and "TILINGS_PROXY" in response.text


@pytest.mark.parametrize("name", ["127.0.0.0/40", "300.1.1.1", "http://localhost"])
def test_a_wrong_proxy_is_refused(name, settings):
    settings.PROXIES = [name]
    with pytest.raises(InputError, match="TILINGS_PROXY"):
        Client().get("/glossary/")
