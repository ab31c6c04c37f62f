"""Class labels, such as `n5-1.1.3ppp-1.2.2pmm-f0.1-b.ab`. docs/reference/labels.md specifies them."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from ..algebra import Factor, check_order, length, total
from ..errors import InputError, quote
from .arrows import Choice, representative, twins_differ
from .breakdowns import letter, read_word
from .prototiles import Prototile, Triangle, check_twins, lengths_in_use, shapes

MAX_LENGTH = 10_000
DASHES = "−–—‐‑"  # what typesetting makes of a hyphen

_NUMBER = "[0-9]{1,6}"
_PROTOTILE = re.compile(rf"-({_NUMBER})\.({_NUMBER})\.({_NUMBER})([pm]{{3}})")
_LABEL = re.compile(
    rf"(?<![a-zA-Z0-9])n(?P<n>{_NUMBER})(?P<prototiles>(?:{_PROTOTILE.pattern})+)"
    rf"-f(?P<factor>{_NUMBER}(?:\.{_NUMBER})*)-(?P<breakdowns>[a-zA-Z0-9]+(?:\.[a-zA-Z0-9]+)*)"
)


def write_arrows(prototile: Prototile) -> str:
    """Arrows as letters, which are safe in a URL: p for + and m for -."""
    return (prototile.arrows or "").translate(str.maketrans("+-", "pm"))


def write_label(prototiles: Choice, factor: Factor, breakdowns: Sequence[str]) -> str:
    return f"{_head(prototiles, factor)}-{'.'.join(breakdowns)}"


@lru_cache(maxsize=1024)
def _head(prototiles: Choice, factor: Factor) -> str:
    tiles = (write_angles(p.triangle) + write_arrows(p) for p in prototiles)
    return "-".join([f"n{factor.n}", *tiles, f"f{write_coefficients(factor.coefficients)}"])


def write_angles(triangle: Triangle) -> str:
    return ".".join(map(str, triangle.angles))


def write_coefficients(coefficients: Sequence[int]) -> str:
    return re.sub(r"(\.0)+$", "", ".".join(map(str, coefficients)))


@lru_cache(maxsize=1024)
def read_coefficients(n: int, text: str) -> Factor:
    coefficients = [int(part) for part in text.split(".")]
    return Factor(n, coefficients + [0] * (check_order(n) // 2 - len(coefficients)))


def tidy_label(text: str) -> str:
    """The label in a text, as we write it."""
    return write_label(*read_label(text))


def read_label(text: str) -> tuple[Choice, Factor, tuple[str, ...]]:
    """The prototiles, factor and breakdowns of the label in a text, such as an address. It may name no class."""
    found = list(_LABEL.finditer(re.sub(f"[{DASHES}]", "-", text))) if len(text) <= MAX_LENGTH else []
    parts = found[0] if len(found) == 1 else None
    if not parts:
        raise InputError(f"{quote(text, 120)} is not a class label. One looks like n5-1.1.3ppp-1.2.2pmm-f0.1-b.ab.")
    n = check_order(int(parts["n"]))
    prototiles, factor = _read_prototiles(n, parts["prototiles"]), read_coefficients(n, parts["factor"])
    breakdowns = tuple(parts["breakdowns"].split("."))
    lengths = lengths_in_use(shapes(prototiles))
    if len(breakdowns) != len(lengths):
        raise InputError(f"The label needs {len(lengths)} breakdowns, one a length, and has {len(breakdowns)}.")
    for k, word in zip(lengths, breakdowns, strict=True):
        _check_breakdown(lengths, factor, k, word)
    return prototiles, factor, breakdowns


@lru_cache(maxsize=1024)
def _read_prototiles(n: int, text: str) -> Choice:
    prototiles = tuple(
        Prototile(Triangle((int(k0), int(k1), int(k2))), arrows.translate(str.maketrans("pm", "+-")))
        for k0, k1, k2, arrows in _PROTOTILE.findall(text)
    )
    triangles = shapes(prototiles)
    if any(triangle.n != n for triangle in triangles):
        raise InputError(f"The angles of each triangle in the label must sum to n = {n}.")
    if list(triangles) != sorted(triangles):
        raise InputError("The triangles of a label must be in lexicographic order.")
    check_twins(triangles)
    if not twins_differ(prototiles):
        raise InputError("A triangle that is in a label twice must have different arrows each time.")
    if (expected := representative(prototiles)) != prototiles:
        arrows = " ".join(map(write_arrows, expected))
        raise InputError(f"The label's arrows are not the representative of their choice, which is {arrows}.")
    return prototiles


@lru_cache(maxsize=1024)
def _check_breakdown(lengths: tuple[int, ...], factor: Factor, k: int, word: str) -> None:
    edges = Counter(abs(edge) for edge in read_word(word))
    if not set(edges) <= set(lengths):
        raise InputError(f"The breakdown {quote(word)} holds a length that no prototile has.")
    if total(factor.n, (edges[j] for j in range(1, max(edges) + 1))) != factor.point * length(factor.n, k):
        raise InputError(f"The breakdown {quote(word)} does not add up to ({factor})·{letter(k)}.")
