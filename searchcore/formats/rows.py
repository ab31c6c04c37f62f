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
