"""Where a visitor is sent back to, after logging in or after an error. It is always a page, and never a button."""

from urllib.parse import unquote, urlencode, urlsplit

from django.http import HttpRequest
from django.urls import Resolver404, resolve, reverse
from django.utils.http import url_has_allowed_host_and_scheme

# The routes that look like those of pages, but take only POST, or give only a part of a page.
NO_PAGES = {
    *("count-results", "change-search", "change-sweep", "atlas-search", "analyse-classes"),
    *("logout", "admin:logout", "preview", "sweep-preview"),
}


def nearest_page(address: str) -> str:
    """The address itself if it shows a page, and otherwise the nearest page above it, or else the home page.

    For `/searches/3/count/` that is `/searches/3/`.
    """
    path = urlsplit(address).path
    if _is_page(path) or _is_page(f"{path}/"):
        return address
    while path.startswith("/") and (path := path.rstrip("/").rpartition("/")[0]):
        if _is_page(f"{path}/"):
            return f"{path}/"
    return reverse("home")


def _is_page(path: str) -> bool:
    try:
        name = resolve(unquote(path)).view_name
    except Resolver404:
        return False
    if name in ("manual", "api:openapi-view"):
        return True
    return path.endswith("/") and name not in NO_PAGES and not path.startswith("/api/")


def referring_page(request: HttpRequest) -> str | None:
    """The page of this site that the request has come from, if its browser says so."""
    referrer = request.headers.get("Referer", "")
    return nearest_page(referrer) if url_has_allowed_host_and_scheme(referrer, request.get_host()) else None


def login_url(request: HttpRequest) -> str:
    """The address of the login, which then leads to the page that the visitor sees, or whose button was pressed."""
    if request.path == reverse("login"):
        return request.get_full_path()
    pressed_on = referring_page(request) if request.method == "POST" else None
    return f"{reverse('login')}?{urlencode({'next': pressed_on or nearest_page(request.get_full_path())})}"
