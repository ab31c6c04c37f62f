"""The style of each element of an SVG file, by the cascade: attributes, then `<style>`, then `style`."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from tinycss2.color3 import parse_color

from ...errors import InputError

MAX_CHARACTERS = 2**20  # in style sheets, not counting embedded fonts and pictures
MAX_COMPARISONS = 5_000_000  # of a selector with an element

_PROPERTIES = ("color", "display", "fill", "opacity", "transform", "visibility")
_EMBEDDED = re.compile(r"base64,[\w+/=\s]+")

Declaration = tuple[str, str, bool]  # a property, its value, and whether it is important


class Styles:
    """The properties that decide whether an element shows, where, and in which colour. No other sheet is fetched."""

    def __init__(self, root: Element, depth: int) -> None:
        self._depth = depth
        self._elements = sum(1 for _ in root.iter())
        self._comparisons = 0
        self._matched: dict[Element, list[Declaration]] = {}
        sheets = ["".join(each.itertext()) for each in root.iter("style") if _is_for_screens(each.get("media", ""))]
        sheets = [_EMBEDDED.sub("", sheet) for sheet in sheets]
        if sum(map(len, sheets)) > MAX_CHARACTERS:
            raise _too_complex()
        if sheets:
            try:
                self._match(root, sheets)
            except (RecursionError, MemoryError, SyntaxError):  # Selectors are compiled to Python.
                raise _too_complex() from None

    def declared(self, element: Element) -> dict[str, str]:
        """The values that an element is given itself, in lower case. One that says to inherit is left out."""
        given = [(name, element.attrib[name].strip().lower(), False) for name in _PROPERTIES if name in element.attrib]
        given += self._matched.get(element, ())
        given += _inline(element.get("style", "")[:2000])
        # The sort is stable, so among the important and among the others the last still wins.
        values = {name: value for name, value, _ in sorted(given, key=lambda declaration: declaration[2])}
        return {name: value for name, value in values.items() if value not in ("", "inherit", "unset")}

    def is_selected(self, element: Element) -> bool:
        """Whether some rule of a style sheet applies to an element."""
        return element in self._matched

    def _match(self, root: Element, sheets: list[str]) -> None:
        matcher = cssselect2.Matcher()
        for sheet in sheets:
            for rule in _rules(tinycss2.parse_stylesheet(sheet)):
                declarations = _declarations(rule.content)
                for selector in self._selectors(rule.prelude):
                    matcher.add_selector(selector, declarations)
        for element in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
            # Matches come with the most specific and the latest last.
            if matches := [declarations for _, _, pseudo, declarations in matcher.match(element) if not pseudo]:
                self._matched[element.etree_element] = [each for declarations in matches for each in declarations]

    def _selectors(self, prelude: list[Any]) -> Iterator[Any]:
        """The selectors before a block. One that cannot be read selects nothing."""
        for is_comma, tokens in groupby(prelude, lambda token: token == ","):
            text = "" if is_comma else tinycss2.serialize(tokens).strip()
            try:
                selectors = cssselect2.compile_selector_list(text) if text else []
            except (cssselect2.SelectorError, NotImplementedError):
                continue
            # Each space may walk through all ancestors, and each of the others through all elements.
            cost = self._depth ** min(len(re.findall(r"[^\s>+~,]\s+(?=[^\s>+~])", text)), 20)
            cost *= self._elements ** min(len(re.findall(r"~[^=]|-of-type|\sof\s|:has", text)), 20)
            for selector in selectors:
                selector.test = self._counted(selector.test, cost + len(text) // 20)
                yield selector

    def _counted(self, test: Callable[[Any], bool], cost: int) -> Callable[[Any], bool]:
        def counted(element: Any) -> bool:
            self._comparisons += cost
            if self._comparisons > MAX_COMPARISONS:
                raise _too_complex()
            return test(element)

        return counted


@lru_cache(maxsize=256)
def colour_name(paint: str) -> str:
    """One spelling for each colour, so that `red` and `#f00` name one prototile. Other paints stay as they are."""
    colour = parse_color(paint) if len(paint) < 100 else None
    if not isinstance(colour, tuple):
        return paint
    return "#" + "".join(f"{round(255 * min(max(part, 0), 1)):02x}" for part in colour[:3])


def _rules(nodes: Iterable[Any]) -> Iterator[Any]:
    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        is_media = node.type == "at-rule" and node.lower_at_keyword == "media"
        if is_media and _is_for_screens(tinycss2.serialize(node.prelude)):
            yield from _rules(tinycss2.parse_rule_list(node.content or []))


def _is_for_screens(media: str) -> bool:
    return any(query.strip() in ("", "all", "screen", "only screen") for query in media.lower().split(","))


@lru_cache(maxsize=256)
def _inline(style: str) -> list[Declaration]:
    try:
        return _declarations(style)
    except RecursionError:
        raise _too_complex() from None


def _declarations(block: Any) -> list[Declaration]:
    return [
        (each.lower_name, tinycss2.serialize(each.value).strip().lower(), each.important)
        for each in tinycss2.parse_blocks_contents(block, skip_comments=True)
        if each.type == "declaration" and each.lower_name in _PROPERTIES
    ]


def _too_complex() -> InputError:
    return InputError(
        f"The drawing's styles are too large or too intricate: the limits are {MAX_CHARACTERS // 2**20} MiB and "
        f"{MAX_COMPARISONS:,} comparisons with elements. Save it with presentation attributes or inline styles."
    )
