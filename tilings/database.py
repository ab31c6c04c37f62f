"""Starting Django, with a database that is ready to use."""

import os

import django
from django.core.management import call_command
from django.db import DatabaseError
from filelock import FileLock

from searchcore import InputError
from searchcore.home import home


def prepare() -> None:
    """Create the database, or bring it up to date."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tilings.settings"
    try:
        django.setup()
        with FileLock(home() / "setup.lock"):
            call_command("migrate", verbosity=0, skip_checks=True)
    except (OSError, DatabaseError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot use the catalogue in {home()}: {cause}. Set TILINGS_HOME to another folder."
        ) from error
