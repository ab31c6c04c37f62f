"""Points, lengths, factors and matrices."""

import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from searchcore import Factor, InputError, Point, Problem, Triangle, all_triangles, special_set
from searchcore.algebra.lengths import all_lengths, diagonal, length, spellings, total
from searchcore.algebra.matrices import length_matrix
from searchcore.algebra.points import MAX_N, degree, zeta
from searchcore.model.set_matrices import substitution_matrix
from tests.helpers.strategies import factors


@st.composite
def points(draw, count):
    n = draw(st.integers(4, MAX_N))
    coefficients = st.tuples(*[st.integers(-9, 9)] * degree(n))
    return [Point(n, draw(coefficients)) for _ in range(count)]


@given(points(3))
def test_points_compute_as_complex_numbers_do(three):
    p, q, r = three
    assert complex(p * q - r) == pytest.approx(complex(p) * complex(q) - complex(r), abs=1e-6)
    assert p * (q + r) == p * q + p * r


@pytest.mark.parametrize("n", range(4, MAX_N + 1))
def test_lengths_are_the_diagonals_of_the_polygon(n):
    assert degree(n) == sympy.totient(2 * n)
    assert zeta(n, n) == zeta(n, 0) * -1
    for k in all_lengths(n):
        assert complex(length(n, k)) == pytest.approx(math.sin(k * math.pi / n) / math.sin(math.pi / n))
        assert length(n, k) == length(n, n - k)
        assert length(n, 2) * length(n, k) == length(n, k - 1) + length(n, k + 1)


@pytest.mark.parametrize("n", range(4, 31))
def test_triangles_have_their_sides_and_area(n):
    assert len(all_triangles(n)) == round(n * n / 12)
    for triangle in all_triangles(n):
        v0, v1, v2 = map(complex, triangle.vertices)
        assert abs(v2 - v1) == pytest.approx(complex(length(n, triangle.angles[0])).real)
        area = ((v1 - v0).conjugate() * (v2 - v0)).imag / 2
        assert complex(triangle.area) * math.sin(math.pi / n) / 2 == pytest.approx(area)


def test_special_sets():
    assert [t.angles for t in special_set(7)] == [(1, 2, 4), (1, 3, 3), (2, 2, 3)]
    assert [t.angles for t in special_set(8)] == [(1, 3, 4), (2, 2, 4)]
    assert all(len(special_set(n)) == (n - 1) // 2 for n in range(5, 60, 2))


def test_one_number_is_one_factor():
    assert Factor(9, [0, 0, 0, 1]) == Factor(9, [1, 1, 0, 0])
    assert Factor(9, [0, 0, 0, 1]).coefficients == (1, 1, 0, 0)
    assert str(Factor(6, [0, 0, 2])) == "4"
    assert spellings(length(6, 3) * 2, [diagonal(6, k) for k in all_lengths(6)]) == [(0, 0, 2), (2, 0, 1), (4, 0, 0)]


@given(factors())
def test_every_spelling_gives_the_same_factor(factor):
    for spelling in spellings(factor.point, [diagonal(factor.n, k) for k in all_lengths(factor.n)]):
        assert total(factor.n, spelling) == factor.point
        assert Factor(factor.n, spelling) == factor


@given(factors())
def test_the_algebra_agrees_with_sympy(factor):
    polynomial = sympy.Poly(factor.minimal_polynomial[::-1], sympy.Symbol("x"))
    assert polynomial.is_irreducible and polynomial.is_monic
    assert float(factor.to_sympy()) == pytest.approx(factor.value)
    roots = sorted(float(root) for root in polynomial.nroots(n=30, maxsteps=500))
    assert sorted([factor.value, *factor.conjugates]) == pytest.approx(roots)
    assert factor.is_pv == all(abs(root) < 1 for root in roots[:-1])
    assert factor.is_unit == (abs(math.prod(roots)) < 1.5)


def test_the_papers_factors():
    three = [Factor(7, coefficients) for coefficients in ([1, 1, 0], [0, 1, 1], [1, 1, 1])]
    assert [factor.is_pv for factor in three] == [False, True, True]
    assert all(factor.is_unit for factor in three)
    assert length_matrix(three[0]) == ((1, 1, 0), (1, 1, 1), (0, 1, 2))
    assert substitution_matrix(special_set(7), three[0]) == ((3, 3, 5), (1, 4, 3), (2, 1, 3))


def test_an_elevenfold_matrix_of_maloneys():
    problem = Problem(11, "-1-2 a+a^2+a^3", "1,3,7 1,4,6 2,2,7 2,4,5 3,4,4")
    rows = (6, 5, 6, 11, 14), (0, 2, 1, 2, 3), (2, 4, 4, 7, 9), (4, 4, 5, 9, 11), (5, 7, 7, 13, 17)
    assert problem.substitution_matrix == rows


def test_matrices_that_are_not_unique_or_not_whole():
    assert length_matrix(Factor(9, [0, 1, 0, 0])) is None
    assert substitution_matrix(all_triangles(7), Factor(7, [0, 1, 0])) is None
    assert substitution_matrix([Triangle((1, 3, 3))], Factor(7, [0, 1, 0])) is None
    pair = [Triangle((1, 3, 4)), Triangle((2, 3, 3))]
    areas = [complex(triangle.area).real for triangle in pair]
    factor = Factor(8, [0, 0, 0, 1])
    matrix = substitution_matrix(pair, factor)
    assert any(entry < 0 or Fraction(entry).denominator > 1 for row in matrix for entry in row)
    for j, area in enumerate(areas):
        assert sum(row[j] * a for row, a in zip(matrix, areas, strict=True)) == pytest.approx(factor.value**2 * area)


@pytest.mark.parametrize("coefficients", [[1, 0, 0], [0, 0, 0], [1, -1, 1], [1, 1], [10**6, 0, 0], [10**400, 0, 0]])
def test_what_is_no_factor(coefficients):
    with pytest.raises(InputError):
        Factor(7, coefficients)
