"""Keeps report.html current while a study runs.

A page opened from a disk may not fetch files, but it may load scripts. So beside it lies a one-line script
with the study's progress, which follow.js loads every second. It also names the page's newest version.
"""

import json
import logging
import secrets
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gearstudy.studies._analysis.query import Query, Texts
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._formatting import show_rate, show_seconds
from gearstudy.studies._report.page import Page
from gearstudy.studies._store.disk import DiskFolder
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.local import local_path
from gearstudy.studies._store.manifest import MANIFEST, REPORT, read_manifest, read_progress
from gearstudy.studies._store.reader import part_names, read_part

log = logging.getLogger("gearstudy")
LIVE_SCRIPT = "report-progress.js"
_POLL_SECONDS, _REDRAW_SECONDS, _START_SECONDS = 1.0, 5.0, 20.0
# After each piece of work the watcher rests this many times as long, to leave the machine to the study.
_REST = 4
# The page calls its progress stale after this long without news, and more if it is slow to make.
_SILENT_SECONDS = 60
_MOST_FAILURES = 3


class Watcher:
    """Writes a study's report again as its rows arrive. `announce` is given lines for the user."""

    def __init__(
        self, folder: Folder, minimize: Texts, maximize: Texts, where: Texts, announce: Callable[[str], None]
    ) -> None:
        self._folder = folder
        self._asked = (minimize, maximize, where)
        self._announce = announce
        # Where the browser opens the page: the study's folder, or a local one if that is in a bucket.
        self._local = folder
        self._page: Page | None = None
        self._stored_html = b""
        self._version = ""
        self._drawn_state: object = None
        self._draw_seconds = 0.0
        self._next_draw = 0.0
        self._part_rows: dict[str, int] = {}

    def run(self) -> Page:
        """Returns the last page, once no driver is running."""
        self._wait_for_start()
        with _each_warning_once():
            try:
                self._follow()
                self._page = Page(Query(self._folder, *self._asked))
                html = self._drivers_page(self._page.summary.query) or self._page.html()
                self._folder.write(REPORT, html)
                if self._local is not self._folder:
                    self._local.write(REPORT, html)
            except BaseException:
                # What stays behind is an ordinary page, which can be mailed.
                if self._page:
                    with suppress(StudyFailed):
                        self._local.write(REPORT, self._page.html())
                raise
            finally:
                if self._version:
                    self._local.delete(LIVE_SCRIPT)
        return self._page

    def _drivers_page(self, query: Query) -> bytes | None:
        """The page that the run has just written, if it is the better one: only a run draws a user's task."""
        if query.is_new or not query.plan.task.has_own_pictures or not self._version:
            return None
        stored = self._folder.read(REPORT)
        return stored if stored != self._stored_html else None

    def _wait_for_start(self) -> None:
        """`run` or `resume` may have been started a moment ago, and takes a while to open its folder."""
        deadline = time.monotonic() + _START_SECONDS
        if self._may_start():
            self._announce(f"Waiting up to {_START_SECONDS:.0f} s for a study to start in {self._folder}.")
            while self._may_start() and time.monotonic() < deadline:
                time.sleep(_POLL_SECONDS / 2)
        self._part_rows.clear()  # A resume may rewrite any part.
        read_manifest(self._folder)

    def _may_start(self) -> bool:
        names = self._folder.names()
        if MANIFEST not in names:
            return not names or self._folder.is_live()
        return not self._folder.is_live() and self._count_rows() < read_manifest(self._folder).plan.total

    def _follow(self) -> None:
        failures = 0
        while self._folder.is_live():
            try:
                rest = self._refresh()
                failures = 0
            except StudyFailed:  # A resumed driver may be rewriting the parts.
                failures += 1
                if failures == _MOST_FAILURES:
                    raise
                rest = 0
            time.sleep(max(_POLL_SECONDS, rest))

    def _refresh(self) -> float:
        """Returns how long to rest."""
        began = time.monotonic()
        manifest = read_manifest(self._folder)
        done = self._count_rows()
        total = manifest.plan.total
        text = _progress_text(done, total, read_progress(self._folder).get("rate"))
        rest = _REST * (time.monotonic() - began)
        is_first = not self._version
        state = (done, manifest.baseline is None)
        # With all rows in, the driver is writing its own page, and ours follows when it has ended.
        is_due = done < total and state != self._drawn_state and time.monotonic() >= self._next_draw
        if is_first or is_due:
            self._draw()
            self._drawn_state = state
        expires = time.time() + _SILENT_SECONDS + rest + 3 * self._draw_seconds
        news = {"version": self._version, "done": done, "total": total, "text": text, "expires": expires}
        self._local.write(LIVE_SCRIPT, f"showProgress({json.dumps(news)});\n".encode())
        if is_first:
            address = Path(self._local.path(REPORT)).absolute().as_uri()
            self._announce(
                f"Open {address}\nIt follows the study to its end. Ctrl-C stops only the watching."
            )
        return rest

    def _draw(self) -> None:
        began = time.monotonic()
        self._page = Page(Query(self._folder, *self._asked))
        version = secrets.token_hex(8)
        live = self._page.html({"script": LIVE_SCRIPT, "version": version})
        is_in_bucket = local_path(self._folder) is None
        self._stored_html = self._page.html() if is_in_bucket else live
        self._folder.write(REPORT, self._stored_html)
        if is_in_bucket:
            if self._local is self._folder:
                self._local = DiskFolder(Path(tempfile.mkdtemp(prefix="gearstudy-report-")))
            self._local.write(REPORT, live)
        self._version = version
        self._draw_seconds = time.monotonic() - began
        self._next_draw = time.monotonic() + max(_REDRAW_SECONDS, _REST * self._draw_seconds)

    def _count_rows(self) -> int:
        """Only the newest part grows, so each of the others is counted once."""
        names = part_names(self._folder)
        growing = max(self._part_rows, default="")
        for name in names:
            if name >= growing or name not in self._part_rows:
                self._part_rows[name] = read_part(self._folder, name, lambda part: part.metadata.num_rows)
        return sum(self._part_rows[name] for name in names)


def _progress_text(done: int, total: int, rate: float | None) -> str:
    parts = [f"{done:,} of {total:,} done"]
    if rate and done < total:
        parts += [show_rate(rate), f"{show_seconds((total - done) / rate)} left"]
    return " · ".join(parts)


@contextmanager
def _each_warning_once() -> Iterator[None]:
    seen: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        was_seen = record.getMessage() in seen
        seen.add(record.getMessage())
        return not was_seen

    log.addFilter(is_new)
    try:
        yield
    finally:
        log.removeFilter(is_new)
