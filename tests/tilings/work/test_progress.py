"""The estimate of the time that a search still needs."""

from tilings.work.progress import estimate


def test_the_estimate_spans_the_paces_so_far():
    steady = [[t, 1000 * t, t / 100] for t in range(1, 21)]
    rate, (least, most) = estimate(steady)
    assert rate == 1000 and least < 80 < most
    assert estimate(steady[:1])[1] is None
    assert estimate([*steady, *([t, 1000 * t, 0.2] for t in range(21, 60))]) == (1000, None)
