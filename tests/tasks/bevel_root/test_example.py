import pytest

from gearstudy.studies import run

HERE = {"workers": 0, "report": False, "progress": False}


def test_the_example_comes_near_the_best_known_proportions(tmp_path):
    best = run("bevel-root", tmp_path / "out", **HERE).best()
    assert 0.99 * 29.4 < best["tension"] <= 31
    assert best["contact_ratio"] >= 1.35 and best["mate_clearance"] >= 0


@pytest.mark.parametrize("task", ["bevel-root-stress", "bevel-root-optimize"])
def test_a_face_too_wide_for_a_fixed_cone_stops_the_study_before_it_runs(tmp_path, task):
    with pytest.raises(ValueError, match=r"face_width = 30 .* to 28\.78"):
        run({"task": task, "vary": {"face_width": [20, 30]}, "sweep": {}}, tmp_path / "out", **HERE)
    assert not (tmp_path / "out").exists()


def test_a_face_too_wide_for_a_varied_cone_is_an_invalid_row(tmp_path):
    study = {"task": "bevel-root-stress", "inputs": {"face_width": 30}, "vary": {"mate_teeth": [14, 20]}}
    rows = run(study | {"sweep": {}}, tmp_path / "out", **HERE).table
    assert rows["status"].to_pylist() == ["invalid", "ok"]
