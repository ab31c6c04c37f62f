"""From the form to a download, in real Chromium against a real server."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 180_000  # milliseconds, which includes compiling the kernel


@pytest.fixture
def page():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        yield browser.new_page()
        browser.close()


def test_from_the_form_to_a_verified_download(tilings, page):
    _, address = tilings.serve("--jobs", 1)
    errors, requests, loads = [], [], []
    page.on("pageerror", errors.append)
    page.on("response", lambda response: response.status > 400 and errors.append(response.url))
    page.on("request", lambda request: requests.append(request.url))
    page.on("load", loads.append)

    page.goto(address)
    expect(page.get_by_text("94 classes, 34,743 rules")).to_be_visible(timeout=PATIENCE)
    page.get_by_role("link", name="Launch a search").click()
    page.get_by_label("Inflation factor").fill("7.2959")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("#id_factor_error")).to_contain_text("is a decimal")
    page.get_by_role("link", name="Use 1+a2+2a3").click()
    page.get_by_role("button", name="Search").click()

    expect(page.locator("#outcome")).to_contain_text("Searching")
    page.wait_for_load_state()
    loaded = len(loads)
    expect(page.locator("#outcome")).to_contain_text("Complete", timeout=PATIENCE)
    expect(page.locator("#outcome")).to_contain_text("1,457 classes")
    expect(page.locator("#classes .card")).to_have_count(24)
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    assert len(loads) == loaded  # The page followed the search by itself.

    page.locator("#classes .card").first.click()
    expect(page.locator("#rule .prototiles svg")).to_have_count(3)
    page.get_by_role("link", name="Use result 1 of T(2,2,3)", exact=True).click()
    expect(page.get_by_text("No. 1, in the rule")).to_be_visible()
    for kind in ("SVG", "JSON"):
        with page.expect_download() as download:
            page.get_by_role("link", name=f"Download {kind}").click()
        assert download.value.suggested_filename.endswith(f"-rule-0.0.1.{kind.lower()}")
        download.value.save_as(tilings.folder / f"rule.{kind.lower()}")
    assert (tilings.folder / "rule.svg").read_text().startswith("<svg")
    assert tilings.run("verify", "rule.json").returncode == 0
    assert not errors and all(url.startswith(address) for url in requests)
