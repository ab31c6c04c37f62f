import pytest

from searchcore import InputError
from tilings.config import environment


def read(monkeypatch, url):
    monkeypatch.setenv("DATABASE_URL", url)
    return environment.postgresql()


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgres://me:p%40ss@one/tilings", ("one", "", "tilings", "p@ss")),
        ("postgresql://me:a,b@one:5432,two:5433/tilings", ("one,two", "5432,5433", "tilings", "a,b")),
        ("postgresql://one,[::1]:5433/tilings?target_session_attrs=read-write", ("one,::1", ",5433", "tilings", "")),
        ("postgresql://%2Fvar%2Frun/tilings?pool=false", ("/var/run", "", "tilings", "")),
        ("postgresql:///?dbname=tilings&host=/var/run", ("", "", "tilings", "")),
        ("postgresql://?service=ours", ("", "", "", "")),
    ],
)
def test_a_url_is_read_as_libpq_reads_it(url, expected, monkeypatch):
    database = read(monkeypatch, url)
    assert tuple(database[key] for key in ("HOST", "PORT", "NAME", "PASSWORD")) == expected
    assert "options" not in database["OPTIONS"]  # PgBouncer refuses them.


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("host", "name of a database"),
        ("host/", "name of a database"),
        ("host/" + "x" * 64, "at most 63"),
        ("host/tilings?pool=true", "Leave out pool"),
        ("host/tilings?autocommit=true", "no connection option"),
        ("one:port,two/tilings", "no valid URL"),
        ("word@host/tilings?schema=public", "no connection option"),
    ],
)
def test_a_wrong_url_is_named_without_its_password(rest, cause, monkeypatch):
    with pytest.raises(InputError, match=f"DATABASE_URL.*{cause}") as error:
        read(monkeypatch, f"postgresql://me:secret@{rest}")
    assert "secret" not in str(error.value)
