import shutil
from pathlib import Path

import pytest

from tests.studies.report.reading import Report

FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]


@pytest.fixture
def report(run_here):
    """Runs a study, and reads its report, all of which must have been drawn."""

    def made(study, **options):
        found = Report(run_here(study, report=True, **options).folder)
        assert "could not be drawn" not in found.text
        return found

    return made


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("No `chromium` on PATH. Install Debian's chromium to test the report in a browser.")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Opens a report, and checks that it draws every plot, logs nothing and asks for nothing."""
    context, faults = browser.new_context(viewport={"width": 1300, "height": 800}, offline=True), []
    context.set_default_timeout(90_000)

    def opened(report):
        page, address = context.new_page(), Path(report.folder, "report.html").absolute().as_uri()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda r: r.url.startswith((address, "data:", "blob:")) or faults.append(r.url))
        page.goto(address)
        page.wait_for_selector("body[data-drawn]")
        assert page.locator(".plot .cartesianlayer").count() == len(report.plots)
        assert page.locator(".plot:not(:has(.trace path, .hm image, .contour path))").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 1300
        return page

    yield opened
    context.close()
    assert faults == []
