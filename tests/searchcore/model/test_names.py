"""Labels and signatures. They are permanent: the literal ones here must never be edited."""

import cmath
import math
import re
from collections import deque
from urllib.parse import quote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import BreakdownClass, InputError, Patch, Problem, Rule, solve, verify
from searchcore.model.breakdowns import read_word, write_word
from searchcore.model.labels import read_label
from searchcore.search.results import Results

LABEL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1.1-BAC.CBACB.CBACCB"
SIGNATURES = ("4g244cm0c74r2j1g0", "5h02344m896grg99gr00", "4h18m40ep8ka193c3an8p81g00")


def test_a_label_and_signatures_name_a_rule_for_good():
    prototiles, factor, words = read_label(LABEL)
    rule = Rule(factor, tuple(Patch.from_signature(prototiles, signature) for signature in SIGNATURES))
    assert verify(rule) is None
    assert rule.signatures == SIGNATURES
    assert BreakdownClass.from_label(LABEL) == BreakdownClass(prototiles, factor, words, (3, 5, 36))
    assert LABEL in [found.label for found in solve(Problem(7, "1+a2+a3")).classes]


def test_the_order_of_results_is_that_of_stored_positions():
    """If a change to the kernel breaks this, add a migration that renumbers the catalogue's stored results."""
    found = BreakdownClass.from_label(LABEL)
    assert found.rule().signatures == SIGNATURES
    assert found.results(2)[11].signature == "4h28e1b6n40cae94d83gs18010"


@pytest.mark.parametrize(
    "arguments",
    [(5, "1+a2"), (8, "a3", "1,2,5 1,3,4 2,3,3"), (6, "2", "all"), (60, "2", "1,1,58"), (59, "2", "1,29,29")],
    ids=str,
)
def test_labels_read_back_and_are_safe(arguments):
    classes = solve(Problem(*arguments)).classes
    assert classes
    for found in classes:
        assert quote(found.label) == found.label and re.fullmatch("[a-zA-Z0-9.-]+", found.label)
        assert BreakdownClass.from_label(f" '{found.label}'\n") == found


@pytest.mark.parametrize(
    "pasted", [f"`{LABEL}`,", f"(“{LABEL}”).", f"http://localhost/classes/{LABEL}/?pick=1", LABEL.replace("-", "–")]
)
def test_a_label_as_it_is_pasted(pasted):
    assert read_label(pasted) == read_label(LABEL)


def test_the_example_in_the_error_is_a_class():
    with pytest.raises(InputError) as caught:
        read_label("nonsense")
    assert BreakdownClass.from_label(str(caught.value)).counts == (1, 1)


@given(st.lists(st.integers(-500, 500).filter(bool)))
def test_words_read_back_past_the_alphabet(word):
    assert read_word(write_word(word)) == tuple(word)
    assert write_word([1, -3, 26, 27, -28]) == "aCza1B1"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("n7", "7", "not a class label"),
        ("n7", "n8", "sum to n"),
        ("1.2.4pmm", "1.2.4mpp", "representative"),
        ("1.2.4pmm-1.3.3ppp", "1.3.3ppp-1.2.4pmm", "lexicographic"),
        ("f1.1.1", "f1", "greater than 1"),
        ("BAC.", "", "3 breakdowns"),
        ("BAC.", "BAA.", "does not add up"),
        ("BAC.", "BAD.", "no prototile has"),
        ("BAC.", "bAC.", "names no class"),
    ],
)
def test_wrong_labels(old, new, cause):
    with pytest.raises(InputError, match=cause):
        BreakdownClass.from_label(LABEL.replace(old, new))


@pytest.mark.parametrize(
    "signature", ["", "0", SIGNATURES[0][:-2], SIGNATURES[0] + "0", "4g24!", "zzzz", "4" * 10**6], ids=len
)
def test_wrong_signatures(signature):
    with pytest.raises(InputError):
        Patch.from_signature(read_label(LABEL)[0], signature)


def test_a_signature_ignores_the_order_of_tiles_and_grows_with_their_number():
    problem = Problem(4, "40", arrows="off")
    patch = Results(next(problem.choices()), problem.factor, 0).random(seed=3)
    assert Patch(patch.prototiles, patch.tiles[::-1]).signature == patch.signature
    assert len(patch.signature) < len(patch.tiles) == 1600
    with pytest.raises(InputError, match="Only a result"):
        _ = Patch(patch.prototiles, patch.tiles[1:]).signature


def decode_as_the_manual_says(prototiles, signature):
    """docs/reference/labels.md, followed step by step with floats and none of our code."""
    n = sum(prototiles[0][0])
    bits = deque("".join(f"{'0123456789abcdefghjkmnpqrstvwxyz'.index(c):05b}" for c in signature))
    table = []
    for index, (angles, arrows) in enumerate(prototiles):
        for side in range(3):
            for p, q, sense in (((side + 1) % 3, (side + 2) % 3, 1), ((side + 2) % 3, (side + 1) % 3, -1)):
                edges = [min(angles[i], n - angles[i]) * sense * int(arrows[i] + "1") for i in (side, p, q)]
                table.append((index, (p, q, side), [angles[p], angles[q]], edges))

    def step(edge, direction):
        return cmath.rect(math.sin(abs(edge) * math.pi / n) / math.sin(math.pi / n), direction * math.pi / n)

    queue, covered = deque([(0j, 0, table)]), []
    while queue:
        start, direction, fitting = queue.popleft()
        if any(abs(start - point) < 1e-6 and (direction - d) % (2 * n) == 0 for point, d in covered):
            continue
        if digit := int("".join(bits.popleft() for _ in range(len(fitting).bit_length())), 2):
            index, corners, (at_p, at_q), edges = fitting[digit - 1]
            p, q, r = start, start + step(edges[0], direction), start + step(edges[2], direction + at_p)
            covered += [(p, direction), (q, direction + n - at_q), (r, direction + n + at_p)]
            queue.append((r, direction - at_q, [row for row in table if row[3][0] == -edges[1]]))
            queue.append((p, direction + at_p, [row for row in table if row[3][0] == -edges[2]]))
            yield index, [(p, q, r)[corners.index(vertex)] for vertex in range(3)]


@pytest.mark.parametrize("signature", SIGNATURES)
def test_someone_else_can_decode_a_signature(signature):
    theirs = decode_as_the_manual_says([((1, 2, 4), "+--"), ((1, 3, 3), "+++"), ((2, 2, 3), "++-")], signature)
    for tile, (index, vertices) in zip(
        Patch.from_signature(read_label(LABEL)[0], signature).tiles, theirs, strict=True
    ):
        assert tile.prototile == index
        assert list(map(complex, tile.vertices)) == pytest.approx(vertices, abs=1e-9)
