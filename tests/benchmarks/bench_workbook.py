"""`export DIR rows.xlsx`: its memory as the rows pass a sheet's limit, against that of a CSV export."""

import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from gearstudy.studies import run
from gearstudy.tasks import vectorized
from tests.benchmarks.measure import report
from tests.support import GEARSTUDY

# From a small process, as a child's peak memory starts at its parent's.
MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


@vectorized
def parabola(x):
    return {"y": (x - 0.3) ** 2}


def export(folder, file):
    """CPU seconds, and peak megabytes."""
    command = [sys.executable, "-c", MEASURED, *GEARSTUDY, "export", folder, file]
    return map(float, subprocess.check_output(command).split())


if __name__ == "__main__":
    for rows in (100_000, 1_050_000):
        with tempfile.TemporaryDirectory() as place:
            folder, book = Path(place, "study"), Path(place, "rows.xlsx")
            vary = {"x": {"from": 0, "to": 1, "count": rows}}
            study = {"task": parabola, "vary": vary, "goal": {"minimize": ["y"]}}
            run(study, folder, workers=0, report=False, progress=False)
            csv_seconds, csv_memory = export(folder, Path(place, "rows.csv"))
            seconds, memory = export(folder, book)
            sheets = sum(name.startswith("xl/worksheets/sheet") for name in zipfile.ZipFile(book).namelist())
            detail = f"{sheets} sheets; CSV takes {csv_seconds:.1f} s"
            report(f"workbook of {rows:,} rows and 8 columns", seconds, unit=" s of CPU", detail=detail)
            report("  its peak memory", memory, unit=" MB", detail=f"{memory / csv_memory:.2f} times CSV's")
