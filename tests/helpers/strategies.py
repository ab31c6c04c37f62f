"""Hypothesis strategies."""

from hypothesis import strategies as st

from searchcore import Factor


@st.composite
def factors(draw, largest_n=16):
    n = draw(st.integers(4, largest_n))
    coefficients = draw(st.lists(st.integers(0, 2), min_size=n // 2, max_size=n // 2))
    return Factor(n, [coefficients[0] + 2 * (not any(coefficients[1:])), *coefficients[1:]])
