"""Error pages that name the cause."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import quote, urlencode

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.common import no_append_slash
from django.views.decorators.csrf import csrf_exempt

from searchcore import InputError

from ..accounts.access import NeedsLogin, NotYours
from ..accounts.quotas import OverLimit
from ..catalogue.deadlines import DRAWING_SECONDS, TooSlow
from ..compositions.lookup import too_large

TOO_SLOW = (
    f"Drawing these results takes more than the {DRAWING_SECONDS} seconds that a page may. Trying again "
    "goes on from what has been counted; the command line and the library have no such limit."
)


class Offer(NamedTuple):
    """A way on from an error."""

    text: str
    url: str


class Missing(Exception):
    """A 404 with something to say."""

    def __init__(self, message: str, *offers: Offer) -> None:
        super().__init__(message)
        self.offers = offers


@contextmanager
def missing_if_wrong() -> Iterator[None]:
    """For the parts of an address: what cannot be read names nothing."""
    try:
        yield
    except InputError as error:
        raise Missing(str(error), Offer("Look something up", reverse("lookup"))) from None


def error_page(request: HttpRequest, status: int, title: str, message: str, *offers: Offer) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    back = request.headers.get("Referer", "")
    ours = url_has_allowed_host_and_scheme(back, request.get_host())
    context = {"title": title, "message": message, "offers": offers, "back": ours and back}
    return render(request, "tilings/error.html", context, status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 404, "Not found", "There is nothing at this address.")


@csrf_exempt
@no_append_slash
def without_slash(request: HttpRequest, rest: str) -> HttpResponse:
    """The pages end in a slash and the API's routes do not, which is easily mixed up."""
    return redirect(f"/api/{quote(rest)}?{request.GET.urlencode()}", preserve_request=True)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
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
        return error_page(request, 403, "Log in first", "That needs an account.", Offer("Log in", reverse("login")))
    if isinstance(error, NotYours):
        return error_page(request, 403, "Not yours", str(error))
    if isinstance(error, OverLimit):
        return error_page(request, 429, "Past your limit", str(error), Offer("See your searches", reverse("account")))
    if isinstance(error, TooSlow):
        return error_page(request, 503, "Still counting", TOO_SLOW)
    if isinstance(error, RequestDataTooBig):
        return error_page(request, 413, "Too large", str(too_large()))
    return None


class ErrorMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return explain(request, error)
