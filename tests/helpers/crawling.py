"""A seeded crawl with Django's test client, which notes the links that fail and the counts that are wrong."""

import io
import json
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from html.parser import HTMLParser
from random import Random
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote, urldefrag, urljoin, urlsplit
from xml.etree import ElementTree

from django.urls import Resolver404, resolve
from PIL import Image

from .responses import body

SITE = "http://testserver"
READERS = {
    "application/json": json.loads,
    "application/jsonl": lambda content: [json.loads(line) for line in content.splitlines()],
    "image/svg+xml": ElementTree.fromstring,
    "image/png": lambda content: Image.open(io.BytesIO(content)).verify(),
}
NUMBER = r"(?<![\w.,])(\d{1,3}(?:,\d{3})*|\d+)"
# What a link's text says of the list that it opens, by the route of that list.
COUNTS = {
    "browse": rf"{NUMBER} class(?:es)?\b",
    "peaks-file": rf"all {NUMBER} ",
    "supertile": rf"^{NUMBER}(?: results?| dissections?| partial)?$",
}
# The address of one item of such a list.
ITEMS = {"browse": r"/classes/[^/?]+/", "supertile": r"/tallies/\d+/\d+\.json"}
COUNTS_A_TURN = 10  # Links with counts have few routes, and many ways to be wrong.
LONGEST_LIST = 200  # Longer ones are not walked through.


@dataclass
class Link:
    """Something that a page points to: a link, a picture, a script or a style sheet."""

    page: str
    url: str
    text: str = ""
    in_facet: bool = False
    is_chosen: bool = False


@dataclass
class Page(HTMLParser):
    """The links of a page, its anchors, and the text of its alerts."""

    url: str
    links: list = field(default_factory=list)
    anchors: set = field(default_factory=set)
    next: str = ""
    alert: str = ""

    def __post_init__(self):
        super().__init__()
        self._open_link = None
        self._in_facet = False
        self._in_alert = False

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.anchors.add(attributes.get("id"))
        self._in_alert |= attributes.get("role") == "alert"
        if tag == "ul":
            self._in_facet = attributes.get("class") == "facet"
        if (address := attributes.get("src", attributes.get("href"))) is None or tag == "use":
            return
        url = urljoin(SITE + self.url, address)
        if url.startswith(f"{SITE}/"):
            link = Link(self.url, url.removeprefix(SITE), "", self._in_facet, "aria-current" in attributes)
            self.links.append(link)
            self._open_link = link if tag == "a" else self._open_link
            self.next = link.url if attributes.get("rel") == "next" else self.next

    def handle_endtag(self, tag):
        self._open_link = None if tag == "a" else self._open_link
        self._in_facet &= tag != "ul"
        self._in_alert &= tag != "p"

    def handle_data(self, data):
        if self._in_alert:
            self.alert += data.strip()
        if self._open_link:
            self._open_link.text = " ".join(f"{self._open_link.text} {data}".split())


class Claim(NamedTuple):
    """That the list at an address has so many items."""

    url: str
    count: int


def route_of(url):
    """The name of an address's route."""
    try:
        return resolve(unquote(urlsplit(url).path)).view_name
    except Resolver404:
        return "static" if url.startswith("/static/") else ""


def claim_of(link):
    """What a link says of a list, if anything. A chosen filter's link turns it off, so its count is of its own page."""
    if link.in_facet:
        count = re.search(rf" {NUMBER}$", link.text) if route_of(link.url) == "browse" else None
    else:
        count = (pattern := COUNTS.get(route_of(link.url))) and re.search(pattern, link.text)
    url = link.page if link.in_facet and link.is_chosen else link.url
    return Claim(urldefrag(url).url, int(count[1].replace(",", ""))) if count else None


class Crawl:
    """Follows links of every kind in turn, so that the endless links of filters and levels crowd out no others."""

    def __init__(self, client, seed):
        self.client = client
        self.faults = []
        self.pages = {}  # what has been fetched: a `Page`, the bytes of a file, or None if it has failed
        self.counts_checked = []
        self._chance = Random(seed)
        self._frontier = defaultdict(list)
        self._seen = set()
        self._followed = Counter()

    def run(self, starts, steps):
        """Open some addresses, and then follow so many links from them."""
        for url in starts:
            self.follow(Link("the start", url))
        for _ in range(steps):
            if not (kinds := [kind for kind, links in self._frontier.items() if links]):
                break
            # The routes take turns, and within a route so do the kinds of link to it.
            self._chance.shuffle(kinds)
            kind = min(kinds, key=lambda each: (self._followed[each[0]], self._followed[each]))
            links = self._frontier[kind]
            link = links.pop(self._chance.randrange(len(links)))
            self._followed[kind[0]] += 1 / COUNTS_A_TURN if claim_of(link) else 1
            self._followed[kind] += 1
            self.follow(link)
        return self

    def follow(self, link):
        """Check one link, and note those of the page that it opens."""
        url, anchor = urldefrag(link.url)
        target = self._fetch(url, link.page)
        if isinstance(target, Page):
            if anchor and unquote(anchor) not in target.anchors:
                self.faults.append(f"{link.url} has no such anchor. It is linked from {link.page}")
            for each in target.links:
                self._note(each)
        if target is not None and (claim := claim_of(link)) and claim.count <= LONGEST_LIST:
            self.counts_checked.append(link)
            if (length := self._length(claim.url)) != claim.count:
                self.faults.append(f"“{link.text}” on {link.page} stands for {claim.url}, which has {length}")

    def _note(self, link):
        claim = claim_of(link)
        if (link.url, claim) not in self._seen:
            self._seen.add((link.url, claim))
            parts = urlsplit(link.url)
            keys = sorted({key for key, _ in parse_qsl(parts.query)})
            suffix = parts.path.rpartition("/")[2].partition(".")[2]
            route = (route_of(link.url), "with a count" if claim else "")
            self._frontier[route, route_of(link.page), suffix, *keys].append(link)

    def _fetch(self, url, source):
        if url not in self.pages:
            try:
                self.pages[url] = self._open(url)
            except Exception as error:
                self.pages[url] = None
                self.faults.append(f"{url} fails: {error!r:.300}. It is linked from {source}")
        return self.pages[url]

    def _open(self, url):
        response = self.client.get(url, follow=True)
        content = body(response)
        kind = response["Content-Type"].partition(";")[0]
        assert response.status_code == 200, response.status_code
        if kind != "text/html":
            assert content or kind == "application/jsonl", "it is empty"
            READERS.get(kind, len)(content)
            return content
        page = Page(
            urldefrag(response.redirect_chain[-1][0]).url.removeprefix(SITE) if response.redirect_chain else url
        )
        page.feed(content.decode())
        assert not page.alert or page.alert.startswith("There are no workers"), page.alert
        return page

    def _length(self, url):
        """The items that a visitor finds by going through all the pages of a list."""
        if route_of(url) == "peaks-file":
            return sum(not line.startswith(b"#") for line in self.pages[url].splitlines()) - 1
        items = set()
        pattern = ITEMS[route_of(url)]
        url = re.sub(r"(?<=[?&])(view=rules|page=\d+)&?", "", url)  # The view of rules is counted by their classes.
        while url and (page := self._fetch(urldefrag(url).url, url)):
            items |= {link.url for link in page.links if re.fullmatch(pattern, link.url)}
            url = page.next
        return len(items)
