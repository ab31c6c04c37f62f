"""The `tilings` command. Results go to standard output, progress and messages to standard error."""

from .running import main

__all__ = ["main"]
