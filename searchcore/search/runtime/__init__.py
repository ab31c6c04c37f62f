"""How the kernel runs: as machine code from the cache, or in the interpreter while another process compiles it."""

from .switching import is_compiled, is_compiling, load, prepare_kernel

__all__ = ["is_compiled", "is_compiling", "load", "prepare_kernel"]
