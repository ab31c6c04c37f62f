"""`tilings hunt`"""

from tests.known import TWINS


def test_the_command(tilings):
    done = tilings.run("hunt", "--n", 7, "--factor", "a2", "--arrows", "standard")
    assert (
        done.returncode == 0
        and f"\n{TWINS}\n" in done.stdout
        and "standard arrows, the smallest sets have 5" in done.stdout
    )
