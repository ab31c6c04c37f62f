"""What can be read off the file of the shipped atlas, whether or not this catalogue has loaded it."""

import gzip
import json
import re
from functools import cache
from pathlib import Path

FILE = Path(__file__).parents[1] / "atlas" / "atlas.jsonl.gz"


@cache
def labels() -> frozenset[str]:
    """The labels of all its classes, counted or not."""
    return frozenset(re.findall('"label":"([^"]+)"', gzip.decompress(FILE.read_bytes()).decode()))


@cache
def found_rules() -> list[tuple[str, tuple[str, ...]]]:
    """The label and the signatures of each rule that the finder has found."""
    with gzip.open(FILE) as lines:
        records = [json.loads(line) for line in lines if line.startswith(b'{"kind":"found"')]
    return [(record["label"], tuple(record["signatures"])) for record in records]
