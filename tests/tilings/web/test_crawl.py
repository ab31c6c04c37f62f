"""A crawl from the home page finds no link, picture or download that fails, and no count that differs from its list."""

import gzip
import io
from urllib.parse import urlencode

import pytest

from searchcore import CLASSICS, Problem, classic
from tests.helpers.crawling import Crawl, route_of
from tests.helpers.jobs import work_off
from tests.helpers.sketches import as_json
from tests.released.records import HERE
from tilings.catalogue import analyses
from tilings.catalogue.facets import Selection
from tilings.dumps.loading import load
from tilings.http.guards import RateLimit
from tilings.http.sharing import watch
from tilings.models import Composition, Search, Sweep
from tilings.web.views import patches
from tilings.work import control
from tilings.work.analyses.process import answer

BREAKDOWN = "/classes/?n=7&factor=1,1,0&breakdown=CBA"
# Each has to be reached, or the crawl has not gone far enough to say anything.
ROUTES = {
    *("home", "classics", "atlas", "order", "browse", "classes-file", "class", "class-file", "thumbnail", "set"),
    *("rule", "found-rule", "citation", "named-rule-file", "peaks", "peaks-file", "diffraction", "factor"),
    *("composer", "composition", "patch-file", "download", "lookup", "compare", "manual", "glossary", "static"),
    *("search", "search-file", "supertile", "sweep", "hunt", "find", "work"),
}


def bring(name):
    load(io.BytesIO(gzip.decompress((HERE / "0.3.0" / f"{name}.jsonl.gz").read_bytes())))


@pytest.fixture
def starts(client, transactional_db, monkeypatch):
    """A catalogue with every source of rule and every kind of work, and the pages that no link need lead to."""
    monkeypatch.setattr(watch, "drawing_time", RateLimit(1e6, 1))
    bring("catalogue")  # counted, classic and found rules; a composition; searches, a hunt, sweeps and finds
    control.launch(Problem(7, "1+a2", arrows="standard", supertile="1,2,4"))
    work_off()
    bring("halted")
    control.launch(Problem(7, "2+a2+2a3"))  # which stays running
    for name in ("tuebingen", "penrose-rhombs", "danzer"):
        request = {"label": classic(name).label, "signatures": list(classic(name).signatures)}
        analyses.keep(request["label"], answer(request))
    imported = f"/lookup/?{urlencode({'text': as_json(classic('penrose-kites').rule)})}"
    work = [*Search.objects.order_by("pk"), *Sweep.objects.order_by("pk"), *Composition.objects.order_by("pk")]
    found = [find["rule"]["page"] for find in client.get("/api/finds").json()["items"] if find["rule"]]
    return ["/", BREAKDOWN, imported, "/rules/tuebingen/", *found, *(each.get_absolute_url() for each in work)]


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "accounts"), [(1, False), (2, True)])
def test_no_link_fails_and_no_count_differs_from_its_list(client, starts, settings, seed, accounts):
    settings.ACCOUNTS = accounts
    crawl = Crawl(client, seed).run(starts, 450)
    # Every count of one list with a breakdown chosen, since a sample might miss the one that ignores it.
    for link in crawl.pages[BREAKDOWN].links:
        if link.in_facet:
            crawl.follow(link)
    assert not crawl.faults, "\n".join(crawl.faults)
    assert not ROUTES - set(map(route_of, crawl.pages))
    assert len(crawl.counts_checked) > 80


@pytest.mark.slow
def test_every_classic_leads_to_its_set_its_factor_and_its_class(client, db):
    """Their tile sets are the oddest, and a sample might miss one."""
    addresses = [f"/classics/{each.slug}/" for each in CLASSICS]
    crawl = Crawl(client, 0).run(addresses, 0)
    for link in [link for address in addresses for link in crawl.pages[address].links]:
        if route_of(link.url) in ("set", "factor", "class"):
            crawl.follow(link)
    assert not crawl.faults, "\n".join(crawl.faults)
    assert {"set", "factor"} <= set(map(route_of, crawl.pages))


def test_the_crawl_notices_a_wrong_count(client, paper, monkeypatch):
    def faults():
        crawl = Crawl(client, 0).run([BREAKDOWN], 0)
        (link,) = [each for each in crawl.pages[BREAKDOWN].links if each.in_facet and each.text.startswith("not Pisot")]
        crawl.follow(link)
        return crawl.faults

    assert not faults()
    facet = Selection.facet
    monkeypatch.setattr(Selection, "facet", lambda *each: {value: n + 1 for value, n in facet(*each).items()})
    (fault,) = faults()
    assert "not Pisot" in fault


@pytest.mark.parametrize("content", ["", "<svg"])
def test_the_crawl_notices_a_broken_picture(client, db, monkeypatch, content):
    monkeypatch.setattr(patches, "picture_svg", lambda *_: content)
    crawl = Crawl(client, 0).run(["/classics/"], 0)
    crawl.follow(next(link for link in crawl.pages["/classics/"].links if route_of(link.url) == "picture"))
    assert len(crawl.faults) == 1


@pytest.mark.parametrize("url", ["/nothing/", "/glossary/#nothing", "/download/?step=chair&fill=nonsense"])
def test_the_crawl_notices_a_link_that_leads_nowhere(client, db, url):
    assert len(Crawl(client, 0).run([url], 0).faults) == 1
