"""Logging in, and a user's own page."""

import logging

from django.conf import settings
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView, redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from ...accounts import quotas
from ...accounts.access import Access, has_accounts, new_token
from ...accounts.returning import nearest_page
from ...catalogue import queries
from ...http.errors import Missing
from ...http.guards import RateLimit, client_of, too_many
from ...models import Composition, Sweep, Token
from ...work.progress import in_words
from ..listing import listing

attempts = RateLimit(size=9, rate=1 / 30)
logger = logging.getLogger(__name__)


class _LoginView(LoginView):
    template_name = "tilings/login.html"

    def get_redirect_url(self) -> str:
        """Anybody can write `next`, so it may name a button, a file or nothing at all."""
        return nearest_page(asked) if (asked := super().get_redirect_url()) else ""


_log_in = _LoginView.as_view()


def log_in(request: HttpRequest) -> HttpResponseBase:
    """Django's login, with a limit on the failed attempts of each client."""
    if request.method != "POST":
        return _log_in(request)
    client = client_of(request)
    if wait := attempts.wait(client):
        return too_many(request, "There have been too many failed logins from your address.", wait)
    attempts.spend(client, 1)  # before the slow check, so that attempts side by side count too
    response = _log_in(request)
    if response.status_code == 302:
        attempts.spend(client, -1)
    else:
        logger.warning("A login from %s has failed.", client)
    return response


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    """A user's searches and quotas, and the forms for the password and the API token."""
    if not has_accounts(request):
        raise Missing("This server has no accounts: everything is open.")
    if (user := Access.of(request).user) is None:
        return redirect_to_login(request.path)
    action = request.POST.get("do")
    form = PasswordChangeForm(user, request.POST if action == "password" else None)
    form.fields["old_password"].widget.attrs.pop("autofocus")
    if changed := form.is_valid():
        update_session_auth_hash(request, form.save())
    # A reload sends the form again, and must not replace the token that has just been copied.
    had = str(Token.objects.filter(user=user).values_list("pk", flat=True).first() or "")
    if action == "revoke":
        Token.objects.filter(user=user).delete()
    context = listing(request, queries.work_of_all_kinds().filter(owner=user, sweep=None).order_by("-pk")) | {
        "live": False,
        "key": new_token(user) if action == "token" and request.POST.get("had", "") == had else None,
        "token": Token.objects.filter(user=user).first(),
        "form": form,
        "changed": changed,
        "running": (quotas.running(user), settings.USER_SEARCHES),
        "time": [
            in_words(seconds) if seconds else "none" for seconds in (quotas.used_today(user), settings.USER_SECONDS)
        ],
        "sweeps": Sweep.objects.filter(owner=user).order_by("-pk"),
        "compositions": Composition.objects.filter(owner=user).order_by("-pk").defer("recipe"),
    }
    return render(request, "tilings/account.html", context)
