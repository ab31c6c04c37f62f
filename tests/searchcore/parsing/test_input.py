"""What people type, good and bad."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import Factor, InputError, Problem, parse_factor, special_set
from tests.helpers.strategies import factors


@pytest.mark.parametrize(
    "text",
    [
        *["1+a2", "1 + a_2", "a_{2}+1", "A₂ + 1", "1,1,0", "[1, 1, 0]", "(1,1,0)", "1 1 0", "1;1;0", " 1+a\n"],
        *["a+1", "1+a5", "$\\lambda_1 = 1+a_2$", "λ₁ = 1 + a₂", "２ − 1 + a2", "1\u00a0+\u00a0a2", "“1+a2”", "a1+a2"],
        *["a(1)+a(2)", "a{2}+1", "1\t1\t0", "1\n1\n0", "1.0,1.0,0.0", "1+a2.", "1+2cos(pi/7)", "1-2\\cos(6\\pi/7)"],
        *["a^2_2+-a3+a2", "\\frac{2+2a_2}{2}"],
        *["(2+2a2)/2", "a2*a3-a3+1", "a²+a−a3", "a**2+a-a3", "1+a[2]", "a_2 \\cdot a_3 + 1 - a_3", "\ufeff1+a2"],
    ],
)
def test_spellings_of_one_plus_a2(text):
    assert parse_factor(7, text) == Factor(7, [1, 1, 0])


@pytest.mark.parametrize(
    ("n", "text", "coefficients"),
    [
        *[(7, "2a2", [0, 2, 0]), (7, "2*a2", [0, 2, 0]), (7, "a2^2", [1, 0, 1]), (7, "(1+a2)^2", [2, 2, 1])],
        *[(5, "phi", [0, 1]), (5, "τ", [0, 1]), (5, "\\varphi^{2}", [1, 1]), (5, "(1+sqrt(5))/2", [0, 1])],
        *[
            (5, "1,2", [1, 2]),
            (5, "[2,12]", [2, 12]),
            (4, "1+√2", [1, 1]),
            (7, "2.0", [2, 0, 0]),
            (7, "3 -1", [2, 0, 0]),
        ],
        *[(11, "-1-2 a+a^2+a^3", [0, 0, 1, 1, 0]), (9, "a4", [1, 1, 0, 0]), (7, "a2a3", [0, 1, 1])],
    ],
)
def test_other_spellings(n, text, coefficients):
    assert parse_factor(n, text) == Factor(n, coefficients)


@given(factors())
def test_a_factor_reads_back_from_its_text(factor):
    assert parse_factor(factor.n, str(factor)) == factor


@pytest.mark.parametrize(("n", "text", "nearest"), [(7, "2.8019", "1+a2"), (7, "2,8019", "1+a2"), (5, "1,618", "a2")])
def test_a_decimal_gets_suggestions(n, text, nearest):
    with pytest.raises(InputError, match="decimal") as caught:
        parse_factor(n, text)
    assert caught.value.suggestions[0] == nearest


@pytest.mark.parametrize(
    "text",
    [
        *["special", " Special ", "1,2,4 1,3,3 2,2,3", "(4, 2, 1); (3, 1, 3); (2, 3, 2)", "2-2-3\r\n1-2-4\r\n1-3-3"],
        *["1\t2\t4\n1\t3\t3\n2\t2\t3", "\\{T(1,2,4), T(1,3,3), T(2,2,3)\\}."],
        *["T(1,2,4), T(1,3,3), T(2,2,3)", "[[1,2,4],[1,3,3],[2,2,3]]", "1 2 4; 1 3 3; 2 2 3", "1–2–4 1–3–3 2–2–3"],
    ],
)
def test_spellings_of_a_set(text):
    assert Problem(7, "1+a2", text).triangles == special_set(7)


def test_problems_that_mean_the_same_are_equal():
    assert Problem(" 9 ", "a4", "all", arrows="Off") == Problem(9, [1, 1, 0, 0], "all", arrows="off")
    assert Problem(7, Factor(7, [1, 1, 0]), [(3, 2, 2), "1,3,3", special_set(7)[0]]) == Problem(7, "1+a2")


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"n": 3}, "n", "from 4 to 60"),
        ({"n": 61}, "n", "from 4 to 60"),
        ({"n": "7.5"}, "n", "whole number"),
        ({"n": "9" * 4500}, "n", "whole number"),
        ({"factor": ""}, "factor", "Give a factor"),
        ({"factor": "1"}, "factor", "greater than 1"),
        ({"factor": "a2-1"}, "factor", "greater than 1"),
        ({"factor": "-3"}, "factor", "greater than 1"),
        ({"factor": "0.5"}, "factor", "greater than 1"),
        ({"factor": "1+a3-a2"}, "factor", "sum of lengths"),
        ({"factor": "5/2"}, "factor", "outside the ring"),
        ({"factor": "sqrt(2)"}, "factor", "outside the ring"),
        ({"factor": "phi"}, "factor", "outside the ring"),
        ({"factor": "1.5a2"}, "factor", "outside the ring"),
        ({"factor": "2cos(pi/5)"}, "factor", "multiple of π/7"),
        ({"factor": "a9"}, "factor", "no a9"),
        ({"factor": "a 2"}, "factor", "not expected"),
        ({"factor": "1+"}, "factor", "ends too early"),
        ({"factor": "2/0"}, "factor", "zero"),
        ({"factor": "1,1,0,0"}, "factor", "3 coefficients"),
        ({"factor": "((9^99)^99)^99"}, "factor", "too large"),
        ({"factor": "2^1000"}, "factor", "exponent"),
        ({"factor": "(" * 2000}, "factor", "nest"),
        ({"factor": "1+" * 9000}, "factor", "limit"),
        ({"factor": "__import__('os')"}, "factor", "Cannot read"),
        ({"factor": "100"}, "factor", "limit of the regions method"),
        ({"factor": "30", "method": "backtrack"}, "factor", "limit of the backtrack method"),
        ({"n": 29, "factor": "a8+a9", "tiles": "special", "arrows": "standard"}, "factor", "200,000 ways"),
        ({"tiles": "1,2,3"}, "tiles", "sum to 6"),
        ({"tiles": "0,3,4"}, "tiles", "positive"),
        ({"tiles": "-1,2,4"}, "tiles", "Cannot read"),
        ({"tiles": "1,2,4 1,3"}, "tiles", "Cannot read"),
        ({"tiles": " "}, "tiles", "empty"),
        ({"tiles": []}, "tiles", "empty"),
        ({"tiles": "1,2,4 4,2,1 2,1,4"}, "tiles", "more than twice"),
        ({"tiles": "1,2,4 4,2,1", "arrows": "off"}, "arrows", "only arrows tell"),
        ({"n": 40, "tiles": "all"}, "tiles", "limit is 64"),
        ({"n": 13, "factor": "a2", "tiles": "all"}, "arrows", "arrow choices"),
        ({"arrows": "some"}, "arrows", "all, standard, off"),
        ({"supertile": "1,1,5"}, "supertile", "triangle of the set"),
        ({"method": "magic"}, "method", "regions, backtrack"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_names_its_field_and_cause(changes, field, cause):
    with pytest.raises(InputError, match=cause) as caught:
        Problem(**{"n": 7, "factor": "1+a2"} | changes)
    assert caught.value.field == field


PIECES = [*"a_12309+-*/^(){}[],.; ²₂τ√\\\0é٣", "sqrt", "phi", "a2", "**", "frac", "cos(", "pi/"]


@given(st.integers(4, 12), st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_is_a_factor_or_a_clear_error(n, text):
    try:
        assert parse_factor(n, text).value > 1
    except InputError as error:
        assert str(error).isprintable()
