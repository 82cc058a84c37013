"""The report of a million rows: its time, against reading those rows, and its size."""

import tempfile
import time
from functools import partial
from pathlib import Path

import pyarrow.parquet as pq

from gearstudy.studies import run
from gearstudy.tasks import vectorized
from tests.benchmarks.measure import least_seconds, report
from tests.support import gearstudy


@vectorized
def all_on_the_front(x, y):
    return {"cost": x + y, "gain": (x + y) ** 2}


GAPS = [f"{member}_{place}_gap" for member in ("pinion", "gear") for place in ("near", "far")]
STUDIES = {
    "reducer, 9 inputs, 19 limits, 2 objectives": {
        "task": "reducer",
        "inputs": {"placement": "gap"},
        "vary": {
            "pinion_teeth": {"from": 30, "to": 80},
            "module": {"from": 1, "to": 3},
            "face_width": {"from": 8, "to": 40},
            "pinion_shaft_diameter": {"from": 25, "to": 80, "step": 5},
            "gear_shaft_diameter": {"from": 25, "to": 80, "step": 5},
            **{gap: {"from": 0.1, "to": 30, "log": True} for gap in GAPS},
        },
        "sweep": {"method": "random", "points": 1_000_000},
        "goal": {"maximize": ["mean_life"], "minimize": ["volume"]},
    },
    "a 1000 × 1000 grid, all of it on the front": {
        "task": all_on_the_front,
        "vary": {name: {"from": 1, "to": 2, "count": 1000} for name in "xy"},
        "goal": {"minimize": ["cost"], "maximize": ["gain"]},
    },
}


def read_every_part(folder):
    for part in Path(folder, "results").iterdir():
        pq.read_table(part, use_threads=False)


if __name__ == "__main__":
    for name, study in STUDIES.items():
        with tempfile.TemporaryDirectory() as folder:
            run(study, folder, workers=0, report=False, progress=False)
            reading = least_seconds(partial(read_every_part, folder), 2, time.perf_counter)
            seconds = least_seconds(partial(gearstudy, "report", folder), 2, time.perf_counter)
            page = Path(folder, "report.html").read_bytes()
            assert b"could not be drawn:" not in page
            detail = f"{seconds / reading:.1f} times pyarrow's {reading:.2f} s to read the rows"
            report(f"gearstudy report, {name}", seconds, at_most=20, unit=" s", detail=detail)
            report("  its size", len(page) / 1e6, at_most=10, unit=" MB")
