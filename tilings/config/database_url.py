"""Reading `DATABASE_URL`."""

from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from searchcore import InputError
from searchcore.errors import quote

EXAMPLE = "postgresql://user:password@host/tilings"
CONNECT_SECONDS = 5
MAX_NAME = 63  # PostgreSQL's
DJANGO_OPTIONS = {"assume_role", "isolation_level", "prepare_threshold", "server_side_binding"}


def read_database_url(url: str) -> dict[str, Any]:
    """Django's settings for a URL as libpq takes it. A `ValueError` may show the password."""
    parts = urlsplit(url)
    if parts.scheme not in ("postgres", "postgresql"):
        raise InputError(f"It must be a URL such as {EXAMPLE}.")
    user, at, hosts = parts.netloc.rpartition("@")
    each = [
        dj_database_url.parse(url.replace(parts.netloc, user + at + host, 1), conn_max_age=600, conn_health_checks=True)
        for host in hosts.split(",")
    ]
    database: dict[str, Any] = dict(each[0])
    if len(each) > 1:  # They are tried in turn.
        database |= {key: ",".join(str(dict(one)[key]) for one in each) for key in ("HOST", "PORT")}
    options = database["OPTIONS"] = {"connect_timeout": CONNECT_SECONDS, **database.get("OPTIONS", {})}
    database["NAME"] = str(options.pop("dbname", database["NAME"]))
    if not database["NAME"] and "service" not in options:
        raise InputError(f"It must end in the name of a database, as in {EXAMPLE}.")
    if len(database["NAME"]) > MAX_NAME:
        raise InputError(f"The name of a database has at most {MAX_NAME} characters.")
    if options.pop("pool", False):
        raise InputError("Leave out pool: each thread keeps its own connection. To share them, use PgBouncer.")
    for name in sorted(options.keys() - DJANGO_OPTIONS - _libpq_options()):
        raise InputError(f"PostgreSQL has no connection option {quote(name)}.")
    return database


def _libpq_options() -> set[str]:
    from psycopg import pq

    return {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
