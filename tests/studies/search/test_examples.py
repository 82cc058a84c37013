"""The drive-sizing examples. tests/benchmarks/bench_search_quality.py runs the searches in full."""

import moocore
import numpy as np
import pytest


def test_the_spiral_bevel_grid_has_the_front_of_a_separate_implementation(run_here):
    table = run_here("spiral-bevel-grid").table
    feasible = table.filter(table["feasible"])
    assert (table.num_rows, feasible.num_rows) == (16 * 31 * 49, 12_598)
    points = np.column_stack([feasible["volume"].to_numpy() / 1e6, -feasible["overlap_ratio"].to_numpy()])
    assert moocore.hypervolume(points, ref=[7, -0.5]) == pytest.approx(3.046, abs=0.002)


@pytest.mark.parametrize("name", ["spiral-bevel", "reducer", "reducer-stock", "reducer-front"])
def test_a_search_example_starts_and_no_design_fails(columns, name):
    found = columns(name, trials=12)
    assert len(found["status"]) == 12 and "ok" in found["status"] and "failed" not in found["status"]
