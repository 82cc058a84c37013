import numpy as np
import pytest
from pytest import approx
from scipy.spatial import KDTree

from gearstudy.tasks import root_stress
from tests.tasks.spur_root.gears import FILLETS, valid_designs

SMALLEST = {"teeth": 6, "mate_teeth": 40, "pressure_angle": 30, "addendum": 0.9, "dedendum": 1.0}
SMALLEST |= {"profile_shift": 0.1, "model_depth": 1.5, "module": 1}
OUTLINES = [SMALLEST, {"teeth": 400, "module": 1}, {"teeth": 11, "mate_teeth": 30, "module": 1}]
OUTLINES += [{"tool_radius": 0.4719, "module": 1}, {"teeth": 17, "module": 1}]


def view(name, **inputs):
    return getattr(root_stress.views, name)(root_stress.design(inputs))


def crossings(points):
    """Pairs of segments of an open polyline that cross."""
    start, chord = points[:-1], np.diff(points)
    sides = [(chord[:, None].conj() * (ends - start[:, None])).imag for ends in (start, points[1:])]
    straddles = sides[0] * sides[1] < 0
    return np.triu(straddles & straddles.T, 2).sum()


def check_outline(inputs):
    drawing, teeth = view("drawing", **inputs), inputs.get("teeth", 20)
    (outline,) = drawing.curves
    points = outline.vertices @ [1, 1j]
    chords, pitch = np.roll(points, -1) - points, len(points) // teeth
    assert outline.closed
    assert abs(chords).min() > 0.05 * drawing.tolerance
    turns = np.angle(np.roll(chords, -1) / chords)
    assert abs(turns).max() < np.radians(150)
    assert turns.sum() == approx(-2 * np.pi)
    assert abs(np.roll(points, -pitch) - points * np.exp(-2j * np.pi / teeth)).max() < 1e-9
    assert crossings(points[: 2 * pitch + 1]) == 0

    pair, fillet = root_stress.design(inputs).geometry()
    gear, radius = pair.gear, np.linspace(fillet.form_radius, pair.gear.tip_radius, 300)
    flank = 1j * radius * np.exp(-1j * gear.half_angle(radius))
    tip = 1j * gear.tip_radius * np.exp(-1j * np.linspace(0, gear.tip_half_angle, 30))
    offset = np.concatenate([tip, flank, fillet.stations.point])[:, None] - points[:pitch]
    gaps = abs(offset - np.clip((offset / chords[:pitch]).real, 0, 1) * chords[:pitch]).min(axis=1)
    assert gaps.max() <= drawing.tolerance


@pytest.mark.parametrize("inputs", OUTLINES)
def test_the_drawing_is_one_sound_polyline_within_its_tolerance(inputs):
    check_outline(inputs)


@pytest.mark.parametrize("fillet", FILLETS)
def test_the_drawing_of_a_random_gear_is_one_sound_polyline(fillet):
    for inputs in valid_designs(fillet, 10, seed=9):
        check_outline(inputs)


def test_the_drawing_is_in_mm_and_shows_the_thinning():
    vertices = view("drawing", module=2, tooth_thinning=0.25).curves[0].vertices
    radius, angle = np.hypot(*vertices.T), np.arctan2(*vertices.T)
    assert (radius.min(), radius.max()) == approx((17.5, 22))
    flank = np.flatnonzero((angle > 0) & (angle < np.pi / 20) & (abs(radius - 20) < 1))[::-1]
    assert 40 * np.interp(20, radius[flank], angle[flank]) == approx(np.pi - 0.25, abs=5e-4)


def test_the_pictures_show_the_outputs():
    pictures, found = view("pictures"), root_stress()
    assert pictures[0].to_scale
    assert np.hypot(pictures[0].lines[0].x, pictures[0].lines[0].y).max() == approx(264)
    assert [picture.band for picture in pictures if picture.band] == [
        "tension_distribution",
        "compression_distribution",
    ]
    for picture in pictures:
        assert all("(" in label for label in (picture.x_label, picture.y_label))
        assert all(np.isfinite([line.x, line.y]).all() for line in picture.lines)
        if picture.band:
            assert picture.lines[0].y == approx(getattr(found, picture.band))
    field = pictures[-1].field
    assert field.values.max() == approx(found.compression, rel=0.02)
    assert np.unique(field.triangles).tolist() == list(range(len(field.points)))


def test_the_solved_mesh_obeys_hookes_law_and_holds_the_peaks():
    mesh = view("solved_mesh", youngs_modulus=70_000)
    found, data = root_stress(), mesh.point_data
    peak = found.tension_distribution.argmax()
    nearest = KDTree(mesh.points).query([found.fillet_x[peak], found.fillet_y[peak], 0])[1]
    assert data["von_mises"][nearest] == approx(found.tension, rel=0.01)
    # The outer edge of the cell there stretches by σ/E.
    ends = mesh.cells[(mesh.cells[:, [2, 3, 6]] == nearest).any(axis=1)][0, [2, 3]]
    chord, stretch = np.diff(mesh.points[ends], axis=0)[0], np.diff(data["displacement"][ends], axis=0)[0]
    assert stretch @ chord / (chord @ chord) == approx(found.tension / 70_000, rel=0.01)


def test_the_plane_model_is_loaded_held_and_whole():
    model = view("plane_model", torque=300, model_teeth=5)
    assert np.unique(model.cells).tolist() == list(range(len(model.points)))
    corners = (model.points @ [1, 1j])[model.cells[:, :4]]
    assert ((corners[:, 2] - corners[:, 0]).conj() * (corners[:, 3] - corners[:, 1])).imag.min() > 0
    assert KDTree(model.points).query(model.points, k=2)[0][:, 1].min() > 1e-6
    (x, y), (fx, fy) = model.points[model.loaded].T, model.forces.T
    assert (x * fy - y * fx).sum() == approx(300_000)
    radius, angle = np.hypot(*model.points.T), np.arctan2(*model.points.T)
    held = np.isclose(radius, 210 - 72) | np.isclose(abs(angle), 5 * np.pi / 20)
    assert np.flatnonzero(held).tolist() == model.fixed.tolist()
    for name, side in (("TENSION_SPACE", 1), ("COMPRESSION_SPACE", -1)):
        ends = model.node_sets[name][[0, -1]]
        assert radius[ends] == approx(225.841, rel=1e-5)
        assert angle[ends].mean() == approx(side * np.pi / 20)
