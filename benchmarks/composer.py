"""Random patches beside plain ones, and how soon the viewer and the composer redraw in Chromium.

Run from the checkout: .venv/bin/python -m benchmarks.composer
"""

import shutil
import statistics
import time
from collections.abc import Callable
from functools import partial

from playwright.sync_api import Page, sync_playwright

from searchcore import BreakdownClass, EdgeByEdge, RandomSubstitution, Recipe

from .catalogue import milliseconds
from .processes import fresh_home, server

SMALL = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1-BA.CBA.CBC"
LARGE = "n7-1.2.4pmm-1.3.3ppp-2.2.3ppm-f1.1.1-BAC.CBACB.CBACCB"
HUGE = "n5-1.1.3ppp-1.2.2pmm-f2.3-BABAB.BABABBAB"
FIVE = "n5-1.1.3ppp-1.2.2pmm-f1.1-BA.BAB"


def patches() -> None:
    print("| class | results | tiles | plain, ms | random, ms | ratio | first use, s |\n|---|---|--:|--:|--:|--:|--:|")
    for label, level, prototile, kind in (
        (SMALL, 7, 0, RandomSubstitution),
        (LARGE, 4, 2, RandomSubstitution),
        (HUGE, 4, 0, RandomSubstitution),
        (SMALL, 7, 0, EdgeByEdge),
    ):
        found, step = BreakdownClass.from_label(label), kind(label)
        start = time.perf_counter()
        step.diagram()
        first = time.perf_counter() - start
        recipes = Recipe(found.rule(), level, prototile), Recipe(step, level, prototile)
        plain, random = (milliseconds(recipe.patch) for recipe in recipes)
        results = "edge by edge" if kind is EdgeByEdge else "all of " + " × ".join(f"{n:,}" for n in found.counts)
        print(
            f"| n = {found.factor.n}, {found.factor} | {results} | {len(recipes[0].patch().tiles):,} "
            f"| {plain:.0f} | {random:.0f} | {random / plain:.2f} | {first:.2f} |"
        )


def redraw(page: Page, act: Callable[[], object]) -> str:
    """From the event to the frame after the new picture, by the browser's own clock."""
    times = []
    for _ in range(7):
        page.evaluate("""() => { window.redrawn = new Promise((done) => {
            let start;
            for (const kind of ["click", "input"]) addEventListener(kind, (e) => (start ??= e.timeStamp), true);
            const report = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
            new MutationObserver(report).observe(document.querySelector("canvas"), { attributeFilter: ["data-drawn"] });
        }); }""")
        act()
        times.append(page.evaluate("redrawn"))
        page.wait_for_timeout(300)
    return f"{int(page.locator('canvas').get_attribute('data-tiles') or 0):,} | {statistics.median(times):.0f}"


def pages(page: Page) -> None:
    print("\n| change | tiles drawn | ms |\n|---|--:|--:|")
    signatures = ".".join(BreakdownClass.from_label(LARGE).rule().signatures)
    for level in (4, 20, 64):
        page.goto(f"/rules/{LARGE}/{signatures}/?level={level}")
        print(f"| the viewer at level {level} | {redraw(page, page.get_by_role('button', name='Close up').click)} |")
    one = "~".join(BreakdownClass.from_label(FIVE).rule().signatures)
    for title, query, control in (
        ("a new seed", f"{FIVE}&level=5", "#reseed"),
        ("all results, or one", f"{FIVE}~{one}&level=5", "#s0-1-all"),
        ("a new seed, edge by edge", f"{FIVE}~edges&level=5", "#reseed"),
        ("a shuffle of 100 flips, n = 5", f"{FIVE}&level=5", "#shuffle"),
        ("a shuffle of 100 flips, n = 7", f"{LARGE}&level=3", "#shuffle"),
    ):
        page.goto(f"/compose/?step={query}")
        page.get_by_role("button", name="Whole").click()
        print(f"| {title} | {redraw(page, partial(page.click, control))} |")


def main() -> None:
    patches()
    with fresh_home(), server() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        pages(browser.new_page(base_url=address))


if __name__ == "__main__":
    main()
