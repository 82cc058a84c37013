import numpy as np
import pytest

from tests.studies.export.readers import stl_triangles
from tests.studies.export.solids import BEVEL, CYLINDRICAL


def enclosed_volume(triangles):
    """Once they are shown to be watertight: each edge is run along once in either direction."""
    corners = np.unique(triangles.reshape(-1, 3).view("V24"), return_inverse=True)[1].reshape(-1, 3)
    starts, ends = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    assert (starts != ends).all()
    there, back = np.sort(starts << 32 | ends), np.sort(ends << 32 | starts)
    assert (there == back).all() and np.diff(there).all()
    return np.linalg.det(triangles).sum() / 6


@pytest.mark.parametrize("gear", CYLINDRICAL)
def test_a_gear_is_watertight_and_within_its_tolerance_of_the_swept_outline(gear, tmp_path):
    note = gear.export(path := tmp_path / "gear.stl")
    tolerance = 0.002 * gear.given["module"]
    assert f"within {tolerance:g} mm" in note
    triangles, normals = stl_triangles(path)
    assert enclosed_volume(triangles) == pytest.approx(gear.volume, abs=gear.side_area * tolerance)
    heights = triangles[..., 2]
    assert (normals[heights.max(axis=1) == 0, 2] < 0).all()
    assert (normals[heights.min(axis=1) == gear.given["face_width"], 2] > 0).all()

    side = triangles[np.ptp(heights, axis=1) > 0]
    middles = ((side + np.roll(side, 1, axis=1)) / 2).reshape(-1, 3)
    middles = np.random.default_rng(0).permutation(middles)[:3000]
    circle = float(gear.options.bore or gear.options.outer_diameter or 0) / 2
    off_circle = abs(np.hypot(*middles[:, :2].T) - circle)
    assert np.minimum(gear.distances(middles), off_circle).max() < tolerance


@pytest.mark.parametrize("gear", BEVEL)
def test_a_bevel_gear_is_watertight_and_has_its_volume(gear, tmp_path):
    gear.export(path := tmp_path / "gear.stl")
    assert enclosed_volume(stl_triangles(path)[0]) == pytest.approx(gear.volume, rel=1e-3)
