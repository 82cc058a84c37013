"""A sweep that copies a million rows with `--reuse`, beside the same sweep computed afresh."""

import resource
import sys
import time

from tests.benchmarks.measure import report
from tests.benchmarks.timed_study import in_new_process, scratch


def sweep(folder, angles, widths, reuse=()):
    """Seconds of CPU, the peak memory in MB, and the rows copied."""
    import pyarrow.parquet as pq

    from gearstudy.studies._run.launch import Options, run_study

    vary = {
        "spiral_angle": {"from": 20, "to": 40, "count": angles},
        "face_width_ratio": [0.2 + step / 8192 for step in widths],
    }
    study = {"task": "spiral-bevel", "inputs": {"module": 8.0}, "vary": vary}
    start = time.process_time()
    run_study(study, folder, (), Options(workers=0, report=False, progress=False, reuse=reuse))
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    workers = pq.read_table(folder / "results", columns=["worker"], filters=[("worker", "==", "reused")])
    return seconds, peak, workers.num_rows


def measure(angles):
    """Every eleventh point is new, which scatters both the copies and the work."""
    old, new = [step for step in range(1100) if step % 11], range(1100)
    with scratch() as folder:
        in_new_process(sweep, folder / "old", angles, old)
        afresh = in_new_process(sweep, folder / "afresh", angles, new)
        reusing = in_new_process(sweep, folder / "reusing", angles, new, [folder / "old"])
    assert reusing[2] == angles * len(old)
    return afresh, reusing


if __name__ == "__main__":
    _, (_, quarter, _) = measure(250)
    (computed, plain, _), (copied, peak, _) = measure(1000)
    detail = f"{peak:.0f} MB against {quarter:.0f} MB; computed afresh, {plain:.0f} MB"
    report("1,000,000 rows copied, peak memory over 250,000", peak / quarter, at_most=1.3, detail=detail)
    detail = f"{copied:.1f} s against {computed:.1f} s"
    report("CPU time over computing these cheap rows afresh", copied / computed, detail=detail)
