"""One server and one browser for all tests. A page error or an outside request fails a test."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.serving import chromium
from tests.browser.driver import PATIENCE, App, running_app

_OUTSIDE = re.compile(r"^https?://(?!(localhost|127\.0\.0\.1)(:\d+)?/)")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of ``bubbles app``."""
    with running_app(tmp_path_factory.mktemp("server") / "log.txt") as (address, _):
        yield address


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE)
    # The same engine without a browser's windows, which take a third of a test's time.
    with chromium("chromium-headless-shell") as browser:
        yield browser


@pytest.fixture
def new_page(browser):
    """Makes the page of one more visitor. Its options are those of a Playwright context."""
    contexts, faults = [], []

    def guard(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def make(**options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        contexts.append(context)
        context.set_default_timeout(PATIENCE)
        context.route(_OUTSIDE, guard)
        context.on("weberror", lambda event: faults.append(f"page error: {event.error}"))
        return context.new_page()

    yield make
    for context in contexts:
        for page in context.pages:
            faults += page.get_by_test_id("stException").all_inner_texts()
        context.close()
    assert not faults


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def app(page, server):
    return App(page, server)
