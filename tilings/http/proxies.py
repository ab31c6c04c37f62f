"""Believing what our reverse proxy says of a request: who the client is, and whether it uses HTTPS."""

import socket
from ipaddress import IPv4Address, IPv4Network, IPv6Network, ip_network

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from searchcore import InputError
from searchcore.errors import quote

from ..accounts.access import read_address
from .guards import Handler


class Proxies:
    """The proxies in `TILINGS_PROXY`."""

    def __init__(self) -> None:
        self._networks = [network for name in settings.PROXIES for network in _networks(name)]

    def believe(self, request: HttpRequest) -> bool:
        """Take the client's address and scheme from the headers. False if the request has come from no such proxy."""
        peer = read_address(request.META.get("REMOTE_ADDR", ""))
        if not (peer and any(peer in network for network in self._networks)):
            return False
        if client := read_address(_last(request, "X-Forwarded-For")):
            request.META["REMOTE_ADDR"] = str(client)
        if (scheme := _scheme(request)) in ("http", "https"):
            request.META["wsgi.url_scheme"] = scheme
        return True


def believe_proxy(handler: Handler) -> Handler:
    """Middleware: take the client's address and scheme from the headers of a proxy in `TILINGS_PROXY`."""
    proxies = Proxies()

    def believing(request: HttpRequest) -> HttpResponseBase:
        if not proxies.believe(request) and _scheme(request) == "https" and _is_sent_to_https(request):
            # The redirect to HTTPS would come back here for ever.
            peer = read_address(request.META.get("REMOTE_ADDR", ""))
            message = f"The proxy at {peer} is not one of those in this server's TILINGS_PROXY.\n"
            return HttpResponse(message, "text/plain", status=400)
        return handler(request)

    return believing


def _scheme(request: HttpRequest) -> str:
    return _last(request, "X-Forwarded-Proto").lower()


def _is_sent_to_https(request: HttpRequest) -> bool:
    return bool(settings.SECURE_SSL_REDIRECT) and not request.is_secure() and request.path != "/health/"


def _last(request: HttpRequest, header: str) -> str:
    """What the nearest proxy has added. The client may have written the rest."""
    return request.headers.get(header, "").rpartition(",")[2].strip()


def _networks(name: str) -> list[IPv4Network | IPv6Network]:
    if name == "*":
        return [IPv4Network((IPv4Address(0), 0)), IPv6Network("::/0")]
    if name.lower() == "localhost":
        return [ip_network("127.0.0.1"), ip_network("::1")]
    try:
        return [ip_network(read_address(name) or name, strict=False)]
    except ValueError:
        pass
    try:
        if name[0].isalpha() and not set(name) & set(":/"):
            return [ip_network(found[4][0]) for found in socket.getaddrinfo(name, None)]
    except (OSError, ValueError):
        pass
    raise InputError(f"TILINGS_PROXY: {quote(name)} is no address, no network such as 10.0.0.0/8, and no known host.")
