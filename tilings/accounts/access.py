"""Who may do what. Without accounts anybody may do anything; with them, anybody may read."""

import secrets
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest

from ..models import Composition, Search, Sweep, Token
from .returning import login_url

Owned = Search | Sweep | Composition

# How the headers begin that proxies and tunnels add.
PROXY_HEADERS = tuple(
    f"HTTP_{name}"
    for name in ("X_FORWARDED", "FORWARDED", "VIA", "X_REAL_IP", "X_CLIENT_IP", "TRUE_CLIENT_IP", "CF_CONNECTING_IP")
)


class NeedsLogin(Exception):
    """Somebody unknown wants to change something."""


class NotYours(Exception):
    """Somebody wants to change what is another's."""


@dataclass(frozen=True)
class Access:
    """The rights of one request. `is_open` says that the server has no accounts, so that all is allowed."""

    is_open: bool
    user: User | None

    @staticmethod
    def of(request: HttpRequest) -> "Access":
        """The API knows only tokens, so that no other site can use it with a visitor's cookies."""
        if not has_accounts(request):
            return Access(True, None)
        if not request.path.startswith("/api/") or request.path == "/api/docs":
            return Access(False, user if isinstance(user := getattr(request, "user", None), User) else None)
        key = request.headers.get("Authorization", "").split()[-1:]
        return Access(
            False, User.objects.filter(token__digest=_digest(key[0]), is_active=True).first() if key else None
        )

    @property
    def may_create(self) -> bool:
        """Whether the visitor may launch searches and save compositions."""
        return self.is_open or self.user is not None

    def may_change(self, thing: Owned) -> bool:
        """A sweep can hold the searches of several users, each of whom may change their own."""
        if self.is_open or self.user is None:
            return self.is_open
        if self.user.is_staff or thing.owner_id == self.user.pk:
            return True
        return isinstance(thing, Sweep) and thing.searches.filter(owner=self.user).exists()

    def creator(self) -> User | None:
        """The owner of what is about to be made."""
        if not self.may_create:
            raise NeedsLogin
        return self.user

    def changer(self, thing: Owned) -> User | None:
        """The user who is about to change `thing`. Raises `NeedsLogin` or `NotYours` if that is not allowed."""
        if self.creator() and not self.may_change(thing):
            raise NotYours(f"Only {thing.owner or 'its owner'} or staff can change this.")
        return self.user


def has_accounts(request: HttpRequest) -> bool:
    """Whether changes need a login. They always do unless the client is on this machine, with no proxy between."""
    address = read_address(request.META.get("REMOTE_ADDR", ""))
    forwarded = any(name.startswith(PROXY_HEADERS) for name in request.META)
    return bool(settings.ACCOUNTS) or forwarded or not (address and address.is_loopback)


def read_address(text: str) -> IPv4Address | IPv6Address | None:
    """An IP address, which may have brackets and a port, as proxies write it."""
    host = text.partition(":" if text.count(":") == 1 else "]")[0].removeprefix("[")
    try:
        address = ip_address(host)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def context(request: HttpRequest) -> dict[str, object]:
    """Give every template the visitor's rights, as `access`, and the link for logging in, as `login_url`."""
    return {"access": Access.of(request), "login_url": partial(login_url, request)}


def new_token(user: User) -> str:
    """Make a key to the API. It replaces the user's earlier one, and only its hash is stored."""
    key = secrets.token_urlsafe(32)
    Token.objects.filter(user=user).delete()
    Token.objects.create(user=user, digest=_digest(key))
    return key


def _digest(key: str) -> str:
    return sha256(key.encode()).hexdigest()
