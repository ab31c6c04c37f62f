"""Where the search box leads for a few words that name no single class or rule.

They may be an n, a factor, some triangles and properties, part of a famous name, a page, or a term of the glossary.
"""

import re
from contextlib import suppress
from decimal import Decimal
from functools import cache
from urllib.parse import urlencode

from django.http import QueryDict
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import strip_tags

from searchcore import Classic, InputError
from searchcore.algebra import MIN_N
from searchcore.errors import quote
from searchcore.model import famous_like, is_famous
from searchcore.parsing import parse_factor, parse_numbers, parse_order, tidy

from ..catalogue.filters import ClassFilter
from ..catalogue.names import is_name

MAX_WORDS = 80  # characters
_MOST_GUESSED = 24  # the largest n that is tried for a factor

_NUMBERS = ("four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve", "thirteen", "fourteen")
# Five and ten share their directions, and a tiling with n = 5 may well be decagonal.
_POLYGONS = {"penta": "5", "hexa": "6", "hepta": "7", "octa": "8", "nona": "9", "deca": "5,10", "dodeca": "12"}
_RATIO = "(?: (?:ratio|mean|section|number))"
_FACTORS = {
    rf"golden{_RATIO}?|tau|τ": "phi",
    rf"silver{_RATIO}?": "(1+sqrt(2))",
    r"(?:square )?root(?: of)? ?([0-9]+)": r"sqrt(\1)",
}
_PROPERTIES = {
    "pv": "pisot(?:-vijayaraghavan)?|pv",
    "unit": "unit",
    "irrational": "irrational",
    "standard": "standard(?: arrows)?",
    "symmetric": "symmetric",
    "primitive": "primitive",
}
_FILLERS = r"\b(?:all|the|a|an|with|for|at|on|of|and|tilings?|rules?|class(?:es)?|substitutions?|symmetry|numbers?)\b"
_FACTOR_WORDS = r"\\?\b(?:λ|lambda|inflation factor|inflation|factors?)\s*[=≈:]?|≈"
# By the name of a route, or of a page of the manual
_PAGES = {
    "README.md": "help|manual|docs|documentation",
    "glossary": "glossary",
    "atlas": "atlas|records?",
    "classics": "classics?|famous|examples?",
    "browse": "class(es)?|browse|catalog(ue)?",
    "composer": "composer?|mix",
    "compositions": "compositions|gallery",
    "compare": "compare",
    "lookup": "import|upload|look ?up",
    "new-search": "(new )?search",
    "new-sweep": "sweep",
    "new-hunt": "hunt",
    "new-find": "find(er)?",
    "work": "my work",
    "docs/guides/wallpaper.md": "wallpapers?|posters?",
    "docs/guides/cut-a-panel.md": "laser( ?cut(ter|ting)?)?|panels?|puzzles?|dxf",
    "docs/reference/formats.md": "download|export|formats?|svg|png|pdf|tikz|json|csv|sage|gap",
    "docs/reference/pages.md": "api",
    "docs/reference/labels.md": "cite|citation|bibtex",
    "docs/reference/analysis.md": "bragg( peaks?)?|peaks|quasicrystals?|internal space",
}


def destination(text: str) -> str | None:
    """The address, or None if the words are none of these."""
    if not _is_few_words(text):
        return None
    plain = " ".join(tidy(text).strip("?!").split())
    if page := next((name for name, words in _PAGES.items() if re.fullmatch(words, plain)), None):
        return reverse("manual", args=[page]) if page.endswith(".md") else reverse(page)
    with suppress(InputError):
        return _classes(plain)
    if found := famous_like(text):
        if len(found) == 1 and isinstance(found[0], Classic):
            return reverse("classic", args=[found[0].slug])
        # For one tiling that is not here, Look up gives the reason.
        if len(found) > 1 or not is_famous(text):
            return f"{reverse('classics')}?{urlencode({'name': text.strip()}, errors='replace')}"
    entry = _glossary().get(plain) or _glossary().get(plain.removesuffix("s"))
    return f"{reverse('glossary')}#{entry}" if entry else None


def advice(text: str) -> str | None:
    """What to tell somebody whose words lead nowhere. None if they were meant as a name or as a file's content."""
    if (
        not _is_few_words(text)
        or is_name(text)
        or is_famous(text)
        or re.match(r"\s*([{\[<]|n[0-9]+\W+\w+\.)|.*/[a-z]+/", text)
    ):
        return None
    if re.search(r"\.(json|csv|svg|txt|png|pdf|dxf|tex)\s*$", text, re.IGNORECASE):
        return "That is the name of a file. Choose the file itself, or drop it on the page."
    if re.search("[0-9]", text):
        try:
            _classes(tidy(text))
        except InputError as error:
            return str(error)
    return (
        "Nothing here goes by these words. Try a name such as Penrose, an n with a factor such as 7 1+a2, "
        "a label or a citation."
    )


def _is_few_words(text: str) -> bool:
    return 0 < len(text.strip()) <= MAX_WORDS and "\n" not in text.strip()


def _classes(plain: str) -> str:
    """The list of the classes that some words describe. `InputError` says why they describe none."""
    filters = _filters(plain)
    if not filters:
        raise InputError("Give an n, a factor or some triangles.")
    # A factor alone is read for each n of the catalogue. If it belongs to none of those, its own least n is meant.
    if "factor" in filters and not filters.keys() & {"n", "tiles"} and not _form(filters).cleaned_data.get("factor"):
        filters = {"n": str(_least_order(filters["factor"]))} | filters
    for errors in _form(filters).errors.values():
        raise InputError(str(errors[0]))
    return f"{reverse('browse')}?{urlencode(filters, errors='replace')}"


def _form(filters: dict[str, str]) -> ClassFilter:
    form = ClassFilter(QueryDict(urlencode(filters, errors="replace")))
    form.full_clean()
    return form


def _least_order(factor: str) -> int:
    for n in range(MIN_N, _MOST_GUESSED + 1):
        with suppress(InputError):
            return parse_factor(n, factor).n
    raise InputError(f"{quote(factor)} is no factor for any n up to {_MOST_GUESSED}. Give n first, as in 7 1+a2.")


def _filters(plain: str) -> dict[str, str]:
    orders, rest = _take_orders(plain)
    filters = {"n": orders} if orders else {}
    for name, words in _PROPERTIES.items():
        if found := re.search(rf"\b(non-? ?|not )?(?:{words})\b", rest):
            filters[name] = "no" if found[1] else "yes"
            rest = rest.replace(found[0], " ")
    for words, factor in _FACTORS.items():
        rest = re.sub(rf"\b(?:{words})(?![a-z])", factor, rest)
    names_factor = bool(re.search(_FACTOR_WORDS, rest))
    rest = re.sub(rf"{_FACTOR_WORDS}|(?<!\S){_FILLERS}(?!\S)(?!\s*[-+*^])", " ", rest).strip(" ,;:")
    if not orders and not names_factor and _are_orders(rest):
        return filters | {"n": rest}
    # A first number that stands apart is n.
    leading = re.fullmatch(r"([0-9]+)(?:[,;:]?\s+|[;:])(?![-+*/^\s])(.+)", rest)
    if not orders and leading and _are_orders(leading[1]):
        filters["n"], rest = leading.groups()
    if not names_factor and _are_triangles(rest, filters.get("n")):
        return filters | {"tiles": rest}
    if decimal := re.fullmatch(r"([0-9]{1,4})[.,]([0-9]{1,9})(?:\.\.\.)?", rest):  # All that round to it.
        value = Decimal(".".join(decimal.groups()))
        half = Decimal(5).scaleb(-len(decimal[2]) - 1)
        return filters | {"min_factor": f"{value - half:f}", "max_factor": f"{value + half:f}"}
    return filters | ({"factor": rest} if rest else {})


def _take_orders(plain: str) -> tuple[str, str]:
    """The n that is said to be one, as in `n = 7`, `sevenfold` or `heptagonal`, and the words that remain."""
    for number, word in enumerate(_NUMBERS, 4):
        plain = re.sub(rf"\b{word}(?=[- ]?fold|$)", str(number), plain)
    if polygon := re.search(rf"\b({'|'.join(_POLYGONS)})gonal\b", plain):
        return _POLYGONS[polygon[1]], plain.replace(polygon[0], " ")
    if (listed := re.fullmatch(r"n\s*=\s*(.+)", plain)) and _are_orders(listed[1]):
        return listed[1], ""
    if said := re.search(r"\bn\s*[=:]?\s*([0-9]+)\b|\b([0-9]+)[- ]?fold\b", plain):
        return said[1] or said[2], plain.replace(said[0], " ")
    return "", plain


def _are_orders(text: str) -> bool:
    try:
        parse_numbers(text, parse_order)
    except InputError:
        return False
    return True


def _are_triangles(text: str, n: str | None) -> bool:
    """Whether a text is a tile set. One bare triple could be the coefficients of a factor, unless it adds up to n."""
    if re.fullmatch(r"special( set)?|half.?rhombs|t\s*\(.*", text):
        return True
    triples = re.findall(r"([0-9]+),\s?([0-9]+),\s?([0-9]+)(?![0-9]|,[0-9])", text)
    sums = {sum(map(int, triple)) for triple in triples} | ({int(n)} if n and n.isdecimal() else set())
    is_listed = bool(triples) and 3 * len(triples) == len(re.findall("[0-9]+", re.sub(r"@\S*", "", text)))
    return is_listed and len(sums) == 1 and "0" not in {angle for triple in triples for angle in triple}


@cache
def _glossary() -> dict[str, str]:
    """The anchor of each term on the glossary's page."""
    entries = re.findall(r'<div id="([\w-]+)">\s*<dt>(.*?)</dt>', render_to_string("tilings/glossary.html"), re.DOTALL)
    terms = {term.strip(): anchor for anchor, title in entries for term in tidy(strip_tags(title)).split(",")}
    return {anchor.replace("-", " "): anchor for anchor, _ in entries} | terms
