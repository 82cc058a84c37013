import pytest

from gearstudy.studies import run
from gearstudy.tasks import gear_pair
from tests.support import gearstudy
from tests.tasks.gear_pair.test_views import sheet_rows

HERE = {"workers": 0, "report": False, "progress": False}


def test_the_narrowest_gearbox_stage_is_35_mm_wide(tmp_path):
    front = run("gearbox-stage", tmp_path / "stage", **HERE).pareto().to_pylist()
    assert [row["face_width"] for row in front] == list(range(35, 61))
    names = ["module", "helix_angle", "design_pinion_teeth", "gear_teeth", "contact_safety", "power_loss"]
    assert [front[0][name] for name in names] == pytest.approx([2, 11, 34, 121, 1.102, 0.4063], rel=1e-3)
    assert [front[-1][name] for name in names] == pytest.approx([1.5, 25, 42, 149, 1.282, 0.2599], rel=1e-3)


def test_the_planet_ring_example_clears_what_standard_teeth_do_not(tmp_path):
    results = run("planet-ring", tmp_path / "ring", **HERE)
    assert results.best()["min_margin"] >= 0
    assert gear_pair(mesh="internal", pinion_teeth=25, mate_teeth=71).interference_margin < 0
    gearstudy("export", "ring", "sheet.html", "--minimize", "face_width", cwd=tmp_path)
    assert sheet_rows(tmp_path / "sheet.html")["z"][2:4] == ["25", "71"]
