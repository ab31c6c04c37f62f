"""Real Chromium. A test module takes the fixture `address`, of its server, from here or brings its own."""

import json

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers.processes import Installation, fetch, need, wait_for

PATIENCE = 180_000  # milliseconds, which includes compiling the kernel
expect.set_options(timeout=15_000)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """That of a new server, once the paper's searches are complete."""
    with Installation(tmp_path_factory.mktemp("browser")) as installation:
        _, address = installation.serve("--jobs", 1)
        wait_for(lambda: all(each["complete"] for each in json.loads(fetch(f"{address}/api/searches"))["items"]))
        yield address


@pytest.fixture(scope="module")
def browser():
    program = need("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        yield browser
        browser.close()


@pytest.fixture
def page(browser, address):
    """A page that fails its test on any error in the console, and on any request to another host."""
    context = browser.new_context(base_url=address, has_touch=True)
    context.set_default_timeout(15_000)
    page, trouble = context.new_page(), []
    page.on("pageerror", trouble.append)
    # A form that is refused comes back with the status 400, which browsers log.
    page.on(
        "console", lambda message: message.type == "error" and " 400 " not in message.text and trouble.append(message)
    )
    page.on("request", lambda request: request.url.startswith((address, "data:")) or trouble.append(request.url))
    yield page
    context.close()
    assert not trouble


def download(page, name, **options):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, **options).first.click()
    return started.value.path().read_bytes()


def redrawn(page, act):
    """Do something, and return the picture that comes of it."""
    canvas = page.locator("canvas")
    before = canvas.get_attribute("data-drawn")
    act()
    expect(canvas).not_to_have_attribute("data-drawn", before)
    return canvas.evaluate("canvas => canvas.toDataURL()")
