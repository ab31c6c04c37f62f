"""Reading a release's folder, and comparing with it."""

import gzip
import hashlib
import json
import math
from functools import cache
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RELEASES = sorted((path.name for path in HERE.glob("[0-9]*")), key=lambda name: tuple(map(int, name.split("."))))

PROSE = {"reason", "error", "finding", "detail", "fault", "message", "verdict", "obstruction", "summary"}
PROSE |= {"why", "tried", "credit"}
PROSE_PLACES = ("/coverage/text",)  # Elsewhere the key holds data.
OF_ONE_RUN = {"seconds", "regions", "regions_per_second", "seconds_left", "share", "share_done", "created", "url"}


@cache
def read(release, name):
    """A recorded JSON file."""
    path = HERE / release / name
    return json.loads(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())


def cases(name, releases=RELEASES):
    """Parametrise a test by `release, key, recorded`, for each entry of that file in each release that has it."""
    having = [release for release in releases if (HERE / release / name).exists()]
    entries = [(release, *entry) for release in having for entry in read(release, name).items()]
    assert entries, f"No release has {name}."
    return pytest.mark.parametrize("release, key, recorded", entries, ids=[f"{r}-{key}" for r, key, _ in entries])


def differences(old, new, free=frozenset(), place=""):
    """Where `new` lacks something of `old` or has another value. It may have more keys, and any value for the `free`.

    Prose only has to be there, or not, as it was.
    """
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{place}/{key} is gone"
            elif (key in PROSE or f"{place}/{key}".endswith(PROSE_PLACES)) and isinstance(value, str | None):
                yield from differences(bool(value), bool(new[key]), free, f"{place}/{key} is given")
            elif key not in free:
                yield from differences(value, new[key], free, f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for i, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, free, f"{place}/{i}")
    elif isinstance(old, float) and isinstance(new, int | float):
        if not math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-9):
            yield f"{place} was {old} and is {new}"
    elif old != new:
        yield f"{place} was {old!r:.300} and is {new!r:.300}"


def assert_keeps(old, new, free=frozenset()):
    found = list(differences(old, new, free))
    assert not found, "\n".join(found[:30])


def digest(data):
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:24]
