"""Bounds on the factor, rounded and exact."""

from itertools import pairwise

import pytest

from searchcore import InputError
from searchcore.algebra import factors_up_to
from searchcore.parsing import Bound, decimal_bound
from searchcore.search import read_range


@pytest.mark.parametrize("n", [4, 5, 7, 9, 12])
def test_a_factor_lies_within_the_bounds_to_which_it_rounds(n):
    for factor in factors_up_to(n, 6, 1_000):
        for decimals in (3, 4, 8):
            text = f"{factor.value:.{decimals}f}"
            assert decimal_bound(text).admits(factor.value) and decimal_bound(text, lower=True).admits(factor.value)


@pytest.mark.parametrize("n", [4, 5, 7, 9, 12])
def test_the_first_factor_outside_is_the_neighbour(n):
    for low, high in pairwise(factors_up_to(n, 6, 1_000)):
        assert Bound(low.value).first_outside(n) == [high]
        assert Bound(high.value, lower=True).first_outside(n) == [low]


@pytest.mark.parametrize(
    ("text", "lower", "admitted", "named"),
    [
        ("5.0489", False, True, False),
        ("5,049", True, True, False),
        ("5.048", False, False, False),
        ("5.050", True, False, False),
        ("5.05", False, True, False),
        ("5.05", True, False, True),
        ("5.04", False, False, False),
        ("5.0", False, False, True),
        ("5", False, False, True),
    ],
)
def test_a_short_bound_is_exact_and_names_what_it_just_leaves_out(text, lower, admitted, named):
    bound = decimal_bound(text, lower)
    assert bound.admits(5.048917339522305) == admitted
    assert any("1+a2+a3 = 5.0489" in note for note in bound.notes(bound.first_outside(7))) == named


def test_a_sweep_turns_a_rounded_bound_into_an_exact_one():
    rounded, exact, short = (read_range("7", bound, "", "", "all") for bound in ("5.0489", "1+a2+a3", "5.0"))
    assert rounded == exact and str(rounded.factors[-1]) == "1+a2+a3"
    assert (short.max_factor, short.factors) == (5, exact.factors[:-1])
    with pytest.raises(InputError, match=r"a2 = 1\.8019 of n = 7 lies just above the bound 1\.8,"):
        read_range("7", "1.8", "", "", "all")
