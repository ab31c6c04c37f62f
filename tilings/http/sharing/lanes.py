"""The lanes, and which request goes into which."""

from django.conf import settings
from django.urls import Resolver404, resolve

from .turns import REFUSALS, Lane

# Through a proxy that speaks HTTP/2, a browser asks for up to 250 things at once, and never repeats a picture.
PROMPT = Lane("health and static files", threads=4, running=2, waiting=250, goes_first=True)
PAGES = Lane("pages", threads=14, running=4, waiting=250, goes_first=True)
PICTURES = Lane("pictures", threads=4, running=2, waiting=250)
COSTLY = Lane("costly requests", threads=8, running=2, waiting=4)
THREADS = sum(lane.threads for lane in (PROMPT, PAGES, PICTURES, COSTLY, REFUSALS))

# Besides the files, what can be asked to compute for seconds. The pages go by name, and the API's routes by path.
# A slow request that is missing here takes a thread for pages, but is watched like any other.
COSTLY_PAGES = {"composer", "composition", "download", "compare", "lookup", "peaks"}
COSTLY_ROUTES = {
    *("api/patch", "api/compare", "api/import", "api/lookup", "api/lookup/lines"),
    *("api/rules/<name>", "api/rules/<label>/<signatures>", "api/rules/<label>/<signatures>/peaks"),
    *("api/classes/<label>/results/<prototile>", "api/searches/<int:id>/certificate"),
}


def lane_of(path: str) -> Lane:
    """The lane of a request for this path."""
    if path == "/health/" or path.startswith(settings.STATIC_URL):
        return PROMPT
    try:
        match = resolve(path)
    except Resolver404:
        return PAGES
    if getattr(match.func, "is_picture", False):
        return PICTURES
    if match.route.startswith("api/"):
        return COSTLY if match.route in COSTLY_ROUTES else PAGES
    is_file = not path.endswith("/") and match.url_name not in ("manual", None) and match.namespace != "admin"
    return COSTLY if is_file or match.url_name in COSTLY_PAGES else PAGES
