"""`regions` against the paper's `backtrack`, result for result, and both against the verifier."""

from collections import defaultdict

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from searchcore import Patch, Point, Problem, Tile, all_triangles, solve
from searchcore.algebra.lengths import length
from searchcore.algebra.points import origin, zeta
from searchcore.model.verifier import side_breakdowns, verify_result
from searchcore.search.backtrack import Backtracker
from searchcore.search.results import Results
from tests.known import CENSUS

LARGE = {"n5-1+2a2-2tiles", "n7-a2+a3-3tiles", "n7-1+a2+a3-3tiles", "n7-a2+2a3-3tiles", "n9-a3+a4-3tiles"}
SMALL = [row for row in CENSUS if str(row) not in LARGE and row.n < 11]


def sound_signatures(patches, factor, supertile):
    signatures = []
    for patch in patches:
        assert verify_result(patch, factor, supertile) is None
        signatures.append(patch.signature)
    assert len(set(signatures)) == len(signatures)
    return set(signatures)


@pytest.mark.parametrize("row", SMALL, ids=str)
def test_the_same_classes_with_the_same_signatures(row):
    problem = row.problem()
    classes = solve(problem).classes
    assert solve(row.problem(method="backtrack")).classes == classes
    factor = problem.factor
    for choice in problem.choices():
        for j, prototile in enumerate(choice):
            listed = list(Backtracker().results(choice, factor, j))
            assert sound_signatures(Results(choice, factor, j), factor, j) == sound_signatures(listed, factor, j)
            by_words = defaultdict(set)
            for patch in listed:
                by_words[side_breakdowns(patch, factor, j)].add(patch.signature)
            for found in (found for found in classes if found.prototiles == choice):
                words = tuple(found.breakdowns[kind.letter] for kind in prototile.edges)
                assert {patch.signature for patch in found.results(j)} == by_words[words]


@pytest.mark.slow
def test_the_papers_second_factor():
    assert (
        solve(Problem(7, "a2+a3", arrows="standard", method="backtrack")).classes == solve(Problem(7, "a2+a3")).classes
    )


@pytest.mark.parametrize(
    "arguments",
    [
        (4, "3"),
        (4, "a2"),
        (5, "1+a2"),
        (6, "a2", "all"),
        (6, "3", "2,2,2"),
        (7, "1+a2"),
        (7, "a2", "all"),
        (9, "a2", "1,2,6 1,3,5 2,3,4 3,3,3"),
    ],
    ids=str,
)
def test_the_same_dissections(arguments):
    problem = Problem(*arguments, arrows="off")
    [bare] = problem.choices()
    assert any(counts := solve(problem).counts)
    assert solve(Problem(*arguments, arrows="off", method="backtrack")).counts == counts
    for j in problem.searched_supertiles:
        drawn, listed = Results(bare, problem.factor, j), Backtracker().results(bare, problem.factor, j)
        assert sound_signatures(drawn, problem.factor, j) == sound_signatures(listed, problem.factor, j)


@pytest.mark.parametrize(
    "arguments", [(6, "2", "all"), (6, "a2", "all"), (9, "2", "3,3,3"), (12, "2", "2,4,6 3,3,6 4,4,4")], ids=str
)
def test_equilateral_tiles_and_dependent_areas(arguments):
    assert solve(Problem(*arguments)).classes == solve(Problem(*arguments, method="backtrack")).classes
    last = Problem(*arguments).triangles[-1]
    tallies = solve(Problem(*arguments, supertile=last)).tallies
    assert tallies == solve(Problem(*arguments, supertile=last, method="backtrack")).tallies
    assert any(tally.results for tally in tallies)


@given(st.data())
def test_any_small_supertile_of_any_order(data):
    n = data.draw(st.integers(4, 24) | st.sampled_from([30, 37, 59, 60]))
    stout = [triangle for triangle in all_triangles(n) if triangle.angles[0] >= n // 8]
    triangles = data.draw(st.lists(st.sampled_from(stout), min_size=1, max_size=6, unique=True))
    areas = [complex(triangle.area).real for triangle in triangles]
    assume(max(areas) < 4 * min(areas))
    factor = data.draw(st.sampled_from(["2", "a2"]))
    regions, backtrack = (
        solve(Problem(n, factor, triangles, arrows="off", method=m), jobs=1) for m in ("regions", "backtrack")
    )
    assert regions.counts == backtrack.counts
    assert factor != "2" or all(regions.counts)  # Any triangle is four of half its size.


def mirror_image(patch, factor, supertile):
    """The reflection of a result in the axis of its isosceles supertile."""
    n, (k0, k1, k2) = patch.n, patch.prototiles[supertile].triangle.angles

    def reflect(point: Point):
        conjugate = sum((zeta(n, -power) * c for power, c in enumerate(point.coefficients)), origin(n))
        return factor.point * length(n, k2) - conjugate if k0 == k1 else conjugate * zeta(n, k0)

    return Patch(patch.prototiles, tuple(Tile(t.prototile, tuple(map(reflect, t.vertices))) for t in patch.tiles))


@pytest.mark.parametrize("arrows", ["off", "standard", "all"])
@pytest.mark.parametrize(("n", "factor"), [(5, "1+a2"), (7, "1+a2"), (8, "a3")])
def test_results_of_isosceles_supertiles_are_closed_under_reflection(n, factor, arrows):
    problem = Problem(n, factor, arrows=arrows)
    for choice in problem.choices():
        for j in (j for j, prototile in enumerate(choice) if len(set(prototile.triangle.angles)) == 2):
            results = list(Results(choice, problem.factor, j))
            mirrored = {mirror_image(patch, problem.factor, j).signature for patch in results}
            assert mirrored == {patch.signature for patch in results}
