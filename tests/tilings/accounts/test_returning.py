"""Logging in ends on a page, and no answer is a bare 405."""

import re
from html import unescape

import pytest
from django.contrib.auth.models import User

from searchcore import Problem
from tests.helpers.responses import text
from tilings.accounts.returning import NO_PAGES
from tilings.web.urls import urlpatterns
from tilings.work import control

RIGHT = {"username": "owner", "password": "long enough"}


@pytest.fixture
def search(db, settings):
    settings.ACCOUNTS = True
    User.objects.create_user(**RIGHT)
    return control.launch(Problem(7, "1+a2")).get_absolute_url()


@pytest.mark.parametrize("query", ["", "?page=1"])
def test_logging_in_after_a_button_leads_back_to_its_page(client, search, query):
    headers = {"Referer": f"http://testserver{search}{query}"} if query else {}
    refused = client.post(f"{search}count/", headers=headers)
    links = re.findall(r'href="(/login/[^"]*)"', refused.text)
    assert refused.status_code == 403 and len(links) == 2  # in the menu and in the text
    for link in links:
        landed = client.post(unescape(link), RIGHT, follow=True)
        assert landed.status_code == 200 and landed.redirect_chain[-1][0].endswith(search + query)


@pytest.mark.parametrize(
    ("asked", "reached"),
    [
        ("/searches/7/count/", "/searches/7/"),
        ("/sweeps/2/cancel/?budget=1h", "/sweeps/2/"),
        ("/atlas/7/search/", "/atlas/7/"),
        ("/searches/preview/?n=7", "/searches/"),
        ("/compose/patch.png?step=chair", "/compose/"),
        *((address, "/") for address in ("/logout/", "/analyse/", "/api/patch", "/nothing/", "logout", "/a b/%")),
        ("//elsewhere.example/classes/", "/"),
        *((address, address) for address in ("/classes/?n=7#list", "/manual/README.md", "/admin/", "/api/docs")),
    ],
)
def test_next_leads_to_the_nearest_page(client, search, asked, reached):
    assert client.post("/login/", RIGHT | {"next": asked}).url == reached


def test_every_route_that_takes_only_post_is_known_to_be_no_page(client, db):
    buttons = set()
    for route in urlpatterns:
        path = re.sub(r"<[^>]*>", "7", str(route.pattern).replace("<action:action>", "pause"))
        if path.endswith("/") and client.get(f"/{path}").status_code == 405:
            buttons.add(route.name)
    assert "count-results" in buttons and buttons <= NO_PAGES


@pytest.mark.parametrize(
    ("line", "allowed", "page"),
    [
        ("GET /searches/7/count/", "POST", "/searches/7/"),
        ("GET /logout/", "POST", "/"),
        ("POST /glossary/", "GET", "/glossary/"),
        ("POST /static/tilings/style.css", "GET", "/"),
    ],
)
def test_a_wrong_method_is_explained(client, db, line, allowed, page):
    response = client.generic(*line.split())
    assert response.status_code == 405 and allowed in response["Allow"]
    assert "This address" in text(response) and f'href="{page}">Go to the page' in response.text


def test_a_wrong_method_in_the_api_is_explained_in_json(client, db):
    response = client.get("/api/patch")
    assert (response.status_code, response.json()) == (405, {"detail": "This address takes POST, and not GET."})
