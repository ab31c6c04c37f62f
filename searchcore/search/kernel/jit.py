"""How the kernel is compiled and cached, and how its records are declared."""

import hashlib
import mmap
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, get_args, get_type_hints

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic
from numpy.typing import NDArray

from ...home import home

F = TypeVar("F", bound=Callable[..., Any])
R = TypeVar("R")

Ints = NDArray[np.int64]


def _cache_folder() -> Path | None:
    """A folder for this version of the kernel, or None if none can be written.

    It is named after all the kernel's sources, because numba notices changes only in a function's own file.
    """
    here = Path(__file__).parent
    sources = [*sorted(here.glob("*.py")), here.parent / "limits.py", here.parent.parent / "model" / "edges.py"]
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    folder = home() / "cache" / f"kernel-{digest[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


CACHE = _cache_folder()


def _jit(function: F, **options: bool | str) -> F:
    # The kernel never allocates, so it can do without reference counting.
    dispatcher = numba.njit(nogil=True, _nrt=False, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    # numba would compile a function again for each constant that it is called with.
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(numba.types.unliteral, args)), kws)
    return cast(F, dispatcher)


def compiled(function: F) -> F:
    """Compile a function that only compiled code calls."""
    return _jit(function, no_cpython_wrapper=True)


def inlined(function: F) -> F:
    """Compile a small function into its callers."""
    return _jit(function, no_cpython_wrapper=True, forceinline=True)


def spliced(function: F) -> F:
    """Paste a function into its only caller. numba optimises each function again with all that it calls,
    so every function saved near the top of the kernel saves seconds of compiling."""
    return _jit(function, inline="always")


def entry(function: F) -> F:
    """Compile a function that Python calls, and cache it with all that it calls."""
    with _configured(CACHE_DIR=str(CACHE)):
        return _jit(function, cache=CACHE is not None)


@contextmanager
def _configured(**settings: object) -> Iterator[None]:
    """Change numba's settings for our functions only."""
    with global_compiler_lock:
        theirs = {name: getattr(numba.config, name) for name in settings}
        vars(numba.config).update(settings)
        try:
            yield
        finally:
            vars(numba.config).update(theirs)


@cache
def _machine_code(function: Any) -> Any:
    hints = get_type_hints(function.py_func)
    del hints["return"]
    types = [numba.int64[::1] if hint == Ints else numba.from_dtype(_layout(hint)) for hint in hints.values()]
    # The kernel's loops are short. Unrolled and vectorised they run no faster, and compile half as fast.
    with _configured(OPT=type(numba.config.OPT)(1), LOOP_VECTORIZE=0):
        return function.compile(tuple(types))


def load(function: F) -> F:
    """An entry's machine code for its annotated types, from the cache if it is there.

    It checks no types: numba's dispatcher would spend milliseconds a call on those of the records.
    """
    return cast(F, _machine_code(function))


def allocate(kind: type[R]) -> R:
    """A record of zeros whose fields are attributes, in Python as in compiled code."""
    dtype = _layout(cast(type, kind))
    memory = mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY)
    record = np.frombuffer(memory, dtype)[0]
    record.data = memory  # numba asks for this on every call, and numpy's answer describes all the fields
    return cast(R, record)


@cache
def _layout(kind: type) -> np.dtype[Any]:
    """The dtype of a record class. An array field is `Annotated[Any, element, *shape]`."""
    if kind in (int, float, bool) or issubclass(kind, np.generic):
        return np.dtype(np.int64 if kind is int else kind)
    fields = []
    for name, hint in get_type_hints(kind, include_extras=True).items():
        element, *shape = get_args(hint)[1:] or (hint,)
        fields.append((name, _layout(element), tuple(shape)))
    # numpy's own record class would answer `size` and the like itself.
    scalar = type(kind.__name__, (np.void,), {"data": None} | {name: _field(name) for name, *_ in fields})
    return np.dtype((scalar, np.dtype(fields, align=True)))


def _field(name: str) -> property:
    return property(lambda record: record[name], lambda record, value: record.__setitem__(name, value))


@intrinsic  # type: ignore[untyped-decorator]
def popcount(_context: Any, bits: Any) -> Any:
    """The number of bits that are set, as one machine instruction."""
    return numba.int64(numba.int64), lambda _context, builder, _signature, arguments: builder.ctpop(*arguments)
