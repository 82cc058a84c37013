"""The example studies of the spur tasks. `root-fillet` itself is run with the commands' tests."""

import numpy as np
from pytest import approx

from gearstudy.studies import run
from gearstudy.tasks import root_stress
from tests.support import gearstudy

HERE = {"workers": 0, "report": False, "progress": False}


def test_every_gear_of_the_catalogue_gets_a_cutter_that_clears_its_mate(tmp_path):
    gearstudy("init", "hobbable-catalogue", cwd=tmp_path)
    lines = (tmp_path / "hobbable-catalogue.csv").read_text().splitlines()[1:]
    rows = run(tmp_path / "hobbable-catalogue.toml", tmp_path / "out", **HERE).table.to_pylist()
    assert [row["Gear"] for row in rows] == [line.partition(",")[0] for line in lines]
    for row in rows:
        assert row["feasible"] and row["mate_clearance"] >= 0.001 * row["module"]
        assert row["cutter_y"][-1] == approx(1.25 * row["module"])
        assert row["reduction"] > 0 or row["baseline_clearance"] < row["min_clearance"]
        assert row["full_radius_reduction"] > 0 or row["full_radius_clearance"] < row["min_clearance"]


def test_the_scatter_of_the_stress_follows_from_its_two_derivatives(tmp_path):
    table = run("fillet-tolerance", tmp_path / "out", **HERE).table
    gear = {
        name: table[name][0].as_py() for name in ("teeth", "mate_teeth", "module", "face_width", "torque")
    }
    drawn, spread = (
        {"tool_radius": 0.35, "profile_shift": 0.25},
        {"tool_radius": 0.025, "profile_shift": 0.015},
    )
    shares = [
        np.diff([root_stress(**gear, **drawn | {name: drawn[name] + step}).tension for step in (-sd, sd)]) / 2
        for name, sd in spread.items()
    ]
    tension = table["tension"].to_numpy()
    assert tension.mean() == approx(root_stress(**gear, **drawn).tension, rel=0.002)
    assert tension.std() == approx(np.linalg.norm(shares), rel=0.03)
    assert 0.9 < np.mean(table["feasible"].to_numpy()) == np.mean(tension <= 153) < 0.99
