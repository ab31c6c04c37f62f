"""All that needs numba: turning the kernel into the bytes of its machine code, and those into functions."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType
from typing import Any, get_type_hints

import numba
from numba.core import serialize
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from ..kernel.jit import ENTRIES, OPTIONS, Ints, layout, popcount, wrapped

_linked: list[Any] = []  # Machine code lives as long as these do.


def compile_kernel() -> bytes:
    """The machine code of all entries, for their annotated types."""
    results = {}
    # The kernel's loops are short. Unrolled and vectorised they run no faster, and compile half as fast.
    with _configured(OPT=type(numba.config.OPT)(1), LOOP_VECTORIZE=0, DISABLE_JIT=0):
        dispatchers = _dispatchers()
        for entry in ENTRIES:
            *hints, _ = get_type_hints(entry).values()
            types = tuple(numba.int64[::1] if hint == Ints else numba.from_dtype(layout(hint)) for hint in hints)
            dispatchers[entry].compile(types)
            results[entry.__module__, entry.__name__] = dispatchers[entry].overloads[types]._reduce()
        return bytes(serialize.dumps(results))


def link(code: bytes) -> dict[Callable[..., Any], Callable[..., Any]]:
    """The function of each entry. It checks no types: numba would spend milliseconds a call on those of the records."""
    with global_compiler_lock:
        context, reduced = cpu_target.target_context, pickle.loads(code)
        results = {e: CompileResult._rebuild(context, *reduced[e.__module__, e.__name__]) for e in ENTRIES}
    _linked.append(results)
    return {entry: result.entry_point for entry, result in results.items()}


def _dispatchers() -> dict[Callable[..., Any], Any]:
    """numba's copies of the kernel's functions, which call each other. The interpreter keeps the originals."""
    modules = {function.__module__: dict(function.__globals__) for function in OPTIONS}
    copies: dict[Callable[..., Any], Any] = {popcount: intrinsic(_popcount), wrapped: intrinsic(_wrapped)}
    for function, options in OPTIONS.items():
        copies[function] = _dispatcher(FunctionType(function.__code__, modules[function.__module__]), options)
    for names in modules.values():
        names |= {name: copies[value] for name, value in names.items() if callable(value) and value in copies}
    return copies


def _dispatcher(function: Callable[..., Any], options: dict[str, bool | str]) -> Any:
    # The kernel never allocates, so it can do without reference counting.
    dispatcher = numba.njit(nogil=True, _nrt=False, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    # numba would compile a function again for each constant that it is called with.
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(numba.types.unliteral, args)), kws)
    return dispatcher


def _popcount(_context: Any, bits: Any) -> Any:
    return numba.int64(numba.int64), lambda _context, builder, _signature, arguments: builder.ctpop(*arguments)


def _wrapped(_context: Any, bits: Any) -> Any:
    return numba.int64(numba.int64), lambda _context, _builder, _signature, arguments: arguments[0]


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
