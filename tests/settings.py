"""Tests never touch the user's data. They share one compiled kernel, which is kept between runs."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

KERNEL_CACHE = Path(__file__).resolve().parent.parent / ".pytest_cache" / "kernel"


def make_home(folder):
    KERNEL_CACHE.mkdir(parents=True, exist_ok=True)
    folder.mkdir(exist_ok=True)
    (folder / "cache").symlink_to(KERNEL_CACHE)
    return folder


os.environ["TILINGS_HOME"] = str(make_home(Path(tempfile.mkdtemp())))
for name in [name for name in os.environ if name.startswith("TILINGS_") and name != "TILINGS_HOME"]:
    del os.environ[name]
os.environ["TILINGS_ANALYSE"] = os.environ["TILINGS_ATLAS"] = "no"  # unless a test asks for them
# test_shared_server.py runs some tests again, on servers of its own.
for name in ("DATABASE_URL", "REDIS_URL"):
    os.environ[name] = os.environ.get(f"TEST_{name}", "")
atexit.register(shutil.rmtree, os.environ["TILINGS_HOME"], ignore_errors=True)

from tilings.settings import *  # noqa: E402, F403
from tilings.settings import DATABASES, HOME  # noqa: E402

if not os.environ["DATABASE_URL"]:  # A file, since the workers' threads cannot share a database in memory.
    DATABASES["default"]["TEST"] = {"NAME": HOME / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # for speed
CACHES = {"default": {"BACKEND": "django.core.cache.backends.dummy.DummyCache"}}
