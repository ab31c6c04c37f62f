"""The layout at the widths of phones, and of a wide screen."""

import pytest

from tests.helpers.browsing import browser, page  # noqa: F401 (fixtures)
from tests.helpers.processes import Installation

pytestmark = pytest.mark.slow

# For each row, the smallest gap between the texts of neighbouring cells.
GAPS = """rows => rows.map(row => {
    const boxes = [...row.cells].map(cell => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return range.getBoundingClientRect();
    });
    return Math.min(...boxes.slice(1).map((box, i) => box.left - boxes[i].right));
})"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """A server without workers, on which the paper's searches stay running."""
    with Installation(tmp_path_factory.mktemp("phone")) as tilings:
        yield tilings.serve("--jobs", 0)[1]


def test_the_box_that_confirms_cancel_stays_on_the_screen(page):  # noqa: F811
    page.goto("/searches/3/")
    for button in ("Pause", "Resume"):  # Cancel stands beside either.
        page.locator(".confirm > summary").click()
        for width in (320, 390, 700, 850, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            box = page.locator(".confirm > div").bounding_box()
            assert box["x"] >= 0 and box["x"] + box["width"] <= width and box["width"] > 200
        page.get_by_role("button", name=button).click()


def test_the_columns_of_peaks_stand_apart(page):  # noqa: F811
    page.set_viewport_size({"width": 360, "height": 800})
    page.goto("/rules/n5-1.1.3pmp-1.2.2ppm-f0.1-B.ab/3g0.n0g0/peaks/")
    assert min(page.locator(".peaks tr").evaluate_all(GAPS)) >= 8
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
