"""Error pages that name the cause."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import quote, urlencode

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views import defaults
from django.views.decorators.common import no_append_slash
from django.views.decorators.csrf import csrf_exempt

from searchcore import InputError

from ..accounts.access import NeedsLogin, NotYours
from ..accounts.quotas import OverLimit
from ..accounts.returning import login_url, nearest_page, referring_page
from ..catalogue.deadlines import DRAWING_SECONDS, TooSlow
from ..compositions.lookup import too_large
from ..config import outages

TOO_SLOW = (
    f"Drawing these results takes more than the {DRAWING_SECONDS} seconds that a page may. Trying again "
    "goes on from what has been counted; the command line and the library have no such limit."
)
AWAY = "The database cannot be used just now. Try again in a moment."

logger = logging.getLogger(__name__)


class Offer(NamedTuple):
    """A link on an error page to what the visitor may want instead."""

    text: str
    url: str


class Missing(Exception):
    """A 404 with something to say."""

    def __init__(self, message: str, *offers: Offer) -> None:
        super().__init__(message)
        self.offers = offers


class Stopped(Exception):
    """A whole request has been ended at a checkpoint, for the reason that it gives."""


@contextmanager
def missing_if_wrong() -> Iterator[None]:
    """Turn an `InputError` into a 404, since a URL that cannot be read names nothing."""
    try:
        yield
    except InputError as error:
        raise Missing(str(error), Offer("Look something up", reverse("lookup"))) from None


def error_page(request: HttpRequest, status: int, title: str, message: str, *offers: Offer) -> HttpResponse:
    """An error as JSON for the API, and as a page for everything else."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    context = {"title": title, "message": message, "offers": offers, "back": referring_page(request)}
    return render(request, "tilings/error.html", context, status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """The 404 for a URL that matches no route."""
    return error_page(request, 404, "Not found", "There is nothing at this address.")


def unavailable(request: HttpRequest) -> HttpResponse:
    """The 503 for an outage of the database. Its page does not ask who is logged in, which the database would say."""
    if request.path.startswith("/api/"):
        response = error_page(request, 503, "", AWAY)
    else:
        response = render(None, "tilings/error.html", {"title": "Unavailable", "message": AWAY}, status=503)
    response["Retry-After"] = 5
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    """The answer to an error that nothing has explained, such as one in a middleware."""
    if isinstance(error := sys.exception(), Exception) and outages.notice(error):
        return unavailable(request)
    if request.path.startswith("/api/"):
        return error_page(request, 500, "", "The server could not answer, and its log says why.")
    return defaults.server_error(request)


@csrf_exempt
@no_append_slash
def without_slash(request: HttpRequest, rest: str) -> HttpResponse:
    """Redirect a URL of the API that ends in a slash, as those of the pages do."""
    return redirect(f"/api/{quote(rest)}?{request.GET.urlencode()}", preserve_request=True)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """The 403 for a form that has failed the CSRF check."""
    message = "This form has expired, or came from another site. Go back, reload its page and send it again."
    return error_page(request, 403, "Refused", message)


def explain(request: HttpRequest, error: Exception) -> HttpResponse | None:
    """The answer to an error that is no fault of ours."""
    if isinstance(error, InputError):
        query, offers = request.GET.copy(), []
        for value in error.suggestions if error.field in query else ():
            query[str(error.field)] = value
            offers.append(Offer(f"Use {error.field} {value}", f"?{query.urlencode()}"))
        return error_page(request, 400, "That cannot be used", str(error), *offers)
    if isinstance(error, Missing):
        return error_page(request, 404, "Not found", str(error), *error.offers)
    if isinstance(error, NeedsLogin):
        if request.path.startswith("/api/"):
            response = error_page(request, 401, "", "Send a token from your account page as 'Authorization: Bearer …'.")
            response["WWW-Authenticate"] = "Bearer"
            return response
        if request.path.endswith("/new/"):  # The form comes back as it was filled in.
            fields = {name: text for name, text in request.POST.dict().items() if name != "csrfmiddlewaretoken"}
            return redirect_to_login(f"{request.path}?{urlencode(fields)}")
        return error_page(request, 403, "Log in first", "That needs an account.", Offer("Log in", login_url(request)))
    if isinstance(error, NotYours):
        return error_page(request, 403, "Not yours", str(error))
    if isinstance(error, OverLimit):
        return error_page(request, 429, "Past your limit", str(error), Offer("See your searches", reverse("account")))
    if isinstance(error, TooSlow):
        return error_page(request, 503, "Still counting", TOO_SLOW)
    if isinstance(error, Stopped):
        logger.info("A request for %s has been stopped: %s", request.path[:200], error)
        response = error_page(request, 503, "Too much for one request", str(error))
        vars(response).update(_has_been_logged=True)  # or Django would log it as an error
        return response
    if isinstance(error, RequestDataTooBig):
        return error_page(request, 413, "Too large", str(too_large()))
    return unavailable(request) if outages.notice(error) else None


def explain_wrong_method(
    handler: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Middleware: give a text and a way on to every 405, which Django, ninja and WhiteNoise leave bare."""

    def explaining(request: HttpRequest) -> HttpResponseBase:
        bare = handler(request)
        if bare.status_code != 405:
            return bare
        if request.method in ("GET", "HEAD") and not request.path.startswith("/api/"):
            message = "This address belongs to a button, and shows nothing by itself. Nothing has been changed."
        else:
            message = f"This address takes {bare['Allow']}, and not {request.method}."
        offer = Offer("Go to the page", nearest_page(quote(request.path)))
        response = error_page(request, 405, "Nothing to show", message, offer)
        for name, value in bare.items():
            if name != "Content-Length":
                response.headers.setdefault(name, value)
        return response

    return explaining


class ErrorMiddleware:
    """Turns the errors that a visitor can cause into responses that name the cause."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        """Pass the request on. Django brings a view's errors to `process_exception`."""
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """None for any other error, which Django then logs and answers with a 500."""
        return explain(request, error)
