"""The pages of a set that holds a triangle twice."""

import re

from searchcore import Problem
from tests.helpers.responses import text
from tests.known import TWINS


def test_twins_on_the_pages(client, finish):
    search = finish(Problem(7, "a2", TWINS, arrows="standard"))
    client.post(f"{search.get_absolute_url()}count/")
    for triangle in set(search.problem.triangles):
        finish(Problem(7, "a2", TWINS, arrows="standard", supertile=triangle))
    page = client.get(search.get_absolute_url())
    assert "4 classes, 4 rules" in text(page) and len(page.context["partials"].totals) == 5
    assert client.get("/api/classes", {"tiles": TWINS}).json()["count"] == 4
    assert "Standard 1" in text(client.get(search.prototile_set.get_absolute_url()))
    for link in re.findall(
        'href="(/(?:rules|compose)/[^"]+)"', client.get(search.classes.first().get_absolute_url()).text
    ):
        assert client.get(link.replace("&amp;", "&")).status_code == 200
