"""`tilings manage`"""

from argparse import Namespace

from django.core.management import execute_from_command_line

from ...config import database


def run(options: Namespace) -> int:
    """Pass the arguments to Django, once the database is up to date."""
    database.prepare()
    execute_from_command_line(["tilings manage", *options.arguments])
    return 0
