"""A catalogue as JSON Lines, to move it or to merge it into another. docs/reference/formats.md describes it."""

import json

# Version 2 adds scales, markings and the finder. It is written only where they occur, since release 0.2.0 refuses it.
FORMATS = ("tilings-dump/1", "tilings-dump/2")


def canonical(line: str) -> bytes:
    """What of a line goes into the checksum: its content, and not how a program has spelt it."""
    return json.dumps(json.loads(line, parse_int=float), sort_keys=True).encode()
