"""Error pages that name the cause."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from searchcore import InputError

from ..drawing import TooSlow
from .common import DRAWING_SECONDS


def error_page(request: HttpRequest, status: int, title: str, message: str, query: str = "") -> HttpResponse:
    """`query` fills in the search form that the page offers."""
    return render(request, "tilings/error.html", {"title": title, "message": message, "query": query}, status=status)


class Missing(Exception):
    """A 404 with something to say."""

    def __init__(self, message: str, query: str = "") -> None:
        super().__init__(message)
        self.query = query


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 404, "Not found", "There is nothing at this address.")


class ErrorMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, InputError):
            return error_page(request, 400, "That cannot be used", str(error))
        if isinstance(error, Missing):
            return error_page(request, 404, "Not found", str(error), error.query)
        if isinstance(error, TooSlow):
            message = (
                f"Drawing these results takes more than the {DRAWING_SECONDS} seconds that a page may. Reloading "
                "goes on from what has been counted; the command line and the library have no such limit."
            )
            return error_page(request, 503, "Still counting", message)
        return None
