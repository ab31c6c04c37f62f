"""Time budgets as people type them."""

import pytest

from searchcore import InputError
from searchcore.parsing.text import parse_duration


@pytest.mark.parametrize("typed", ["5400", "90 min", "1,5h", "1h 30m", "1.5 Hours.", "1 hr 1800 seconds"])
def test_times_as_people_type_them(typed):
    assert parse_duration(typed) == 5400


@pytest.mark.parametrize("typed", ["", "0", "-5", "soon", "5 ms", "1h 30", "1:30", "9999 days"])
def test_wrong_times(typed):
    with pytest.raises(InputError, match="such as 30s"):
        parse_duration(typed)
