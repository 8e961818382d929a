import os

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.browser.harness import Server, Visitor, launch


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("no Chromium: install it, or run `playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Makes visitors. None may meet a traceback or a script error, or make an outside request."""
    visitors = []

    def visit(path="", url=server.url, **options):
        visitors.append(Visitor(browser, url, **options))
        return visitors[-1].open(path)

    yield visit
    faults = [
        (
            v.errors,
            v.outside,
            []
            if v.page.is_closed()
            else v.page.locator('[data-testid="stException"], .stAlert').all_inner_texts(),
        )
        for v in visitors
    ]
    for visitor in visitors:
        visitor.context.close()
    assert faults == [([], [], [])] * len(visitors)
