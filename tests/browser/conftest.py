import os

import pytest

from tests.driving import CHROMIUM, Server, Visitor, chromium


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH.")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture(scope="module")
def bare_page(browser):
    """An empty page for a component's script, which may raise no error."""
    context = browser.new_context(viewport={"width": 1200, "height": 900}, has_touch=True)
    page, errors = context.new_page(), []
    page.on("pageerror", errors.append)
    yield page
    context.close()
    assert errors == []


@pytest.fixture
def new_visitor(browser, server):
    """Each has a profile of its own. None may ask another host, or fetch an image named in users' text."""
    visitors = []

    def make(**options):
        visitors.append(Visitor(browser, server.url, **options))
        return visitors[-1]

    yield make
    for each in visitors:
        each.context.close()
        assert [
            url for url in each.requests if not url.startswith((server.url, "data:", "blob:", "file:"))
        ] == []
        assert [url for url in each.requests if url.endswith("x.png")] == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor().open()
