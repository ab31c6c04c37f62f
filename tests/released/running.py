"""What the command and the server do, as plain data. The same functions record a release and try this checkout."""

import csv
import gzip
import json
import re
import sqlite3
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from ..conftest import wait_for

# Django takes any token that stands in both the cookie and the header.
TOKEN = "a" * 32
CSRF = {"Cookie": f"csrftoken={TOKEN}", "X-CSRFToken": TOKEN}
SUFFIXES = {"application/json": "json", "text/csv": "csv", "image/svg+xml": "svg", "image/png": "png"}


def database(installation):
    return closing(sqlite3.connect(installation.home / "catalogue.sqlite3", timeout=60))


def restore(installation, file):
    """Give an installation the catalogue of a release, as that release left it."""
    with database(installation) as connection:
        connection.executescript("PRAGMA synchronous=OFF;" + gzip.decompress(file.read_bytes()).decode())


def content_data(content, suffix):
    """All of a file of data. Of a drawing or a program, which may be improved, only that it is one."""
    if not content:
        return None
    if suffix == "json":
        return json.loads(content)
    if suffix == "jsonl":
        return [json.loads(line) for line in content.splitlines()]
    if suffix == "csv":
        return list(csv.DictReader(content.decode().splitlines()))
    return {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF"}.get(suffix, b"") in content


def flags(installation, command):
    """Those in a command's list of options."""
    lines = installation.run(command, "--help").stdout.splitlines()
    heads = [line.strip().split("  ")[0] for line in lines if line.startswith("  -")]
    return sorted({flag for head in heads for flag in re.findall(r"(?<!\S)--?[a-z][a-z-]*", head)} - {"-h"})


def run(installation, arguments):
    """A command's status, its output if that is JSON, and the files that it has written."""
    before = set(installation.folder.iterdir())
    done = installation.run(*arguments)
    written = sorted(set(installation.folder.iterdir()) - before)
    return {
        "status": done.returncode,
        "output": json.loads(done.stdout) if done.stdout.startswith("{") else bool(done.stdout),
        "files": {path.name: content_data(path.read_bytes(), path.suffix[1:]) for path in written},
    }


def ask(server, line, body=None):
    """The answer to a line such as "GET /classes/". The API is sent JSON or text, and a page a form."""
    method, path = line.split(" ")
    headers = dict(CSRF)
    if isinstance(body, dict) and not path.startswith("/api/"):
        body, headers["Content-Type"] = urlencode(body), "application/x-www-form-urlencoded"
    elif isinstance(body, dict):
        body, headers["Content-Type"] = json.dumps(body), "application/json"
    with closing(HTTPConnection(urlsplit(server).netloc, timeout=120)) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        content, kind = response.read(), response.headers.get_content_type()
    if location := response.getheader("Location"):
        return {"status": response.status, "location": urlsplit(location).path}
    data = content_data(content, "jsonl" if ".jsonl" in path else SUFFIXES.get(kind))
    return {"status": response.status, "type": kind, "data": _operations(data) if "openapi" in path else data}


def _operations(schema):
    """The parameters of each route of the API, without what is said about them."""
    return {
        f"{method} {path}": {each["name"]: each["in"] for each in operation["parameters"]}
        for path, methods in schema["paths"].items()
        for method, operation in methods.items()
    }


def completed(server, path):
    """The JSON at a path, once it says that it is complete."""

    def look():
        data = ask(server, f"GET {path}")["data"]
        assert not data.get("error"), data["error"]
        return data["complete"] and data

    return wait_for(look, 300)
