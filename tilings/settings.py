"""Django's settings. Users set environment variables instead; docs/reference/settings.md lists them."""

import secrets
from importlib.util import find_spec
from pathlib import Path

from filelock import FileLock

from searchcore.home import home

from .config import environment, postgresql  # noqa: F401  It listens for connections and migrations.

HOME = home()
HOME.mkdir(parents=True, exist_ok=True)


def _secret_key(file: Path) -> str:
    with FileLock(HOME / "setup.lock"):
        if not file.exists() or not file.read_text().strip():
            file.touch(mode=0o600)
            file.write_text(secrets.token_urlsafe(48))
        return file.read_text().strip()


SECRET_KEY = _secret_key(HOME / "secret-key")
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]

PUBLIC_URL = environment.public_url()
ACCOUNTS = environment.answer("TILINGS_ACCOUNTS", "no") or bool(PUBLIC_URL)
PROXIES = environment.words("TILINGS_PROXY", "localhost" if PUBLIC_URL else "")
USER_SEARCHES = environment.whole("TILINGS_USER_SEARCHES", 3)
USER_SECONDS = environment.duration("TILINGS_USER_TIME", "4h")
SURVEY = environment.answer("TILINGS_ANALYSE", "yes")
ATLAS = environment.answer("TILINGS_ATLAS", "yes")
REDIS_URL = environment.redis_url()
if PUBLIC_URL:
    ALLOWED_HOSTS.append(str(PUBLIC_URL.hostname))
    CSRF_TRUSTED_ORIGINS = [f"{PUBLIC_URL.scheme}://{PUBLIC_URL.netloc}"]
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_URL.scheme == "https"
    SECURE_REDIRECT_EXEMPT = ["^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
# HSTS for subdomains, and its preload list, would bind hosts that are not ours.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
CSRF_FAILURE_VIEW = "tilings.http.errors.stale_form"
LOGIN_URL, LOGIN_REDIRECT_URL, LOGOUT_REDIRECT_URL = "login", "home", "home"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"} for name in ("MinimumLength", "CommonPassword")
]

# A wheel has templates and static files inside the package, a checkout beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

INSTALLED_APPS = [
    "tilings",
    *(f"django.contrib.{app}" for app in ("admin", "auth", "contenttypes", "messages", "sessions", "staticfiles")),
]
MIDDLEWARE = [
    "tilings.http.head.drop_body",
    "tilings.http.proxies.believe_proxy",
    "django.middleware.security.SecurityMiddleware",
    "tilings.http.errors.explain_wrong_method",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "tilings.http.guards.guard_origin",
    "tilings.http.sharing.watch.watch_requests",
    "tilings.http.half_atlas.await_atlas",
    "tilings.http.keys.KeyMiddleware",
    "tilings.http.errors.ErrorMiddleware",
]
ROOT_URLCONF = "tilings.urls"
WSGI_APPLICATION = "tilings.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "tilings.accounts.access.context",
            ],
            "builtins": [
                "tilings.web.templatetags.notation",
                "tilings.web.templatetags.links",
                "tilings.web.templatetags.drawings",
                "django.templatetags.static",
            ],
        },
    }
]
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000  # The composer has two for each result.
MANUAL_ROOT = _ASSETS
STATIC_URL = "/static/"
# Of django-ninja, the API's page needs only these files. As an installed app, it would slow the start of every command.
STATICFILES_DIRS = [_ASSETS / "static", Path(str(getattr(find_spec("ninja"), "origin", ""))).with_name("static")]
WHITENOISE_USE_FINDERS = True

DATABASES = {
    "default": environment.postgresql()
    or {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": HOME / "catalogue.sqlite3",
        "CONN_MAX_AGE": 600,
        # Writers queue from the start of a transaction, and readers never wait.
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        },
    }
}
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 1_000}}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = "UTC"
USE_I18N = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {
        "nowhere": {"class": "logging.NullHandler"},
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain"},
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "django.security.DisallowedHost": {"handlers": ["nowhere"], "propagate": False},
    },
}
