"""Natural numbers of any size that a count can reach."""

from typing import Annotated, Any

import numpy as np

from ..limits import MAX_TILES
from .fans import MAX_PLACEMENTS
from .jit import inlined

LIMB_BITS = 31  # so that a product of two limbs and two more limbs fit in a signed 64-bit integer
LIMB_MASK = 2**LIMB_BITS - 1
# A filling is a sequence of at most MAX_TILES placements, so no count can overflow this.
MAX_LIMBS = MAX_TILES * MAX_PLACEMENTS.bit_length() // LIMB_BITS + 3


class Natural:
    """A natural number, in limbs of LIMB_BITS bits."""

    size: int  # zero has no limbs
    limbs: Annotated[Any, np.int32, MAX_LIMBS]  # the lowest first


def to_int(number: Natural) -> int:
    """The same number in Python."""
    return sum(limb << LIMB_BITS * i for i, limb in enumerate(number.limbs[: number.size].tolist()))


@inlined
def set_one(number: Natural) -> None:
    """Make a number 1."""
    number.size = 1
    number.limbs[0] = 1


@inlined
def add_product(total: Natural, a: Natural, b: Natural) -> None:
    """total += a·b"""
    size = max(total.size, a.size + b.size) + 1
    for i in range(total.size, size):
        total.limbs[i] = 0
    for i in range(a.size):
        carry, j = 0, 0
        while j < b.size or carry:
            carry += total.limbs[i + j]
            if j < b.size:
                carry += a.limbs[i] * b.limbs[j]  # numba multiplies in 64 bits
            total.limbs[i + j] = carry & LIMB_MASK
            carry >>= LIMB_BITS
            j += 1
    while size and total.limbs[size - 1] == 0:
        size -= 1
    total.size = size
