"""The core of the `regions` search. docs/reference/search.md explains the method.

All state lives in a few large records, which compiled code receives as single pointers. Their fields have
fixed sizes that cover the stated limits; the system gives memory only to the pages that a search touches.

numba compiles this code, and until then Python interprets it. Both must do exactly the same.
"""
