"""The notes that our files carry. A name in them says which rule to look for, and is never believed unchecked."""

import html
import io
import re
from collections import defaultdict

from ...errors import InputError
from ...importing import check_tile_count
from ...model import Rule, named_rule
from ..heading import MAX_LONG_NOTE
from ..png import MAX_PIXELS
from ..text import as_bytes, decode
from ..writers import count_tiles
from .signs import file_format

_LABEL = re.compile(r"label: (n[0-9][\w.-]+)", re.ASCII)
_SIGNATURES = re.compile(r".{0,40}?signatures: ([0-9a-z]+(?:, [0-9a-z]+)*)", re.DOTALL)
# A path on our own site, and so none that a browser would take for another host.
_PAGE = re.compile(r"""(?:\bpage: |"page": ")(/[a-z][!#-\[\]-~]*?)(?:;? |;?$|["\s])""")
_DESCRIPTION = re.compile(r"<(?:svg:)?desc\b[^<>]{0,500}>([^<]*)")
_BREAK = r"[ \t\r]*\n *"
_VARIABLE = re.compile(
    _BREAK.join([r"\$CUSTOMPROPERTYTAG", "1", r"(.{0,255})", "9", r"\$CUSTOMPROPERTY", "1"]) + r".*\n(.*)"
)


def noted_name(text: str) -> tuple[str, list[str]] | None:
    """The label and the signatures that our drawings and other files carry near their start."""
    label = _LABEL.search(text, 0, 100_000)
    signatures = label and _SIGNATURES.match(text, label.end())
    return (label[1], signatures[1].split(", ")) if label and signatures else None


def noted_rule(content: bytes | str) -> Rule | None:
    """The rule that a file names. None if it names none, or if the name has been damaged."""
    name = noted_name(_notes(content))
    if name is None or sum(map(len, name[1])) > MAX_LONG_NOTE:
        return None
    try:
        rule = named_rule(*name)
    except InputError:
        return None
    check_tile_count(count_tiles(rule))
    return rule


def noted_page(content: bytes | str) -> str | None:
    """The path of the page that a file says it came from. That says nothing of what the file holds now.

    >>> noted_page("<svg><desc>page: /compose/?step=chair&amp;level=2</desc></svg>")
    '/compose/?step=chair&level=2'
    """
    page = _PAGE.search(_notes(content))
    return page[1] if page else None


def _notes(content: bytes | str) -> str:
    """The part of a file that holds its notes, without reading what it draws."""
    format = file_format(content)
    if format in ("png", "pdf"):
        try:
            return _png_notes(as_bytes(content)) if format == "png" else _pdf_notes(as_bytes(content))
        except Exception:  # Both libraries let many kinds of errors out. The file's own reader reports the damage.
            return ""
    text = decode(content)
    if format == "svg":
        return html.unescape("\n".join(_DESCRIPTION.findall(text)))
    if format == "dxf":
        variables: dict[str, list[str]] = defaultdict(list)
        for key, piece in _VARIABLE.findall(text):  # A long note goes on in further variables of its name.
            variables[key.strip()].append(piece.removesuffix("\r"))
        return "\n".join(map("".join, variables.values()))
    return text[:100_000]


def _png_notes(content: bytes) -> str:
    from PIL.PngImagePlugin import PngImageFile

    image = PngImageFile(io.BytesIO(content))
    # Some editors put the notes after the pixels, which `text` then has to load.
    is_at_hand = "Description" in image.info or image.width * image.height > MAX_PIXELS
    return str((image.info if is_at_hand else image.text).get("Description", ""))


def _pdf_notes(content: bytes) -> str:
    from pypdf import PdfReader

    metadata = PdfReader(io.BytesIO(content)).metadata
    return str(metadata.subject or "") if metadata else ""
