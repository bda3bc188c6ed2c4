import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import driver
from tests.helpers import missing
from tests.tour import computed

TIMEOUT_MILLISECONDS = 60_000  # a server may have to compile first, on a core that it shares
expect.set_options(timeout=TIMEOUT_MILLISECONDS)


@pytest.fixture(scope="package")
def browser():
    if driver.find_chromium() is None:
        missing("Chromium is not on the PATH, nor named by CHROMIUM")
    with driver.chromium("--process-per-site") as opened:
        yield opened


@pytest.fixture(scope="package")
def address(context, tour_folder):
    with driver.server([sys.executable, computed.__file__, tour_folder]) as (url, _):
        # While this tab is open, the tests' tabs share its process, and the app loads with half the work.
        context.new_page().goto(f"{url}/_stcore/health")
        yield url


@pytest.fixture(scope="package")
def context(browser):
    """Shared, so that the app's scripts are fetched and compiled once."""
    context = browser.new_context(viewport=driver.LAPTOP)
    context.add_init_script(path=Path(__file__).with_name("recorder.js"))
    context.add_init_script(driver.ACTIVITY)
    return context


@pytest.fixture
def page(context):
    """A tab in which any script error, or any request to another host, fails the test."""
    page, faults = context.new_page(), []
    page.set_default_timeout(TIMEOUT_MILLISECONDS)
    page.on("pageerror", lambda error: faults.append(error.stack or error))
    local = ("http://127.0.0.1:", f"http://{driver.PUBLIC_NAME}:", "data:", "blob:", "file:")
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page
    page.close()
    assert not faults


@pytest.fixture
def visit(page, address):
    def visit(path=""):
        page.goto(f"{address}/{path}")
        driver.settle(page)
        return page

    return visit
