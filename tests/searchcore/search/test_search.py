"""The searches, against known values."""

import math
import re

import pytest

from searchcore import Problem, solve, special_set, verify
from searchcore.model.arrows import count_choices
from tests.known import CENSUS, DISSECTIONS, STANDARD_RESULTS


@pytest.mark.parametrize("row", CENSUS, ids=str)
def test_the_census(row):
    answer = solve(row.problem())
    assert answer.complete
    assert count_choices(answer.problem.triangles) == row.choices
    assert (len(answer.classes), answer.rule_count) == (row.classes, row.rules)
    assert " ".join("x".join(map(str, c)) for c in sorted(found.counts for found in answer.classes)) == row.counts
    assert (answer.reason is None) == bool(row.classes)
    standard = solve(row.problem(arrows="standard")).classes
    assert standard == tuple(found for found in answer.classes if found.standard)
    assert len(standard) == row.standard
    assert all(
        "".join(c.words).islower() == (c.directions == "preserves") != "".join(c.words).isupper() for c in standard
    )
    assert all(verify(found.random_rule(seed=1)) is None for found in answer.classes)


@pytest.mark.parametrize(("n", "factor", "counts"), DISSECTIONS)
def test_dissections(n, factor, counts):
    answer = solve(Problem(n, factor, arrows="off"))
    assert (answer.counts, answer.classes, answer.reason) == (counts, (), None)


@pytest.mark.parametrize(("n", "factor", "counts"), STANDARD_RESULTS)
def test_single_supertiles_with_their_partial_results(n, factor, counts):
    for triangle, count in zip(special_set(n), counts, strict=True):
        assert solve(Problem(n, factor, arrows="standard", supertile=triangle)).counts == (count,)


@pytest.mark.parametrize("k", [*range(2, 14), 30, 70])
def test_counts_are_exact_at_any_size(k):
    assert solve(Problem(4, k, arrows="off")).counts == (2 ** math.comb(k, 2),)


@pytest.mark.parametrize(
    ("n", "factor", "arrows", "classes"),
    [
        (7, "1+2a2+a3", "all", 319),
        (7, "1+a2+2a3", "all", 1457),
        (11, "1+a2+a3+a5", "standard", 0),
        (11, "1+a2+a3+a4", "standard", 0),
    ],
)
def test_larger_searches(n, factor, arrows, classes):
    assert len(solve(Problem(n, factor, arrows=arrows)).classes) == classes


@pytest.mark.parametrize(
    ("arguments", "options", "reason"),
    [
        ((11, "a2"), {}, "M has a negative entry"),
        ((8, "a4", "1,3,4 2,3,3"), {}, "M has a (fractional|negative) entry"),
        ((7, "a2", "1,3,3"), {}, r"area of the supertile of T\(1,3,3\) is no sum"),
        ((6, "a2", "2,2,2"), {}, "A side is no sum of lengths"),
        ((7, "2"), {}, r"T\(1,2,4\) has no result"),
        ((7, "2"), {"supertile": "1,2,4"}, r"T\(1,2,4\) has no result"),
        ((7, "a2"), {}, "breakdowns never agree: every prototile has results"),
        ((8, "a3"), {"arrows": "standard"}, "only for odd n"),
    ],
)
@pytest.mark.parametrize("method", ["regions", "backtrack"])
def test_the_reason_for_none(arguments, options, reason, method):
    answer = solve(Problem(*arguments, **options, method=method))
    assert answer.complete and not answer.classes
    assert re.search(reason, answer.reason)


def test_one_supertile_may_be_dissected_where_another_cannot():
    answer = solve(Problem(11, "a2", arrows="off"))
    assert 0 in answer.counts and any(answer.counts)
    assert answer.counts == solve(Problem(11, "a2", arrows="off", method="backtrack")).counts


def test_progress_rises_to_one_and_can_stop_a_search():
    shares = []
    solve(Problem(7, "1+a2+a3"), progress=shares.append)
    assert shares[-1] == pytest.approx(1) and min(shares) >= -1e-9

    def give_up(_share):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        solve(Problem(11, "1+a2+a3+a4+a5"), progress=give_up)
