"""Headless Chromium, and a real JupyterLab on loopback that serves a copy of the notebooks."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from browsing import FLAGS, Lab, find_chromium

from mechlib.io.course import folder


def missing(what):
    if os.environ.get("MECHLIB_REQUIRE_BROWSER") == "1":
        pytest.fail(f"MECHLIB_REQUIRE_BROWSER is set, but {what}.", pytrace=False)
    pytest.skip(f"The browser tests were not run, because {what}.")


@pytest.fixture(scope="module")
def browser():
    """One for each module, because Playwright's event loop would be in the way of later tests."""
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        missing("the Python package playwright is not installed")
    chromium = find_chromium()
    if not chromium:
        missing("there is no chromium or google-chrome on the PATH")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        yield launched
        launched.close()


@pytest.fixture
def expect(browser):
    """Playwright's assertions, which wait until they hold."""
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def page(browser):
    """A page of 1280 by 720. A console error, or a request that would leave the machine, fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(90_000)
    faults = []

    def leaves(url):
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and parts.hostname not in ("127.0.0.1", "localhost")

    def block(route):
        faults.append(f"a request for {route.request.url}")
        route.abort()

    context.route(leaves, block)
    opened = context.new_page()
    opened.on("pageerror", lambda error: faults.append(error.stack or error.message))
    opened.on("console", lambda m: m.type == "error" and faults.append(f"{m.text} ({m.location['url']})"))
    yield opened
    context.close()
    assert not faults


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    shutil.copytree(folder("notebooks"), home / "notebooks", ignore=shutil.ignore_patterns(".*"))
    with Lab(home) as running:
        yield running
