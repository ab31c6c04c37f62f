"""Starting Django, with a database that is ready to use."""

import os

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from searchcore import InputError
from searchcore.home import home

from .. import __version__
from . import postgresql


def prepare() -> None:
    """Create the database, or bring it up to date."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tilings.settings"
    try:
        django.setup()
        with FileLock(home() / "setup.lock"):
            _migrate()
    except (OSError, DatabaseError, ImproperlyConfigured) as error:
        cause = str(getattr(error, "strerror", None) or error).partition("\n")[0]
        if not isinstance(error, OSError) and connection.vendor == "postgresql":
            raise InputError(f"Cannot use the catalogue in DATABASE_URL: {cause}.") from error
        raise InputError(
            f"Cannot use the catalogue in {home()}: {cause}. Set TILINGS_HOME to another folder."
        ) from error


def _migrate() -> None:
    try:
        if _is_behind():
            with postgresql.migrating():
                call_command("migrate", verbosity=0, skip_checks=True)
    finally:
        connection.close()


def _is_behind() -> bool:
    executor = MigrationExecutor(connection)
    known = executor.loader.disk_migrations
    if any(name not in known for name in executor.loader.applied_migrations if name[0] == "tilings"):
        raise InputError(f"The catalogue has been upgraded by a later version than this one, {__version__}.")
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()) or postgresql.columns_in_foreign_order())


def where() -> str:
    """The catalogue's place, without any password."""
    own = connection.settings_dict
    return (
        str(home())
        if connection.vendor == "sqlite"
        else f"the database {own['NAME']} on {own['HOST'] or 'this machine'}"
    )
