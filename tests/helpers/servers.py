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
        # Most servers sort text by the rules of a language, so this one does.
        locale = "--encoding=UTF8 --locale=C --locale-provider=icu --icu-locale=en-US"
        self.control("init", "-o", f"--username=tilings --auth=trust {locale} --no-sync")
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


class PgBouncer:
    """A pool in front of a PostgreSQL, in which clients take turns with each transaction."""

    def __init__(self, program, postgresql):
        self.program, self.postgresql, self.port = program, postgresql, free_port()

    def __enter__(self):
        file = self.postgresql.folder / "pgbouncer.ini"
        file.write_text(
            f"[databases]\n* = host=127.0.0.1 port={self.postgresql.port} user=tilings\n[pgbouncer]\n"
            f"listen_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\nserver_round_robin = 1\nlog_connections = 0\nlog_disconnections = 0\n"
        )
        command = [self.program, file]
        self.process = subprocess.Popen(command, user=self.postgresql.user, stderr=subprocess.PIPE, text=True)
        assert any("process up" in line for line in self.process.stderr)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def new_database(self):
        return self.postgresql.new_database().replace(f":{self.postgresql.port}/", f":{self.port}/")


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
