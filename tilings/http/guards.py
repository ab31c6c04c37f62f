"""Which site and which client a request comes from, and rate limits for clients."""

import logging
import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from ipaddress import ip_network

from django.http import HttpRequest, HttpResponseBase

from ..accounts.access import has_accounts, read_address
from .errors import error_page

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
MAX_CLIENTS = 100_000

Handler = Callable[[HttpRequest], HttpResponseBase]
logger = logging.getLogger(__name__)


class RateLimit:
    """A token bucket for each client: it holds `size`, and refills at `rate` a second."""

    def __init__(self, size: float, rate: float) -> None:
        self.size, self.rate = size, rate
        self._full_at: OrderedDict[str, float] = OrderedDict()
        self._lock = threading.Lock()

    def spend(self, client: str, amount: float) -> None:
        """Take from the client's bucket, even below empty. A negative amount gives back."""
        with self._lock:
            self._full_at[client] = max(self._full_at.pop(client, 0), time.monotonic()) + amount / self.rate
            if len(self._full_at) > MAX_CLIENTS:
                self._full_at.popitem(last=False)

    def wait(self, client: str) -> int:
        """The seconds until the client has something again."""
        now = time.monotonic()
        return max(0, math.ceil(self._full_at.get(client, now) - now - self.size / self.rate))


def client_of(request: HttpRequest) -> str:
    """The client's IP address; in IPv6 its /64 network, since one machine has all those addresses."""
    address = read_address(text := str(request.META.get("REMOTE_ADDR", "")))
    return str(ip_network((address, 64), strict=False) if address and address.version == 6 else address or text)


def too_many(request: HttpRequest, cause: str, seconds: int) -> HttpResponseBase:
    """A 429 that says why the client has to wait, and for how long."""
    logger.info("%s has to wait: %s", client_of(request), cause)
    response = error_page(request, 429, "Please wait", f"{cause} Try again in {seconds} seconds.")
    response["Retry-After"] = seconds
    return response


def guard_origin(handler: Handler) -> Handler:
    """Middleware: on a server without accounts, refuse what other sites send, unless it follows a link."""

    def guarded(request: HttpRequest) -> HttpResponseBase:
        headers, own = request.headers, f"{request.scheme}://{request.get_host()}"
        foreign = headers.get("Origin", own) != own or headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        link = request.method == "GET" and headers.get("Sec-Fetch-Dest") == "document"
        if foreign and not link and not has_accounts(request):
            response: HttpResponseBase = error_page(request, 403, "Refused", "This request came from another site.")
        else:
            response = handler(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return guarded
