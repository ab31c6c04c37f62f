"""Progress bars, which appear only once work has lasted a while."""

import sys
from typing import NoReturn

from tqdm import tqdm

DELAY = 1.5


class Bar:
    """A bar for a share from 0 to 1, with a note beside it. Without `measured` it shows only the time."""

    def __init__(self, title: str, measured: bool = True) -> None:
        layout = "{desc} {percentage:3.0f}% |{bar:24}| {elapsed}{postfix}" if measured else "{desc} {elapsed}{postfix}"
        interval = 0.2 if sys.stderr.isatty() else 5  # A log file keeps every redraw.
        self._bar: tqdm[NoReturn] = tqdm(
            desc=title, total=1, bar_format=layout, delay=DELAY, mininterval=interval, miniters=0, leave=False
        )

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.close()

    def show(self, share: float = 0, note: str = "") -> None:
        self._bar.set_postfix_str(note, refresh=False)
        self._bar.update(share - self._bar.n)


def load_kernel_with_bar() -> None:
    with Bar("Compiling the search kernel, once") as bar:
        from searchcore.search.solver import load_kernel

        load_kernel(bar.show)
