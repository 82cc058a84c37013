import re
import shutil
from pathlib import Path

import pytest

from tests.studies.report.reading import Report

FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]
WIDE = {"width": 1300, "height": 800}
OWN_ADDRESS = re.compile(r"data:|blob:|file:.*/report\.html$")
SWAP = Path(__file__).with_name("swap.js").read_text()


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


def new_page(browser, faults):
    """Whatever the page logs, and every request that is not for a report, is added to `faults`."""
    context = browser.new_context(viewport=WIDE, offline=True)
    context.set_default_timeout(120_000)
    page = context.new_page()
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: OWN_ADDRESS.match(request.url) or faults.append(request.url))
    return page


def check_drawn(page):
    page.wait_for_selector("body[data-drawn]")
    assert page.locator(".plot .cartesianlayer").count() == page.locator(".plot").count() > 0
    assert page.locator(".plot:not(:has(.trace path, .hm image, .contour path))").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= WIDE["width"]


def address(report):
    return Path(report.folder, "report.html").absolute().as_uri()


@pytest.fixture
def visit(browser):
    """Opens a report, and checks that it draws every plot, logs nothing and asks for nothing."""
    faults = []
    page = new_page(browser, faults)

    def opened(report):
        page.goto(address(report))
        check_drawn(page)
        return page

    yield opened
    page.context.close()
    assert faults == []


@pytest.fixture(scope="module")
def shared_page(browser):
    faults = []
    return new_page(browser, faults), faults


@pytest.fixture
def show(shared_page):
    """Like `visit`, but all reports share one page, as loading plotly takes longer than drawing with it."""
    page, faults = shared_page

    def shown(report, *, pruned=False):
        if page.url == "about:blank":
            page.goto(address(report))
            check_drawn(page)
        html = Path(report.folder, "report.html").read_text(encoding="utf-8")
        body, _plotly, *scripts = html.partition("<body>")[2].split("<script>")
        page.evaluate(SWAP, [body, pruned])
        page.set_viewport_size(WIDE)
        code = "".join(script.partition("</script>")[0] for script in scripts)
        listen = "(type, listener) => window.addEventListener(type, listener, { signal: listeners.signal })"
        page.evaluate(f"() => {{ const addEventListener = {listen}; {code} }}")
        check_drawn(page)
        return page

    faults.clear()
    yield shown
    assert faults == []
