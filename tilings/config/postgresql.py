"""What PostgreSQL needs beyond Django's defaults. All of it also works through PgBouncer."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate
from django.dispatch import receiver

IDLE_LIMIT = "15s"
MIGRATING, RECEIVING_ATLAS = 14045193, 14045194  # Advisory locks are numbers.
_IDLE = "idle_in_transaction_session_timeout"
_SET_UNLESS_SET = "SELECT set_config(%s, %s, false) WHERE current_setting(%s) = '0'"
_FOREIGN_ORDER = r"""
    SELECT attrelid::regclass::text, quote_ident(attname), format_type(atttypid, atttypmod)
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid JOIN pg_collation ON pg_collation.oid = attcollation
    WHERE relname LIKE 'tilings\_%' AND relkind = 'r' AND pg_table_is_visible(attrelid) AND NOT attisdropped
        AND collname <> 'C'
"""


@receiver(connection_created)
def _limit_idling(connection: Any, **_: object) -> None:
    """A worker that stalls inside a transaction must not keep its locks for ever. An existing limit stands."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(_SET_UNLESS_SET, [_IDLE, IDLE_LIMIT, _IDLE])


def allow_idling(own: Any = connection) -> None:
    """Let the present transaction wait for a slow reader, or for a long computation."""
    if own.vendor == "postgresql":
        with own.cursor() as cursor:
            cursor.execute(f"SET LOCAL {_IDLE} = 0")


def take_turns(lock: int, own: Any = connection) -> None:
    """Wait for the transactions that hold this lock, on any machine, and hold it to the end of the present one."""
    if own.vendor == "postgresql":
        with own.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [lock])


@contextmanager
def migrating() -> Iterator[None]:
    """Keep other machines from migrating meanwhile, and let our own migrations take their time."""
    if connection.vendor != "postgresql":
        yield
        return
    # A lock of the session would stay in PgBouncer's pool, so a transaction of its own holds this one.
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as holder:
        holder.set_autocommit(False)
        allow_idling(holder)
        take_turns(MIGRATING, holder)
        with connection.cursor() as cursor:
            cursor.execute(f"SET {_IDLE} = 0")
        yield


def columns_in_foreign_order(own: Any = connection) -> list[tuple[str, str, str]]:
    """The table, name and type of each of our text columns that sorts by the rules of some language."""
    if own.vendor != "postgresql":
        return []
    with own.cursor() as cursor:
        cursor.execute(_FOREIGN_ORDER)
        return list(cursor.fetchall())


@receiver(post_migrate)
def _sort_text_by_code_point(sender: Any, using: str, **_: object) -> None:
    """As SQLite and Python do. Case and full stops matter in labels, and recipes rest on the order of labels."""
    if sender.label == "tilings":
        for table, column, kind in columns_in_foreign_order(own := connections[using]):
            with own.cursor() as cursor:
                cursor.execute(f'ALTER TABLE {table} ALTER COLUMN {column} TYPE {kind} COLLATE "C"')
