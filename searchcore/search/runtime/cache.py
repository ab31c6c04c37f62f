"""The file that keeps the kernel's machine code.

numba's own cache would have to be imported to be asked, notices changes only in a function's own file, and runs
damaged code. This one is named after all that the code depends on, and ends in a checksum.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from filelock import FileLock
from llvmlite import binding as llvm

from .. import kernel

CHECKSUM_SIZE = sha256().digest_size


def _fingerprint() -> str:
    """Of the sources, the constants that they import, the compiler and the processor."""
    sources = sorted(Path(kernel.__file__).parent.glob("[a-z]*.py"))
    modules = [import_module(f"{kernel.__name__}.{source.stem}") for source in sources]  # which lists their entries
    sources.append(Path(__file__).with_name("compiler.py"))
    facts: list[object] = [source.read_bytes() for source in sources]
    facts += [value for module in modules for value in vars(module).values() if isinstance(value, int | float)]
    facts += [sys.implementation.cache_tag, *map(version, ("numba", "llvmlite", "numpy"))]
    facts += [llvm.get_process_triple(), llvm.get_host_cpu_name()]
    facts += sorted(item for item in os.environ.items() if item[0].startswith(("NUMBA_CPU_", "NUMBA_ENABLE_AVX")))
    with suppress(RuntimeError):  # LLVM cannot tell on every system.
        facts.append(llvm.get_host_cpu_features().flatten())
    return sha256(repr(facts).encode()).hexdigest()[:16]


NAME = f"kernel-{_fingerprint()}"


def seal(code: bytes) -> bytes:
    """The code with its checksum."""
    return code + sha256(NAME.encode() + code).digest()


def unseal(content: bytes) -> bytes | None:
    """The code, unless it is damaged or belongs to another kernel."""
    return code if seal(code := content[:-CHECKSUM_SIZE]) == content else None


def read(folder: Path) -> bytes | None:
    """The code in a cache, if it is there and whole."""
    try:
        return unseal((folder / f"{NAME}.bin").read_bytes())
    except OSError:
        return None


def is_writable(folder: Path) -> bool:
    """Whether code can be kept there."""
    return os.access(folder, os.W_OK) and folder.is_dir()


def write(folder: Path, code: bytes) -> None:
    """Keep the code if that is possible. A folder that has been deleted meanwhile is not made again."""
    file = folder / f"{NAME}.bin"
    with suppress(OSError):
        file.unlink(missing_ok=True)
        file.write_bytes(seal(code))


@contextmanager
def compiling(folder: Path) -> Iterator[None]:
    """Wait until no other process compiles for this cache, and keep them waiting. A read-only one has no such lock."""
    with ExitStack() as stack:
        if is_writable(folder):
            with suppress(OSError, NotImplementedError):
                stack.enter_context(FileLock(folder / f"{NAME}.lock"))
        yield
