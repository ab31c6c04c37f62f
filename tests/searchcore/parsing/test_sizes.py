"""The width of a drawing as people type it."""

import pytest

from searchcore import InputError
from searchcore.parsing.sizes import parse_size


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("300", 300),
        ("30cm", 300),
        (" 30 CM ", 300),
        ("0,3 m", 300),
        (".3m", 300),
        ("1,200 mm", 1200),
        ("1,200 m", 1200),
        ("12in", 304.8),
        ('12"', 304.8),
        ("12”", 304.8),
        ("12 inches", 304.8),
        ("1'", 304.8),
        ('"300"', 300),
    ],
)
def test_sizes_as_people_type_them(text, millimetres):
    assert parse_size(text) == millimetres


@pytest.mark.parametrize("text", ["", "wide", "30 kg", "30x40", "-30", "0", "6 m", "nan", "9" * 400, "9" * 9000])
def test_wrong_sizes(text):
    with pytest.raises(InputError) as error:
        parse_size(text)
    assert error.value.field == "size"
