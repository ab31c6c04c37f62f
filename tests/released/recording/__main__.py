import argparse
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from os import pathsep
from pathlib import Path

from ...conftest import Installation
from ..records import HERE
from . import __doc__ as description
from . import catalogues, commands


def main():
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("checkout", type=Path, help="of the release")
    checkout = parser.parse_args().checkout.resolve()

    @contextmanager
    def install():
        settings = {"PYTHONPATH": f"{checkout}{pathsep}{HERE.parent}", "DJANGO_SETTINGS_MODULE": "tilings.settings"}
        with tempfile.TemporaryDirectory() as scratch, Installation(Path(scratch), **settings) as installation:
            yield installation

    with install() as tilings:
        folder = HERE / tilings.run("--version").stdout.split()[-1]
        if folder.exists():
            parser.error(f"{folder.name} is recorded already")
        # In a process of its own, where `searchcore` is the release's.
        command = [sys.executable, "-m", "released.recording.python", checkout, folder]
        subprocess.run(command, cwd=tilings.folder, env=tilings.environment, check=True)
    commands.record(install, folder)
    catalogues.record(install, folder)
    catalogues.record_paused(install, folder)
    catalogues.record_halted(install, folder)


main()
