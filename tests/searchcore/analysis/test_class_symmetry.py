"""What is said of a whole class, against going through its rules."""

from itertools import product

from searchcore import BreakdownClass, Problem, solve
from searchcore.analysis import class_symmetry, has_global_symmetry
from searchcore.analysis.overlay import may_be_symmetric

PROBLEMS = [
    Problem(5, "phi^2"),
    Problem(5, "phi^2", "half-rhombs", kinds=2),
    Problem(5, "2a2"),
    Problem(7, "1+a2"),
    Problem(7, "a2+a3"),
    Problem(8, "a3", "1,3,4 2,2,4"),
    Problem(12, "2", "1,1,10 3,3,6 4,4,4"),
    Problem(10, "2", "1,1,8 2,2,6", kinds=2, plain=True),
    Problem(6, "2a2", "1,2,3"),
    Problem(4, "3", plain=True),
]


def picks(found):
    return list(product(*map(range, found.counts)))


def test_the_overlay_excludes_only_classes_without_a_symmetric_rule():
    outcomes = []
    for found in (
        each for problem in PROBLEMS for each in solve(problem, jobs=1).classes[:12] if each.rule_count <= 40
    ):
        symmetric = [rule for rule in map(found.rule, picks(found)) if has_global_symmetry(rule)]
        answer, rules = class_symmetry(found, picks(found), found.rule_count)
        assert (answer, [rule for rule, _ in rules]) == (bool(symmetric), symmetric), found.label
        assert all(star.order % found.factor.n == 0 for _, star in rules)
        outcomes += [(bool(symmetric), may_be_symmetric(found))] * (found.rule_count > 1)
    assert outcomes.count((True, True)) > 3 and outcomes.count((False, False)) > 3


def test_a_sample_without_a_symmetric_rule_proves_nothing():
    mixed = 0
    for found in (each for each in solve(Problem(5, "phi^2"), jobs=1).classes if each.rule_count <= 24):
        plain = [pick for pick in picks(found) if not has_global_symmetry(found.rule(pick))]
        if 1 < len(plain) < found.rule_count:
            assert class_symmetry(found, plain, 1) == (None, []) and class_symmetry(found, picks(found), 1).answer
            mixed += 1
    assert mixed


def test_a_class_of_millions_is_decided_at_once():
    found = BreakdownClass.from_label("n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f2.2.1-abbca.bccbacab.cbcbcabcc")
    assert found.rule_count > 10**6 and class_symmetry(found, [(0, 0, 0), (1, 1, 1)], 1) == (False, [])
    assert not any(has_global_symmetry(found.random_rule(seed)) for seed in range(10))
