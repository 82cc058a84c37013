import shutil
import subprocess

import numpy as np
import pytest

from gearstudy.studies._export.design import export_design
from gearstudy.tasks import root_stress, tooth_vibration
from tests.studies.export.readers import frd_block, inp_set, vtu_arrays


def principal_stresses(stress):
    """The greater and lesser in the plane, from rows of xx, yy, zz, xy."""
    xx, yy, _, xy = np.asarray(stress).T[:4]
    radius = np.hypot((xx - yy) / 2, xy)
    return (xx + yy) / 2 + radius, (xx + yy) / 2 - radius


@pytest.mark.parametrize(("task", "vtk_type", "nodes"), [(root_stress, 28, 9), (tooth_vibration, 22, 6)])
def test_a_vtu_holds_displacement_and_stress_at_every_node(task, vtk_type, nodes, tmp_path):
    export_design(task, {}, path := tmp_path / "gear.vtu")
    arrays = vtu_arrays(path)
    points, cells = arrays["Points"], arrays["connectivity"].reshape(-1, nodes)
    assert set(arrays["types"]) == {vtk_type}
    assert set(cells.flat) == set(range(len(points)))
    assert points.shape == arrays["displacement"].shape == (len(points), 3)
    assert abs(arrays["displacement"]).max() > 0
    xx, yy, zz, xy, yz, xz = arrays["stress"].T
    von_mises = np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy**2 + yz**2 + xz**2))
    assert arrays["von_mises"] == pytest.approx(von_mises)
    # VTK puts the corners first, then the middle of each edge.
    corners = points[cells[:, : nodes // 2]]
    edges = np.roll(corners, -1, axis=1) - corners
    off_middle = points[cells[:, nodes // 2 : nodes // 2 * 2]] - corners - edges / 2
    assert (np.linalg.norm(off_middle, axis=-1) < 0.3 * np.linalg.norm(edges, axis=-1)).all()
    if task is root_stress:
        result = root_stress()
        root = np.hypot(*points.T[:2]) < result.form_radius
        assert principal_stresses(arrays["stress"][root])[0].max() == pytest.approx(result.tension, rel=0.01)


def test_an_inp_fits_the_fields_of_both_solvers(tmp_path):
    export_design(root_stress, {"module": 0.2, "load": 1e-3}, path := tmp_path / "gear.inp")
    data = [line.split(",") for line in path.read_text("ascii").splitlines()[1:] if line[0] in "-0123456789"]
    assert max(map(len, data)) <= 16
    assert max(len(field.strip()) for line in data for field in line) <= 20


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is absent: install Debian's calculix-ccx")
@pytest.mark.parametrize(
    "given",
    [
        {"plane": "stress", "module": 0.5, "face_width": 12, "load": 80, "model_depth": 1},
        {"plane": "strain", "teeth": 14, "mate_teeth": 40, "torque": 500, "model_depth": 1},
        {"plane": "strain", "mesh": "internal", "teeth": 80, "mate_teeth": 30, "model_depth": 1},
        {"plane": "strain", "coast_pressure_angle": 30, "coast_tool_radius": 0.2, "model_depth": 1},
    ],
    ids=["stress", "strain", "ring", "asymmetric"],
)
def test_calculix_agrees_on_the_root_stress(given, tmp_path):
    export_design(root_stress, given, path := tmp_path / "gear.inp")
    log = subprocess.run(["ccx", "gear"], cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "*ERROR" not in log
    assert "*WARNING" not in log
    stress, result = frd_block(tmp_path / "gear.frd", "STRESS"), root_stress(**given)
    pulled = np.array([stress[node] for node in inp_set(path, "TENSION_SPACE")])
    pushed = [stress[node] for node in inp_set(path, "COMPRESSION_SPACE")]
    tension = principal_stresses(pulled)[0]
    assert tension.max() == pytest.approx(result.tension, rel=0.01)
    assert -principal_stresses(pushed)[1].min() == pytest.approx(result.compression, rel=0.01)
    # The stress across the face tells the two states apart: 0, or Poisson's ratio times the tension.
    across = pulled[tension.argmax(), 2] / tension.max()
    assert across == pytest.approx(0.3 * (given["plane"] == "strain"), abs=0.01)
