"""The screen beside other users of HiGHS, and when HiGHS fails."""

import subprocess
import sys

import highspy

from searchcore import Problem
from searchcore.search.screening.proving import prove

AFTER_ANOTHER_USE = """
import highspy
from searchcore import Problem, screen
other = highspy.Highs()
other.setOptionValue("output_flag", False)
other.setOptionValue("threads", 3)
other.addVar(0, 1)
other.run()
print(screen(Problem(7, "4+a2", arrows="standard")).fault())
"""


def test_the_screen_works_after_another_use_with_more_threads():
    done = subprocess.run([sys.executable, "-c", AFTER_ANOTHER_USE], capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("None\n", "")


def test_a_failed_solve_proves_nothing_and_is_logged(monkeypatch, caplog):
    problem = Problem(7, "4+a2", arrows="standard")
    assert prove(problem.triangles, problem.factor, "standard")  # which leaves a good ray in the solver
    with monkeypatch.context() as broken:
        broken.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
        assert prove(problem.triangles, problem.factor, "standard") is None
    assert "HiGHS has failed" in caplog.text and prove(problem.triangles, problem.factor, "standard")
