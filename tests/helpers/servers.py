"""PostgreSQL and Redis servers of the tests' own, on free ports of this machine."""

import os
import shutil
import socket
import subprocess
import tempfile
from itertools import count
from pathlib import Path

import psycopg


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return spare.getsockname()[1]


class PostgreSQL:
    FOLDERS = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)  # where Debian keeps it

    def __init__(self, pg_ctl):
        self.pg_ctl, self.port, self.numbers = pg_ctl, free_port(), count()
        self.folder, self.user = Path(tempfile.mkdtemp()), "nobody" if os.geteuid() == 0 else None  # It refuses root.
        if self.user:
            shutil.chown(self.folder, self.user)

    def control(self, *arguments):
        command = [self.pg_ctl, "-D", self.folder / "data", "-l", self.folder / "log", "-s", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True)

    def __enter__(self):
        self.control("init", "-o", "--username=tilings --auth=trust --encoding=UTF8 --locale=C --no-sync")
        self.control("start", "-o", f"-h 127.0.0.1 -p {self.port} -k ''")
        return self

    def __exit__(self, *_):
        self.control("stop", "-m", "immediate")
        shutil.rmtree(self.folder)

    def new_database(self):
        url, name = f"postgresql://tilings@127.0.0.1:{self.port}", f"catalogue{next(self.numbers)}"
        with psycopg.connect(f"{url}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{url}/{name}"


class Redis:
    """It keeps nothing on disk, so it restarts empty."""

    def __init__(self, program):
        self.program, self.port = program, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self):
        command = [self.program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=tempfile.gettempdir())
        assert any("Ready to accept" in line for line in self.process.stdout)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
