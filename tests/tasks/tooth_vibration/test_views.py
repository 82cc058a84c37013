import math

import numpy as np
import pytest
from scipy.spatial import KDTree

from gearstudy.tasks import tooth_vibration
from tests.tasks.tooth_vibration.cases import EIGHTEEN_TEETH, random_outlines

pytestmark = pytest.mark.filterwarnings("error")
VIEWS = tooth_vibration.views


def cross(a, b):
    return (a.conj() * b).imag


def test_every_drawing_is_one_simple_loop_within_its_tolerance():
    for design, outline in random_outlines(seed=6, count=15):
        drawing = VIEWS.drawing(design)
        (polyline,) = drawing.curves
        points = polyline.vertices @ [1, 1j]
        edges = np.roll(points, -1) - points
        assert polyline.closed
        assert drawing.tolerance <= 1e-3
        assert abs(edges).min() > drawing.tolerance / 100
        turns = np.angle(edges / np.roll(edges, 1))
        assert abs(turns).max() < math.pi / 2
        assert turns.sum() == pytest.approx(-math.tau)

        # All teeth are alike, so the edges of two pitches show any crossing.
        pitch = len(points) // design.teeth
        a, along = points[: 2 * pitch], edges[: 2 * pitch]
        straddles = cross(along[:, None], a - a[:, None]) * cross(along[:, None], a + along - a[:, None]) < 0
        assert not np.triu(straddles & straddles.T, 2).any()

        true = design.tip_radius * outline.points[::5, None]
        near = KDTree(polyline.vertices).query(np.column_stack([true.real, true.imag]), 4)[1]
        near = np.hstack([near, near - 1])
        foot = points[near] + edges[near] * ((true - points[near]) / edges[near]).real.clip(0, 1)
        assert abs(foot - true).min(axis=1).max() <= drawing.tolerance


def test_the_exported_stress_is_the_root_stress_and_balances_the_load():
    given = EIGHTEEN_TEETH | {"profile": "involute"}
    solved = VIEWS.solved_mesh(tooth_vibration.design(given))
    points, stress = solved.points[:, :2] @ [1, 1j], solved.point_data["stress"]
    a, b, c = points[solved.cells[:, :3]].T
    assert (cross(b - a, c - a) > 0).all()
    assert len(np.unique(points.round(9))) == len(points) == solved.cells.max() + 1
    mean, deviator = stress[:, :2].mean(axis=1), (stress[:, 0] - stress[:, 1]) / 2 + 1j * stress[:, 3]
    tension = np.where(abs(points) < 26.625, mean + abs(deviator), 0)
    assert tension.max() == pytest.approx(96.8, rel=0.02)
    assert -4 < points[tension.argmax()].real < 0 < points[tension.argmax()].imag

    bore = np.flatnonzero(np.isclose(abs(points), 12))
    bore = bore[np.argsort(np.angle(points[bore]))]
    normal = points[bore] / 12
    traction = mean[bore] * normal + deviator[bore] * normal.conj()
    force = (
        20 * 12 * np.trapezoid(np.append(traction, traction[0]), np.unwrap(np.angle([*normal, normal[0]])))
    )
    assert force == pytest.approx(1000, rel=0.01)


def test_the_pictures_start_with_the_gear_and_pair_up_by_title():
    pictures = VIEWS.pictures(tooth_vibration.design({"modes": 1, "teeth": 5, "refinement": 0.5}))
    others = VIEWS.pictures(tooth_vibration.design(EIGHTEEN_TEETH | {"refinement": 0.5}))
    assert [p.title for p in pictures] == [p.title for p in others]
    assert len({p.title for p in pictures}) == len(pictures) == 9
    gear = others[0].lines[0]
    assert others[0].to_scale
    assert (np.hypot(gear.x, gear.y).min(), gear.y.max()) == pytest.approx((23.25, 30))
    for picture in pictures + others:
        assert all(len(line.x) == len(line.y) for line in picture.lines)
        if field := picture.field:
            assert len(field.points) == len(field.values) == field.triangles.max() + 1
