"""Random numbers that depend on nothing but a seed and a place. They must never change.

Every tile has a key of 32 bits, which gives its own random numbers and the keys of its children. The viewer
computes the same numbers in static/tilings/hierarchy.js, and the manual's page on recipes specifies them.
"""

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Keys = NDArray[np.uint32]

RANGE = 2**32
MAX_SEED = 2**64 - 1


class Stream(IntEnum):
    """What a seed decides."""

    TILES = 0
    STEPS = 1
    FLIPS = 2


def mix(keys: ArrayLike, numbers: ArrayLike) -> Keys:
    """New keys from keys and small numbers, by MurmurHash3's finaliser. The result has at least one axis."""
    x: NDArray[Any] = np.asarray(keys, np.uint32) + (np.atleast_1d(numbers).astype(np.uint32) + 1) * 0x9E3779B9
    x = (x ^ x >> 16) * 0x85EBCA6B
    x = (x ^ x >> 13) * 0xC2B2AE35
    return np.asarray(x ^ x >> 16)


def first_key(seed: int, stream: Stream) -> int:
    """The key from which all the numbers of one stream of a seed follow."""
    high, low = divmod(seed, RANGE)
    return int(mix(mix(mix(0, high), low), int(stream))[0])


def child_keys(keys: ArrayLike, positions: ArrayLike) -> Keys:
    """The keys of the tiles at these positions within the supertiles that have `keys`."""
    return mix(keys, 2 * np.asarray(positions))


def random_numbers(keys: ArrayLike, number: ArrayLike) -> Keys:
    """The random number at the given position of each key: uniform below RANGE."""
    return mix(keys, 2 * np.asarray(number) + 1)
