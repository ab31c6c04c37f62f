"""The kernel in the interpreter. It works on the same memory as machine code, which can take over between any calls."""

import ctypes
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, get_type_hints

import numpy as np

from ..kernel.jit import Ints

# Interpreted threads gain nothing from each other, and together they would crowd out a server's pages.
_turn = threading.Lock()


@cache
def interpreted(entry: Callable[..., Any]) -> Callable[..., Any]:
    """An entry of the kernel, which takes the same arguments as its machine code."""
    *hints, _ = get_type_hints(entry).values()
    readers = [memoryview if hint == Ints else hint if hint in (int, float, bool) else _view for hint in hints]

    def call(*arguments: Any) -> Any:
        with _turn:
            return entry(*(read(argument) for read, argument in zip(readers, arguments, strict=True)))

    return call


def _view(record: Any) -> Any:
    """A record whose fields give Python's own numbers, which are many times quicker to get and to use than numpy's."""
    if "plain_view" not in vars(record):
        record.plain_view = _over(memoryview(record.data), record.dtype)
    return record.plain_view


def _over(memory: memoryview, dtype: np.dtype[Any]) -> Any:
    element, shape = dtype.subdtype or (dtype, ())
    if element.fields is None:
        return memory.cast(element.char, shape)  # type: ignore[arg-type]
    if shape:
        return _Records(memory, element)
    structure, parts = _structure(dtype)
    record = structure.from_buffer(memory)
    for name, part, offset in parts:
        setattr(record, name, _over(memory[offset : offset + part.itemsize], part))
    return record


@cache
def _structure(dtype: Any) -> tuple[type[ctypes.Structure], list[tuple[str, np.dtype[Any], int]]]:
    """A structure with a record's numbers in their places, and the record's other fields with their offsets."""
    fields: list[tuple[str, Any]] = []
    parts, end = [], 0
    for name, (field, offset) in dtype.fields.items():
        if field.kind == "V":
            parts.append((name, field, offset))
        else:
            fields += [(f"_before_{name}", ctypes.c_char * (offset - end)), (name, np.ctypeslib.as_ctypes_type(field))]
            end = offset + field.itemsize
    return type(dtype.type.__name__, (ctypes.Structure,), {"_fields_": fields}), parts


class _Records(dict[int, Any]):
    """An array of records. Most are never used, so each gets its view on first use."""

    def __init__(self, memory: memoryview, element: np.dtype[Any]) -> None:
        self._memory, self._element = memory, element

    def __len__(self) -> int:
        return len(self._memory) // self._element.itemsize

    def __missing__(self, index: int) -> Any:
        size = self._element.itemsize
        self[index] = _over(self._memory[index * size : (index + 1) * size], self._element)
        return self[index]
