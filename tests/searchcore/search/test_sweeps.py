"""The factors and sets that a sweep covers."""

from searchcore.search.sweeps import read_range


def test_a_range_has_each_factor_once():
    assert [str(factor) for factor in read_range("7", "1+a3", "", "", "all").factors] == [
        "a2",
        "2",
        "a3",
        "1+a2",
        "3",
        "1+a3",
    ]
    # For n = 9, a4 is 1 + a2.
    assert [str(factor) for factor in read_range("9", "2.9", "", "", "all").factors] == ["a2", "2", "a3", "1+a2"]
