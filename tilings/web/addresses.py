"""The page that one of our own addresses leads to, whichever installation has given it out."""

import re
from pathlib import PurePosixPath
from urllib.parse import quote, unquote, urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.urls import Resolver404, ResolverMatch, resolve

from searchcore import InputError

# The routes that only show a page. The addresses of files and of the API lie below one of them.
PAGES = {
    *("atlas", "order", "browse", "set", "factor", "classics", "searches", "compositions", "compare", "peaks"),
    *("class", "rule", "found-rule", "classic", "composer", "download"),
    *("search", "sweep", "hunt", "find", "supertile"),
    *("new-search", "new-sweep", "new-hunt", "new-find", "manual", "glossary", "completeness"),
}
# Look up verifies the rules and recipes in these addresses before it opens them.
VERIFIED = {"class", "rule", "found-rule", "classic", "composer", "download"}
MAX_SEGMENTS = 12


def page_at(text: str, request: HttpRequest) -> str | None:
    """The path and query of the page at a pasted address. None if there is none, or if it is one of the `VERIFIED`.

    A page with a number, such as a search's, is another one on each server. Only this server's can be opened.
    """
    host, path, query = _split(text)
    match, path = _nearest_page(path)
    if match is None or match.url_name in VERIFIED:
        return None
    ours = {"", request.get_host(), settings.PUBLIC_URL and settings.PUBLIC_URL.netloc}
    if "pk" in match.kwargs and host not in ours:
        raise InputError(
            f"That page has its number only on {host}. Open it there, and bring its JSON file or its citation."
        )
    return quote(path) + (query and f"?{query}")


def view_in(text: str) -> str:
    """The query of a pasted address of a class's or a rule's page, which says how that page shows it."""
    _, path, query = _split(text)
    match, page = _nearest_page(path)
    return query if match and page.rstrip("/") == path.rstrip("/") else ""


def _split(text: str) -> tuple[str, str, str]:
    """The host, the path and the query. They are empty unless the whole text is one address."""
    address = text.strip().strip("<>\"'").replace("&amp;", "&")
    if not re.fullmatch(r"(https?://|/)\S*", address, re.IGNORECASE):
        return "", "", ""
    try:
        parts = urlsplit(address)
    except ValueError:
        return "", "", ""
    return parts.netloc, unquote(parts.path), parts.query


def _nearest_page(path: str) -> tuple[ResolverMatch | None, str]:
    """The route and the path of the page at this path, or else of the first page above it."""
    start = PurePosixPath(re.sub("^/api/", "/", path).removesuffix(".jsonl"))
    for place in [start, *start.parents][:MAX_SEGMENTS] if path else ():
        for spelling in (str(place), f"{place}/"):
            try:
                match = resolve(spelling)
            except Resolver404:
                continue
            if match.url_name in PAGES and not match.namespace:
                return match, spelling
    return None, path
