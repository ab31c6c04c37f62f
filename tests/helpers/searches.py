"""Searches that are run once for all tests."""

from functools import cache


@cache
def solved(*arguments, **options):
    from searchcore import Problem, solve

    return solve(Problem(*arguments, **options))
