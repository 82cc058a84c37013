import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.figures.drawings import DRAWINGS
from tests.tutorial import follow

IMAGES = Path(__file__).parents[2] / "docs/images"

for name, draw in DRAWINGS.items():
    (IMAGES / name).write_text(draw())

# The README shows the first screen of the tutorial's report.
with TemporaryDirectory() as folder, sync_playwright() as playwright:
    follow(Path(folder))
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1280, "height": 640}, offline=True)
    page.goto(Path(folder, "runs/hobs/report.html").as_uri())
    page.wait_for_selector(".main-svg")
    page.wait_for_timeout(1000)
    page.screenshot(path=IMAGES / "report.png")
