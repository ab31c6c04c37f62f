"""Record a release in a folder named after it: .venv/bin/python -m tests.released.recording CHECKOUT

Each list of cases is keyed by the release that brought them. A new release adds its own there, and repeats the others.
"""

import gzip
import json


def since(cases, version):
    """The cases of this release and of those before it."""
    numbers = [int(part) for part in version.split(".")]
    return [case for first, own in cases.items() if [int(part) for part in first.split(".")] <= numbers for case in own]


def save(path, content):
    """Text, or a dictionary as JSON with an entry on each line. It is compressed if the name ends in .gz."""
    if isinstance(content, dict):
        lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in content.items())
        content = "{\n" + ",\n".join(lines) + "\n}\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(content.encode(), mtime=0) if path.suffix == ".gz" else content.encode())
