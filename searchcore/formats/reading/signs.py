"""The signs by which a file's content tells its format, whatever its name."""

import re

from ..text import decode
from .own_tables import is_own_table

_START = 200_000  # characters, by which a format shows: our notes may come first
_SIGNS = {
    "svg": r"\A<(?!https?:)[?!a-zA-Z]",
    "dxf": r"\A(?:999[ \t\r]*\n.*\n *)?0[ \t\r]*\nSECTION",
    "tikz": r"(?m)^[ \t]*\\begin\{tikzpicture\}",
    "sage": r"(?m)^def _tiles\(",
    "gap": r"(?m)^TilingTiles :=",
}


def file_format(content: bytes | str) -> str | None:
    """`svg`, `png`, `pdf`, `dxf`, `tikz`, `sage`, `gap`, or `table` for one of our own. None for any other content."""
    if isinstance(content, bytes) and content.startswith((b"\x89PNG", b"%PDF")):
        return content[1:4].decode().lower()
    text = re.sub(r"\A```[a-zA-Z]*", "", decode(content[:_START]).lstrip()).lstrip()
    if text.startswith(("\ufffdPNG", "%PDF")):  # Decoding has spoilt it, as its reader will say.
        return text[1:4].lower()
    if is_own_table(text):
        return "table"
    return next((name for name, sign in _SIGNS.items() if re.search(sign, text)), None)
