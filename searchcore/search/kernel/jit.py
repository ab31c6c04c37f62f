"""How the kernel's functions and records are declared. `runtime` compiles or interprets them."""

import mmap
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
R = TypeVar("R")

Ints = NDArray[np.int64]

OPTIONS: dict[Callable[..., Any], dict[str, bool | str]] = {}  # numba's, for each function of the kernel
ENTRIES: list[Callable[..., Any]] = []


def compiled(function: F) -> F:
    """Mark a function that only the kernel calls."""
    OPTIONS[function] = {"no_cpython_wrapper": True}
    return function


def inlined(function: F) -> F:
    """Mark a small function, which is compiled into its callers."""
    OPTIONS[function] = {"no_cpython_wrapper": True, "forceinline": True}
    return function


def spliced(function: F) -> F:
    """Mark a function that is pasted into its only caller. numba optimises each function again with all that it
    calls, so every function saved near the top of the kernel saves seconds of compiling."""
    OPTIONS[function] = {"inline": "always"}
    return function


def entry(function: F) -> F:
    """Mark a function that is called from outside, through `runtime.load`."""
    OPTIONS[function] = {}
    ENTRIES.append(function)
    return function


def wrapped(bits: int) -> int:
    """The lowest 64 bits, signed. Machine code keeps no others, so write this wherever a number may overflow."""
    return (bits + 2**63 & 2**64 - 1) - 2**63


def popcount(bits: int) -> int:
    """How many of the 64 bits are set."""
    return (bits & 0xFFFFFFFFFFFFFFFF).bit_count()


def allocate(kind: type[R]) -> R:
    """A record of zeros whose fields are attributes, in Python as in compiled code."""
    dtype = layout(cast(type, kind))
    memory = mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY)
    record = np.frombuffer(memory, dtype)[0]
    record.data = memory  # numba asks for this on every call, and numpy's answer describes all the fields
    return cast(R, record)


@cache
def layout(kind: type) -> np.dtype[Any]:
    """The dtype of a record class. An array field is `Annotated[Any, element, *shape]`."""
    if kind in (int, float, bool) or issubclass(kind, np.generic):
        return np.dtype(np.int64 if kind is int else kind)
    fields = []
    for name, hint in get_type_hints(kind, include_extras=True).items():
        element, *shape = get_args(hint)[1:] or (hint,)
        fields.append((name, layout(element), tuple(shape)))
    # numpy's own record class would answer `size` and the like itself.
    scalar = type(kind.__name__, (np.void,), {"data": None} | {name: _field(name) for name, *_ in fields})
    return np.dtype((scalar, np.dtype(fields, align=True)))


def _field(name: str) -> property:
    return property(lambda record: record[name], lambda record, value: record.__setitem__(name, value))
