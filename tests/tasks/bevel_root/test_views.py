import meshio
import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import bevel_root_optimize, bevel_root_stress

GEAR = {"fillet": "full-round", "youngs_modulus": 100_000}
# VTK's triquadratic hexahedron: the nodes after the corners lie amid these corners.
AMID = "01 12 23 30 45 56 67 74 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567"


@pytest.fixture(scope="module")
def found():
    return bevel_root_stress(**GEAR)


@pytest.fixture(scope="module")
def mesh():
    return bevel_root_stress.views.solved_mesh(bevel_root_stress.design(GEAR))


def test_the_pictures_show_the_outputs(found):
    pictures = {
        picture.title: picture for picture in bevel_root_stress.views.pictures(bevel_root_stress.design(GEAR))
    }
    section = next(iter(pictures.values()))
    gear, mate = (line for line in section.lines if line.style == "body")
    assert section.to_scale and np.ptp(gear.y) == approx(found.tip_diameter)
    assert np.ptp(mate.x) == approx(5.7658 * (14 + 2 * 9 / np.hypot(9, 14)))
    banded = [picture for picture in pictures.values() if picture.band]
    assert len(banded) == 4
    assert all(np.array_equal(picture.lines[0].y, getattr(found, picture.band)) for picture in banded)
    field = pictures["Stress over the root surface"].field
    assert field.values.max() == approx(found.tension, rel=0.01)
    assert field.points[field.values.argmax(), 0] / 22.5 == approx(found.tension_position, abs=0.03)
    assert np.array_equal(np.unique(field.triangles), range(len(field.points)))


def test_the_optimum_has_the_same_views_and_its_history():
    design = bevel_root_optimize.design({"method": "reweight"})
    optimum, pictures = bevel_root_optimize(method="reweight"), bevel_root_optimize.views.pictures(design)
    assert pictures[1].lines[0].x[::2] == approx(optimum.fillet_x)
    assert pictures[-1].lines[0].y == approx(optimum.tension_history)
    mesh = bevel_root_optimize.views.solved_mesh(design)
    assert root_von_mises(mesh, optimum) == approx(optimum.von_mises, rel=0.015)


def root_von_mises(mesh, found):
    """The greatest inside the pitch cone, away from the load and from the fixed rim."""
    angle = np.degrees(np.arctan2(np.hypot(*mesh.points[:, :2].T), mesh.points[:, 2]))
    near = abs(np.arctan2(*mesh.points[:, :2].T)) < 2 * np.pi / 9
    return mesh.point_data["von_mises"][
        near & (found.root_angle - 1 < angle) & (angle < found.pitch_angle - 3)
    ].max()


def test_the_solved_mesh_has_the_reported_stress(found, mesh, tmp_path):
    assert root_von_mises(mesh, found) == approx(found.von_mises, rel=0.015)
    meshio.Mesh(mesh.points, [(mesh.cell_type, mesh.cells)], dict(mesh.point_data)).write(
        tmp_path / "gear.vtu"
    )
    assert meshio.read(tmp_path / "gear.vtu").point_data["stress"].shape == (len(mesh.points), 6)


def test_the_cells_are_in_vtks_order(mesh):
    nodes = mesh.points[mesh.cells]
    assert (np.linalg.det(nodes[:, [21, 23, 25]] - nodes[:, [20, 22, 24]]) > 0).all()
    # In the coordinates of its own centre, a node lies on the side of the corners that it is amid.
    local = np.linalg.solve((nodes[:, [21, 23, 25]] - nodes[:, [20, 22, 24]]).mT, (nodes - nodes[:, 26:]).mT)
    corners = np.array([[0, 1, 1, 0] * 2, [0, 0, 1, 1] * 2, [0] * 4 + [1] * 4]) - 0.5
    amid = np.column_stack([corners[:, list(map(int, group))].mean(1) for group in AMID.split()])
    assert np.median(local, axis=0) == approx(np.hstack([corners, amid]), abs=0.15)


def test_the_stress_follows_from_the_displacement(mesh):
    """Hooke's law, by differences across each cell, in every tooth."""
    ahead, behind = mesh.cells[:, [21, 23, 25]], mesh.cells[:, [20, 22, 24]]
    displacement, stress = mesh.point_data["displacement"], mesh.point_data["stress"][mesh.cells[:, 26]]
    gradient = np.linalg.solve(
        mesh.points[ahead] - mesh.points[behind], displacement[ahead] - displacement[behind]
    )
    strain = (gradient + gradient.mT)[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]] / 2
    hooke = 100_000 / 1.3 * (strain + 0.75 * np.outer(strain[:, :3].sum(1), [1, 1, 1, 0, 0, 0]))
    tooth = np.rint(np.arctan2(*mesh.points[mesh.cells[:, 26], :2].T) * 9 / (2 * np.pi))
    for number in (-1, 0, 1):
        stressed = (tooth == number) & (abs(stress).max(1) > 1)
        error = np.linalg.norm((hooke - stress)[stressed], axis=1) / np.linalg.norm(stress[stressed], axis=1)
        assert np.median(error) < 0.05
