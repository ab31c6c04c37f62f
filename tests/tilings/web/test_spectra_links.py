"""The vertices, the peaks and the pattern that a rule's page offers are turned alike."""

import html
import re

import pytest

from searchcore import classic
from searchcore.search.limits import MIB
from tests.helpers.processes import wait_for
from tests.helpers.responses import body
from tests.helpers.spectra import worst_miss
from tilings.models.permalinks import rule_url
from tilings.work.queue.workers import Workers

EIGHTFOLD = rule_url("n8-1.1.6pmp-1.2.5ppp-1.3.4mmp-f0.0.1-c.BD.caC.BDB", ["ag0", "gcg5p0", "ag51pgr0"])
EQUITHIRDS = rule_url(classic("equithirds").label, classic("equithirds").signatures)


def link(page, words):
    return html.unescape(re.search(rf'href="([^"]+)"[^<>]*>\s*{words}', page)[1])


@pytest.mark.slow
@pytest.mark.parametrize(
    "address",
    [
        f"{EIGHTFOLD}?star=1a1bx8",
        EIGHTFOLD,
        f"{EIGHTFOLD}?prototile=0&level=2",
        f"{EQUITHIRDS}?level=12",
        f"{EQUITHIRDS}?level=13",
    ],
    ids=["star", "as it opens", "prototile", "even level", "odd level"],
)
def test_the_downloaded_vertices_have_the_downloaded_peaks(client, transactional_db, address):
    client.get(address)
    with Workers(1, 64 * MIB):
        wait_for(lambda: "Table of peaks" in client.get(address).text)
    page = client.get(address).text
    table = link(page, "Table of peaks")
    peaks = body(client.get(link(client.get(table).text, "Download all"))).decode()
    vertices = body(client.get(link(page, "Download the vertices"))).decode()
    assert worst_miss(vertices, peaks) < 0.05
    assert link(page, "Download the pattern").partition("?")[2] == table.partition("?")[2]
