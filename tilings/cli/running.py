"""Running one command, and turning its errors into a message and an exit status."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from searchcore import InputError

from .arguments import BAD_INPUT, attach_values, make_parser

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of this process, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    options = make_parser().parse_args(attach_values(sys.argv[1:] if arguments is None else arguments))
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # A service manager's stop is as orderly as Ctrl-C.
    try:
        # Each command loads only what it needs, so that bad input is answered at once.
        status: int = import_module(f"tilings.cli.commands.{options.command}").run(options)
        sys.stdout.flush()
    except InputError as error:
        flag = f"--{error.field.replace('_', '-')}: " if error.field and hasattr(options, error.field) else ""
        print(f"tilings {options.command}: {flag}{error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would complain on leaving
        return 1
    return status
