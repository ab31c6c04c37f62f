"""Flips: small patches that can be filled in another way, and the rearrangement of a patch by them."""

from .moves import Move
from .rearranging import find_flips, rearrange

__all__ = ["Move", "find_flips", "rearrange"]
