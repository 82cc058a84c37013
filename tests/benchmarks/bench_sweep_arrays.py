"""Sweeps of whole-array tasks on two actors, beside NumPy and pyarrow alone. The machine should be idle."""

import time
from statistics import median

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from gearstudy.tasks import spiral_bevel, vectorized
from tests.benchmarks.measure import report
from tests.benchmarks.timed_study import Timing, in_new_process, scratch, timed_study

ROUNDS = 3
BEVEL_AXES = {"spiral_angle": (20, 40, 1000), "face_width_ratio": (0.2, 0.4, 1000)}


@vectorized
def cheap(x, y):
    return {"sum": x + y, "wave": np.sin(x) * np.cos(y), "size": np.hypot(x, y)}


def cheap_axes(points):
    return {"x": (0, 1, points // 1000), "y": (0, 1, 1000)}


def cheap_columns(**varied):
    return varied | cheap(**varied)


def bevel_columns(**varied):
    given = {name: i.default for name, i in spiral_bevel.inputs.items()} | {"module": 8.0} | varied
    return given | vars(spiral_bevel(module=8.0, **varied))


def bare_seconds(columns, axes):
    """One process computes the grid in one call, and writes the same columns with pyarrow's defaults."""
    pa.array([0.5])
    start = time.perf_counter()
    grid = np.meshgrid(*(np.linspace(*axis) for axis in axes.values()), indexing="ij")
    count = grid[0].size
    table = {"point": np.arange(count), "status": "ok", "message": None, "feasible": np.ones(count, bool)}
    table |= {"seconds": 0.0, "worker": "here"}
    table |= columns(**{name: values.ravel() for name, values in zip(axes, grid, strict=True)})
    with scratch() as folder:
        arrays = {name: pa.array(v) if np.ndim(v) else pa.repeat(v, count) for name, v in table.items()}
        pq.write_table(pa.table(arrays), folder / "bare.parquet")
        return time.perf_counter() - start


def own(task, axes, **inputs):
    vary = {name: dict(zip(("from", "to", "count"), axis, strict=True)) for name, axis in axes.items()}
    rounds = [timed_study({"task": task, "inputs": inputs, "vary": vary}) for _ in range(ROUNDS)]
    return Timing(*map(median, zip(*rounds, strict=True)))


def compare(what, timing, columns, axes, target):
    bare = median(in_new_process(bare_seconds, columns, axes) for _ in range(ROUNDS))
    detail = f"{timing.seconds:.2f} s against {bare:.2f} s; start-up {timing.start_up:.1f} s"
    report(f"{what}, time over one bare process", timing.seconds / bare, at_most=target, detail=detail)


if __name__ == "__main__":
    one = own(cheap, cheap_axes(10**6))
    compare("1,000,000 cheap points", one, cheap_columns, cheap_axes(10**6), 3)
    ten = own(cheap, cheap_axes(10**7))
    report("ten times the points, time", ten.seconds / one.seconds, at_most=12, detail=f"{ten.seconds:.2f} s")
    detail = f"{ten.peak_mb:.0f} MB against {one.peak_mb:.0f} MB"
    report(
        "ten times the points, driver's peak memory", ten.peak_mb / one.peak_mb, at_most=1.3, detail=detail
    )
    bevel = own("spiral-bevel", BEVEL_AXES, module=8.0)
    compare("1,000,000 spiral bevel designs", bevel, bevel_columns, BEVEL_AXES, 1.5)
