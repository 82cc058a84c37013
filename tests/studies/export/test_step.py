"""STEP files, as OpenCascade reads them."""

import re

import numpy as np
import pytest

from tests.studies.export.opencascade import StepSolid
from tests.studies.export.solids import BEVEL, CYLINDRICAL, count_teeth


@pytest.mark.parametrize("gear", CYLINDRICAL)
def test_a_gear_is_one_valid_solid_that_sweeps_its_outline_along_its_helix(gear, tmp_path):
    gear.export(path := tmp_path / "gear.step")
    solid, tolerance = StepSolid(path), 1e-4 * gear.given["module"]
    assert solid.widest_gap < tolerance / 10
    # The outline that it is compared with is a polyline, within the same tolerance.
    assert solid.volume == pytest.approx(gear.volume, abs=gear.side_area * tolerance / 2)
    points = solid.toothed_faces(along=4, across=5)
    assert gear.distances(points.reshape(-1, 3)).max() < tolerance
    assert [points[..., 2].min(), points[..., 2].max()] == pytest.approx([0, gear.given["face_width"]])
    lower_end = points[points[..., 2] < 1e-9]
    assert count_teeth(np.hypot(*lower_end[:, :2].T)) == gear.teeth
    assert len(points) <= 8 * gear.teeth * gear.given.get("helices", 1)


@pytest.mark.parametrize("gear", BEVEL)
def test_a_bevel_gear_is_one_valid_solid_whose_teeth_taper_to_the_apex(gear, tmp_path):
    gear.export(path := tmp_path / "gear.step")
    solid = StepSolid(path)
    assert solid.widest_gap < 2e-5
    assert solid.volume == pytest.approx(gear.volume, rel=1e-6)
    points = solid.toothed_faces()
    assert gear.off_the_involute(points.reshape(-1, 3)).max() < 2e-4
    assert count_teeth(np.hypot(*points[:, :, 0, :2].reshape(-1, 2).T)) == gear.teeth


@pytest.mark.parametrize("entity", ["ADVANCED_FACE", "FACE_OUTER_BOUND"])
def test_the_reader_notices_a_face_or_a_loop_that_is_turned(entity, tmp_path):
    CYLINDRICAL[0].values[0].export(path := tmp_path / "gear.step")
    text, count = re.subn(rf"({entity}\(.*)\.T\.", r"\1.F.", path.read_text(), count=1)
    assert count == 1
    path.write_text(text)
    with pytest.raises(AssertionError):
        StepSolid(path)
