"""Progress bars, which appear only once work has lasted a while."""

import sys
import threading
from typing import Any

DELAY = 1.5
TICK = 0.2


class Bar:
    """A bar for a share from 0 to 1, with a note beside it. Without `measured` it shows only the time."""

    def __init__(self, title: str, measured: bool = True) -> None:
        self._title, self._share, self._note = title, 0.0, ""
        self._layout = "{desc}" + " {percentage:3.0f}% |{bar:24}|" * measured + " {elapsed}{postfix}"
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> "Bar":
        self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._painter.join()

    def show(self, share: float, note: str = "") -> None:
        """Set what the next redraw shows. Any thread may call this, as often as it likes."""
        self._share, self._note = share, note

    def _paint(self) -> None:
        if self._done.wait(TICK):  # Most work ends sooner than tqdm would load.
            return
        from tqdm import tqdm

        terminal = sys.stderr.isatty()
        interval = TICK if terminal else 5  # A log file keeps every redraw.
        options: dict[str, Any] = {"delay": DELAY - TICK, "mininterval": interval, "miniters": 0, "leave": not terminal}
        with tqdm(desc=self._title, total=1, bar_format=self._layout, **options) as bar:
            finished = False
            while not finished:
                finished = self._done.wait(TICK)
                bar.set_postfix_str(self._note, refresh=False)
                bar.update(self._share - bar.n)
