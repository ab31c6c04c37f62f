"""Requests that come while the atlas is being loaded. None of them may take half of it for the whole."""

import time

from django.http import HttpRequest, HttpResponseBase
from django.urls import Resolver404, resolve

from ..atlas import arrival
from .errors import error_page
from .guards import Handler

# What speaks of all that the catalogue holds: pages by their names, and what programs read by its paths.
SURVEYS = {"atlas", "order", "browse", "set", "factor", "completeness"}
LISTS = {"/classes.jsonl", "/api/classes", "/api/rules", "/api/searches", "/api/hunts"}
LOOK_UP = "/api/lookup"
PATIENCE = 50  # seconds; proxies often give up after 60
RETRY = 2
LOOK = 0.1


def await_atlas(handler: Handler) -> Handler:
    """Middleware: a program waits for the whole atlas, and a page says that it is coming and then shows it."""

    def awaiting(request: HttpRequest) -> HttpResponseBase:
        loading = arrival.is_loading()
        vars(request).update(atlas_is_loading=loading, atlas_has_failed=arrival.has_failed())
        if not loading or not (route := _route(request)):
            return handler(request)
        reads = request.method in ("GET", "HEAD")
        lists = request.path in LISTS if reads else request.path == LOOK_UP
        if not lists and route not in SURVEYS:
            response = handler(request)
            if response.status_code != 404 or not reads:
                return response
        if lists or request.path.startswith("/api/"):
            end = time.monotonic() + PATIENCE
            while arrival.is_loading() and time.monotonic() < end:
                time.sleep(LOOK)
            if not arrival.is_loading():
                return handler(request)
        vars(request).update(atlas_is_loading=False)  # This page says so itself.
        message = "The atlas is being loaded into this catalogue. That takes under a minute, and happens only once."
        response = error_page(request, 503, "Loading the atlas", message)
        response["Retry-After"] = response["Refresh"] = RETRY
        vars(response).update(_has_been_logged=True)  # or Django would log it as an error
        return response

    return awaiting


def _route(request: HttpRequest) -> str | None:
    try:
        return resolve(request.path_info).url_name
    except Resolver404:
        return None
