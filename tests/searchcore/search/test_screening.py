"""The screen proves "none" where the known values say so, and never where there is a rule."""

import gzip
import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searchcore import (
    CLASSICS,
    InputError,
    Problem,
    parse_factor,
    read_certificate,
    screen,
    solve,
    special_set,
    standard_choices,
    write_certificate,
)
from searchcore.algebra import factors_up_to
from searchcore.formats import certificate_fault
from searchcore.model import cases, poses, read_label
from searchcore.search import Instruction, is_refuted, obstruction, read_hunt, screen_range
from searchcore.search.solver import Solver
from tests.helpers.processes import ROOT
from tests.helpers.searches import solved

BEYOND = Problem(7, "9+a2", arrows="standard")


def candidates(n, bound):
    factors = [each for each in factors_up_to(n, bound, 10_000) if any(each.coefficients[1:])]
    return [each for each in factors if not obstruction(special_set(n), each, range(len(special_set(n))))]


def survivors(n, factors):
    return [each.coefficients for each in factors if not screen(Problem(n, each, arrows="standard"))]


def written():
    return json.loads(write_certificate(screen(Problem(7, "4+a2"))))


def test_the_sevenfold_factors_that_pass():
    factors = candidates(7, 8.2)
    assert (len(factors), len(survivors(7, factors))) == (40, 21)


@pytest.mark.slow
def test_the_elevenfold_factors_that_pass():
    factors = candidates(11, 14)
    assert len(factors) == 316
    assert ["".join(map(str, each)) for each in survivors(11, factors)] == [
        *("10111", "01111", "11111", "02111", "21111", "12210", "01220", "10112")
    ]


def test_a_range_leaves_what_each_factor_alone_leaves():
    screened = screen_range(special_set(7), 8.2)
    assert (screened.allowed, len(screened.open)) == (40, 21)
    assert [each.coefficients for each in screened.open] == survivors(7, candidates(7, 8.2))


def test_past_the_limits_of_a_search_it_still_answers():
    answer = solve(Problem(7, "70+a2", arrows="standard"))
    assert answer.complete and not answer.classes and "certificate" in answer.reason
    with pytest.raises(InputError, match="too large"):
        Problem(7, "14+25a2+31a3", arrows="standard")


def test_it_agrees_with_the_search_for_all_arrows():
    refuted = [each for each in candidates(7, 6) if screen(Problem(7, each))]
    assert len(refuted) == 10 and not any(solve(Problem(7, each), jobs=1).classes for each in refuted)


@pytest.mark.parametrize("named", CLASSICS, ids=lambda named: named.name)
def test_it_spares_the_classics(named):
    rule = named.rule
    assert not all(is_refuted(rule.prototiles, case, rule.factor) for case in cases(rule.prototiles))


@pytest.mark.slow
def test_it_spares_every_case_of_the_atlas_that_has_a_rule():
    with gzip.open(ROOT / "tilings/atlas/atlas.jsonl.gz", "rt") as file:
        labels = {row["label"].rpartition("-")[0]: row["label"] for row in map(json.loads, file) if "label" in row}
    assert len(labels) > 300
    for label in labels.values():
        tiles, factor, _ = read_label(label)
        assert not all(is_refuted(tiles, case, factor) for case in cases(tiles)), label


def test_it_spares_the_very_case_of_each_class():
    for found in solved(7, "1+a2+a3").classes:
        letters = found.label.rpartition("-")[2]
        case = "preserves" if letters.islower() else "reverses"
        assert found.standard and not is_refuted(found.prototiles, case, found.factor)


@pytest.mark.parametrize("n", [5, 7, 9, 11])
def test_the_arrows_of_a_standard_tile_have_one_parity(n):
    for tiles in standard_choices(special_set(n)):
        for case in cases(tiles):
            assert len({side.direction % 2 for pose in poses(tiles, 0, case) for side in pose.sides}) == 1


def test_a_search_is_complete_at_once():
    answer = solve(BEYOND, jobs=1)
    assert answer.complete and not answer.classes and not answer.regions and "certificate" in answer.reason


def test_a_hunt_searches_no_set_that_the_screen_rules_out():
    hunt = read_hunt(7, "9+a2", "special", "standard", 3)
    outcome = hunt.run(Solver(2**24), hunt.first_units(2), lambda _: Instruction.GO_ON)
    assert not BEYOND.obstruction and (outcome.regions, outcome.classes, outcome.remaining) == (0, [], [])


@pytest.mark.parametrize("options", [{"supertile": "1,2,4"}, {"arrows": "off"}, {"kinds": 2}, {"plain": True}])
def test_it_says_nothing_where_it_does_not_apply(options):
    assert screen(Problem(7, "4+a2")) and screen(Problem(7, "4+a2", **options)) is None


def test_a_certificate_survives_its_file():
    certificate = read_certificate(write_certificate(screen(BEYOND)).encode())
    assert certificate.fault() is None and "9+a2" in certificate.claim and "standard arrows" in certificate.claim


@pytest.mark.parametrize("factor", ["1+a2", "a2+a3", "1+a2+a3"])
def test_a_certificate_fails_for_a_factor_with_rules(factor):
    assert "no contradiction" in replace(screen(Problem(7, "4+a2")), factor=parse_factor(7, factor)).fault()


def test_a_certificate_cannot_claim_more_arrows_than_it_covers():
    assert "no proof for the marking" in replace(screen(BEYOND), arrows="all").fault()


@given(st.data())
def test_any_change_is_noticed(data):
    file = written()
    multipliers = data.draw(st.sampled_from(file["proofs"]))["multipliers"]
    multipliers[data.draw(st.integers(0, len(multipliers) - 1))] += data.draw(
        st.integers(-(10**12), 10**12).filter(bool)
    )
    assert certificate_fault(file)[1]


@pytest.mark.parametrize("change", [lambda m: [0] * len(m), lambda m: [-each for each in m], lambda m: m[:-1]])
def test_false_multipliers_fail_without_the_checksum(change):
    file = written()
    del file["sha256"]
    assert certificate_fault(file)[1] is None
    file["proofs"][-1]["multipliers"] = change(file["proofs"][-1]["multipliers"])
    assert "no contradiction" in certificate_fault(file)[1]


@pytest.mark.parametrize(
    "change", [{"tiles": []}, {"n": 1000}, {"factor": [1]}, {"proofs": [{}]}, {"arrows": "x"}, {"proofs": None}]
)
def test_a_damaged_file_is_refused(change):
    with pytest.raises(InputError):
        certificate_fault(written() | change)
