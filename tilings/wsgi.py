"""The dashboard for `manage.py runserver` and other WSGI servers."""

import atexit
from contextlib import ExitStack

from .config.resources import resources
from .server import dashboard

_lifetime = ExitStack()
application = _lifetime.enter_context(dashboard(*resources()))
atexit.register(_lifetime.close)
