"""Who may do what. Without accounts anybody may do anything; with them, anybody may read."""

import ipaddress
import secrets
from dataclasses import dataclass
from hashlib import sha256

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest

from ..models import Composition, Search, Sweep, Token

Owned = Search | Sweep | Composition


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
    """Whether changes need a login. They always do for a client that is not on this machine."""
    try:
        return bool(settings.ACCOUNTS) or not ipaddress.ip_address(request.META.get("REMOTE_ADDR", "")).is_loopback
    except ValueError:
        return True


def context(request: HttpRequest) -> dict[str, Access]:
    """Give every template the visitor's rights, as `access`."""
    return {"access": Access.of(request)}


def new_token(user: User) -> str:
    """Make a key to the API. It replaces the user's earlier one, and only its hash is stored."""
    key = secrets.token_urlsafe(32)
    Token.objects.filter(user=user).delete()
    Token.objects.create(user=user, digest=_digest(key))
    return key


def _digest(key: str) -> str:
    return sha256(key.encode()).hexdigest()
