"""A catalogue as JSON Lines, to move it or to merge it into another. docs/reference/formats.md describes it."""

import json

FORMAT = "tilings-dump/1"


def canonical(line: str) -> bytes:
    """What of a line goes into the checksum: its content, and not how a program has spelt it."""
    return json.dumps(json.loads(line, parse_int=float), sort_keys=True).encode()
