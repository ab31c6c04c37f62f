"""Running one command, and turning its errors into a message and an exit status."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from .arguments import BAD_INPUT, DRAWING, attach_values, make_parser

INTERRUPTED = 130
YOUNG_OBJECTS = 50_000  # after which the garbage collector runs


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of this process, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    words = attach_values(sys.argv[1:] if arguments is None else arguments)
    options = make_parser(draws=bool(DRAWING & set(words[:1]))).parse_args(words)
    from searchcore import InputError  # Only now, so that --help and --version do not wait for numpy.

    # Loading makes many objects and frees few. At its usual pace, the collector would take a fifth of the time.
    gc.set_threshold(YOUNG_OBJECTS)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # A service manager's stop is as orderly as Ctrl-C.
    atexit.register(gc.freeze)  # What is left at the end needs no collecting.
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
