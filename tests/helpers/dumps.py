"""Writing dumps, and emptying the catalogue to load them again."""

import json

from django.core.management import call_command

from tilings.dumps.writing import dump_lines, sealed


def dump():
    return b"".join(dump_lines())


def resealed(content):
    return b"".join(sealed(map(json.loads, content.splitlines()[:-1])))


def empty():
    call_command("flush", interactive=False)
