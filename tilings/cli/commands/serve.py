"""`tilings serve`"""

import ipaddress
import socket
import sys
from argparse import Namespace

from django.conf import settings

from searchcore import InputError
from searchcore.errors import quote

from ...catalogue.names import MAX_LENGTH as MAX_NAME
from ...config.database import where
from ...config.resources import resources
from ...server import dashboard

MAX_REQUEST = 2**28  # bytes; far above what the pages take, so that they can say what is wrong


def run(options: Namespace) -> int:
    """Serve the pages and the API, with workers in the same process, until Ctrl-C."""
    # A page gives up the interpreter for each row that it reads, and must get it back soon.
    sys.setswitchinterval(0.001)
    threads, memory = resources(options.jobs, options.memory, optional=True)
    with _listen(options.host, options.port) as listener, dashboard(threads, memory) as application:
        from ...http.sharing.channels import sharing_server

        address, port = listener.getsockname()[:2]
        host = f"[{address}]" if ":" in address else address
        if ipaddress.ip_address(address).is_loopback:
            settings.ALLOWED_HOSTS.append(host)
        else:
            settings.ACCOUNTS = True
            settings.ALLOWED_HOSTS += [] if settings.PUBLIC_URL else ["*"]
        _mention_accounts()
        server = sharing_server(
            application,
            listener,
            max_request_body_size=MAX_REQUEST,
            max_request_header_size=MAX_NAME + 2**16,  # The address of a rule holds its signatures.
            clear_untrusted_proxy_headers=False,  # They show that a request is not local.
        )
        print(f"Serving on http://{host}:{port}/ with the data in {where()}. Ctrl-C stops it.", file=sys.stderr)
        server.run()
    return 0


def _mention_accounts() -> None:
    from django.contrib.auth.models import User

    if settings.ACCOUNTS and not User.objects.exists():
        print("Launching and saving need an account. Make the first: tilings manage createsuperuser", file=sys.stderr)


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"A port is a number up to 65535, not {port}.", "port")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host.strip("[]"), port), family=family)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"Cannot listen on {quote(host)}, port {port}: {cause}. Try another --port or --host."
        ) from None
