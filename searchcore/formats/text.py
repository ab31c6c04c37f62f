"""JSON as people save it, and as people like to read it."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import InputError, quote
from ..parsing import read_object

MAX_BYTES = 64 * 2**20


def decode(content: bytes | str) -> str:
    """The text of a file in any Unicode encoding, without a byte-order mark or padding at its end."""
    if isinstance(content, bytes):
        # All that we read is ASCII, so a note saved in some code page does no harm.
        content = content.decode(json.detect_encoding(content), "replace")
    if "\n" not in content:  # Old Macs end their lines with a carriage return alone.
        content = content.replace("\r", "\n")
    return content.lstrip("\ufeff").rstrip("\x1a\0 \t\r\n")


def as_bytes(content: bytes | str) -> bytes:
    """The content of a file that is no text, in case somebody has decoded it."""
    return content if isinstance(content, bytes) else content.encode(errors="replace")


def read_content(content: bytes | str | Path, limit: int) -> bytes | str:
    """The content of a file, or that content itself, if it has at most so many bytes."""
    if isinstance(content, Path):
        with content.open("rb") as file:
            content = file.read(limit + 1)
    if len(content) > limit:
        raise InputError(f"The file is larger than the limit of {limit // 2**20} MiB.")
    return content


def read_text(content: bytes | str | Path, limit: int) -> str:
    """The text of a file, or of its content, if that is not empty and has at most so many bytes."""
    text = decode(read_content(content, limit))
    if fenced := re.fullmatch(r"\s*```[a-zA-Z]*(.*)```", text, re.DOTALL):  # pasted from Markdown
        text = fenced[1]
    if not text:
        raise InputError("The file is empty.")
    return text


def load_json(content: bytes | str | Path) -> Any:
    """Parse JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    text = read_text(content, MAX_BYTES)
    if re.fullmatch(r"[^{\[\n]{1,500}\.json", text):
        raise InputError(f"{quote(text, 200)} is the name of a file. Give its content, or in Python a pathlib.Path.")
    if re.fullmatch(r"(\S*/)?n[0-9]+-[0-9eu]\S*", text):
        raise InputError(
            "This is a name or an address, and no file. In Python, `named_rule` takes a label and signatures."
        )
    try:
        return json.loads(text, object_pairs_hook=_without_conflicts)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The file is not JSON: {_cause(text, error)} at {place}.") from None
    except RecursionError:
        raise InputError("The file is nested too deeply.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The file holds a number with thousands of digits.") from None


def format_of(data: Any) -> str | None:
    """The format that a file says it has, such as `tilings-rule/1`."""
    kind = read_object(data, ["format"], "The file").get("format") if isinstance(data, dict) else None
    return kind.strip().lower() if isinstance(kind, str) else None


def is_own_format(data: Any) -> bool:
    """Whether a file says that it has one of our formats."""
    return (format_of(data) or "").startswith("tilings-")


def _cause(text: str, error: json.JSONDecodeError) -> str:
    if error.pos >= len(text) or error.msg.startswith("Unterminated"):
        return "it ends too early"
    if text.startswith(("//", "/*", "#"), error.pos):
        return "JSON allows no comment, and there is one"
    if text[error.pos] in "]}" and text[: error.pos].rstrip().endswith(","):
        return "JSON allows no comma before the closing bracket"
    return error.msg.removesuffix(" at").lower()


def _without_conflicts(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise InputError(f"The key {json.dumps(key[:40])} stands twice in one object, with different values.")
    return found


def dump_json(value: Any, indent: str = "") -> str:
    """JSON with one line for each thing: only lists of objects, and what holds them, are spread out."""
    if not _holds_objects(value) and (indent or not isinstance(value, dict)):
        return json.dumps(value, ensure_ascii=True)
    inner = indent + "  "
    if isinstance(value, dict):
        lines, brackets = ([f"{json.dumps(key)}: {dump_json(item, inner)}" for key, item in value.items()], "{}")
    else:
        lines, brackets = [dump_json(item, inner) for item in value], "[]"
    body = ",\n".join(inner + line for line in lines)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}" + ("" if indent else "\n")


def _holds_objects(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_holds_objects, value.values()))
    return isinstance(value, list) and bool(value) and (isinstance(value[0], dict) or _holds_objects(value[0]))
