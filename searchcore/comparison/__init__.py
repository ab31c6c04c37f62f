"""Whether two rules give the same tilings. docs/reference/comparing.md has the definition and the proofs."""

from .verdicts import Comparison, compare

__all__ = ["Comparison", "compare"]
