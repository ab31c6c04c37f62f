"""Arrays as text, a piece at a time, so that no large file is ever held whole."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

CHUNK = 20_000


def rows(template: str, *arrays: NDArray[Any], between: str = "", chunk: int = CHUNK) -> Iterator[str]:
    """A %-template filled with each row of the arrays, side by side. A complex number fills two places."""
    for start in range(0, len(arrays[0]), chunk):
        columns = [column for array in arrays for column in _columns(array[start : start + chunk])]
        yield (between if start else "") + between.join(map(template.__mod__, zip(*columns, strict=True)))


def decimal_rows(numbers: NDArray[np.float64], decimals: int, before: str, end: str) -> str:
    """Each number as `%f` writes it, after its column's character of `before`, and `end` after each row.

    The digits are worked out for all at once, which is several times as quick as a template.
    """
    scaled = abs(numbers) * 10**decimals
    left = np.rint(scaled)
    close = abs(scaled - left) > 0.499  # Scaling may have pushed these over a half.
    left[close] = [int(f"{abs(x):.{decimals}f}".replace(".", "")) for x in numbers[close].tolist()]
    left = left.astype(np.uint32 if left.max() < 2**32 else np.uint64)
    digits = max(decimals + 1, len(str(left.max())))
    text = np.zeros((digits + 3 + len(end), *numbers.shape), np.uint8)  # Zeros are left out in the end.
    text[0], text[1], text[digits + 2 - decimals] = list(before.encode()), np.signbit(numbers) * ord("-"), ord(".")
    text[digits + 3 :, :, -1] = np.array(list(end.encode()))[:, None]
    for place in range(digits):
        higher = left // 10
        digit = left - 10 * higher + ord("0")
        text[digits + 2 - place - (place >= decimals)] = digit * (left > 0) if place > decimals else digit
        left = higher
    return text.transpose(1, 2, 0).tobytes().translate(None, b"\0").decode()


def places(array: NDArray[Any], between: str, place: str = "%d") -> str:
    """A piece of a template, with one place for each column of an array."""
    return between.join([place] * array.shape[1])


def rounded(points: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """Points without the noise in their last digits, and without -0.0."""
    return points.round(12) + 0j


def _columns(array: NDArray[Any]) -> list[list[Any]]:
    if np.iscomplexobj(array):
        array = np.stack([array.real, array.imag], axis=-1)
    columns: list[list[Any]] = array.reshape(len(array), -1).T.tolist()
    return columns
