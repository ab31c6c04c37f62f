"""The format and the style in which a command writes a rule or a patch."""

import sys
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path

from searchcore import InputError, TileSet
from searchcore.drawing import Style, joining
from searchcore.errors import quote
from searchcore.formats import FORMATS, cut_report

from ..catalogue.files import Content, read_style
from .streams import deliver

_BY_NAME = ("tiles", "vertices", "cut-report")  # Scripts count on any .csv and .json being the plain ones.


def chosen_format(options: Namespace) -> str:
    """The format of --format, else that of the output's suffix, else JSON."""
    suffixes = {each.suffix: name for name, each in FORMATS.items() if name not in _BY_NAME} | {"jsonl": "jsonl"}
    fitting = [suffix for suffix in suffixes if (options.output or "").lower().endswith(f".{suffix}")]
    if (suffix := Path(options.output or "").suffix) and not fitting and not options.format:
        known = ", ".join(f".{each}" for each in suffixes)
        raise InputError(f"No format has the suffix {quote(suffix)}. Use one of {known}, or give --format.", "output")
    format: str = options.format or (suffixes[max(fitting, key=len)] if fitting else "json")
    if format in ("png", "pdf") and not options.output and sys.stdout.isatty():
        raise InputError(f"A {format.upper()} is no text. Give a file with --output.", "format")
    return format


def chosen_style(options: Namespace, addressed: Mapping[str, str] | None = None) -> Style:
    """The style that the flags give. What they leave open is taken from the query of a URL."""
    if (options.size or "").strip().isdecimal():
        print(f"The width has no unit, so it is {options.size.strip()} mm.", file=sys.stderr)
    return read_style(dict(addressed or {}) | given_flags(options))


def given_flags(options: Namespace) -> dict[str, str]:
    """The flags that have a text, by their names as the keys of a query."""
    return {name: text for name, text in vars(options).items() if isinstance(text, str)}


def _note_nothing_joined(style: Style, prototiles: TileSet) -> None:
    """Say so if --join changes nothing."""
    if style.join and not joining(prototiles, style.join):
        letters = ", ".join(kind.letter for kind in prototiles.kinds)
        advice = f"--join can also name the kinds of edges to leave out, among {letters}."
        print(f"These tiles are no halves, so nothing is joined. {advice}", file=sys.stderr)


def write_content(content: Content, format: str, style: Style, output: str | None) -> None:
    """Deliver a rule or a patch. With a cutting file comes a word on its pieces and cuts."""
    _note_nothing_joined(style, content.thing.prototiles)
    deliver(content.write(format, style), output)
    if format in ("cut-svg", "dxf"):
        print(cut_report(content.thing, style), file=sys.stderr)
