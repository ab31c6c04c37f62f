"""Where the user's data and caches live."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """`TILINGS_HOME`, or the user's data folder."""
    chosen = os.environ.get("TILINGS_HOME")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("tilings", appauthor=False)
