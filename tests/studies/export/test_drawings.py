import math
import random
from itertools import pairwise
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

from gearstudy.studies._export import dxf, svg
from gearstudy.studies._export.design import export_design
from gearstudy.tasks import InvalidDesign, involute_fit, root_stress, tooth_vibration
from gearstudy.tasks._declare.views import Drawing, Polyline
from tests.studies.export.readers import SVG, dxf_entities, dxf_pairs, dxf_points, dxf_tolerance, svg_paths


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def crossings(vertices):
    """The number of pairs of segments that cross."""
    starts, steps = vertices, np.roll(vertices, -1, axis=0) - vertices
    middles, lengths = starts + steps / 2, np.hypot(*steps.T)
    # Two segments can cross only if their middles are within the longer one's length.
    near = KDTree(middles).query_ball_point(middles, lengths)
    i, j = np.repeat(np.arange(len(near)), [len(found) for found in near]), np.concatenate(near)
    apart = (abs(i - j) > 1) & (abs(i - j) < len(vertices) - 1)

    def straddles(a, b):
        return cross(steps[a], starts[b] - starts[a]) * cross(steps[a], starts[b] + steps[b] - starts[a]) < 0

    return int((apart & straddles(i, j) & straddles(j, i)).sum())


def sound_outline(task, given, path):
    """The vertices of the exported gear, once they are shown to be one simple closed polyline."""
    export_design(task, given, path)
    (entity,) = [entity for entity in dxf_entities(path) if entity[8][0].lower() == "gear"]
    assert (entity[0], entity[70]) == (["LWPOLYLINE"], ["1"])
    vertices = dxf_points(entity)
    assert not KDTree(vertices).query_pairs(dxf_tolerance(path) / 100), "a vertex is repeated"
    steps = (np.roll(vertices, -1, axis=0) - vertices) @ [1, 1j]
    assert np.degrees(abs(np.angle(steps / np.roll(steps, 1)))).max() < 100, "a spike"
    assert crossings(vertices) == 0
    radius = np.hypot(*vertices.T)
    high = radius > (radius.min() + radius.max()) / 2
    assert (high & ~np.roll(high, 1)).sum() == given["teeth"]
    return vertices


def involute(angle):
    return np.tan(angle) - angle


def check_spur_gear(given, path, task=root_stress):
    vertices, tolerance = sound_outline(task, given, path), dxf_tolerance(path)
    z, m, x = given["teeth"], given["module"], given.get("profile_shift", 0)
    alpha = math.radians(given.get("pressure_angle", 20))
    base, tip, root = m * z / 2 * math.cos(alpha), m * (z / 2 + 1 + x), m * (z / 2 - 1.25 + x)
    assert tolerance <= 1e-3 * m
    radius = np.hypot(*vertices.T)
    assert (radius.min(), radius.max()) == pytest.approx((root, tip), abs=tolerance)

    # Along every chord of every flank and tip, not only at the vertices.
    ahead = np.roll(vertices, -1, axis=0)
    points = np.concatenate([vertices + share * (ahead - vertices) for share in (0, 0.25, 0.5, 0.75)])
    radius = np.hypot(*points.T)
    above_fillet = radius > task(**given).form_radius + tolerance
    points, radius = points[above_fillet], radius[above_fillet]
    from_axis = abs((np.arctan2(*points.T) + math.pi / z) % (2 * math.pi / z) - math.pi / z)
    half_angle = (
        (math.pi / 2 + 2 * x * math.tan(alpha)) / z + involute(alpha) - involute(np.arccos(base / radius))
    )
    # Involutes of one base circle are parallel, r_b Δφ apart.
    off_flank = base * abs(from_axis - half_angle)
    assert np.minimum(off_flank, tip - radius).max() <= tolerance
    assert (off_flank <= tolerance).sum() > 8 * z


def test_the_crossing_count_finds_a_bow_tie():
    assert crossings(np.array([[0.0, 0], [1, 1], [1, 0], [0, 1]])) > 0


@pytest.mark.parametrize(
    "given",
    [
        {
            "teeth": 6,
            "module": 5,
            "profile_shift": 0.2,
            "pressure_angle": 25,
            "mate_teeth": 30,
            "model_depth": 1,
        },
        {"teeth": 10, "module": 0.3, "mate_teeth": 20},
        {"teeth": 17, "module": 2},
        {"teeth": 20, "module": 24, "fillet": "spline"},
        {"teeth": 31, "module": 2, "fillet": "circle", "profile_shift": 0.5},
        {"teeth": 60, "module": 1, "fillet": "full-round", "pressure_angle": 14.5},
        {"teeth": 400, "module": 3},
    ],
    ids=lambda given: f"{given['teeth']} teeth",
)
def test_a_spur_gear_is_one_sound_outline_on_the_true_involute(given, tmp_path):
    check_spur_gear(given, tmp_path / "gear.dxf")


def test_so_is_any_small_gear_undercut_or_not(tmp_path):
    rng, undercut = random.Random(1), []
    while len(undercut) < 6:
        given = {
            "teeth": rng.randint(7, 24),
            "model_depth": 1,
            "module": 10 ** rng.uniform(-1, 1.5),
            "profile_shift": rng.uniform(-0.4, 0.6),
            "pressure_angle": rng.uniform(14, 25),
        }
        try:
            undercut.append(root_stress(**given).undercut)
        except InvalidDesign:
            continue
        check_spur_gear(given, tmp_path / "gear.dxf")
    assert set(undercut) == {True, False}


@pytest.mark.parametrize("profile", tooth_vibration.inputs["profile"].choices)
def test_each_vibration_profile_is_one_sound_outline(profile, tmp_path):
    given = {"profile": profile, "teeth": 24, "root_radius": 21.5, "tip_radius": 26, "bore_radius": 8}
    radius = np.hypot(*sound_outline(tooth_vibration, given, tmp_path / "gear.dxf").T)
    assert (radius.min(), radius.max()) == pytest.approx((21.5, 26), abs=dxf_tolerance(tmp_path / "gear.dxf"))


def test_a_dxf_is_in_mm_passes_an_audit_and_holds_nothing_else(tmp_path):
    note = export_design(root_stress, {"module": 2, "fillet": "circle"}, path := tmp_path / "GEAR.DXF")
    pairs = dxf_pairs(path)
    assert pairs[pairs.index((9, "$INSUNITS")) + 1] == (70, "4")
    assert pairs[pairs.index((9, "$MEASUREMENT")) + 1] == (70, "1")
    assert float(pairs[pairs.index((9, "$EXTMAX")) + 2][1]) == pytest.approx(22)
    assert len(dxf_entities(path)) == 1
    assert f"{dxf_tolerance(path):g} mm" in note
    audit = ezdxf.readfile(path).audit()
    assert not audit.errors + audit.fixes


FITS = [
    {"basis": "naut"},
    {"basis": "naut", "order": 6, "sites": "paper"},
    {"basis": "bspline", "order": 3},
    {"basis": "bspline", "sites": "paper"},
    {"basis": "chebyshev", "control_points": 7},
]
FLANK = {"teeth": 20, "module": 2, "pressure_angle": 20}


def off_involute(points):
    """The distance from the involute that leaves the base circle at (0, r_b) and bends towards +x."""
    base = 20 * math.cos(math.radians(20))
    radius = np.hypot(*points.T)
    assert radius.max() == pytest.approx(22, abs=1e-2)
    return base * abs(np.arctan2(*points.T) - involute(np.arccos(base / radius))).max()


@pytest.mark.parametrize("fit", FITS, ids=str)
def test_a_dxf_spline_is_within_its_stated_tolerance_of_the_involute(fit, tmp_path):
    export_design(involute_fit, FLANK | fit, path := tmp_path / "flank.dxf")
    (entity,) = dxf_entities(path)
    degree, knots, control = int(entity[71][0]), np.array(entity[40], dtype=float), dxf_points(entity)
    assert entity[0] == ["SPLINE"]
    assert len(knots) == len(control) + degree + 1
    deviation = off_involute(BSpline(knots, control, degree)(np.linspace(knots[0], knots[-1], 5001)))
    assert 0.9 * dxf_tolerance(path) < deviation <= dxf_tolerance(path)


@pytest.mark.parametrize("fit", FITS, ids=str)
def test_an_svg_spline_is_too(fit, tmp_path):
    note = export_design(involute_fit, FLANK | fit, path := tmp_path / "flank.svg")
    ((commands, points),) = svg_paths(path)
    assert commands == "MC"
    u, curve = np.linspace(0, 1, 51)[:, None, None], [points[:-1:3], points[1::3], points[2::3], points[3::3]]
    while len(curve) > 1:
        curve = [(1 - u) * a + u * b for a, b in pairwise(curve)]
    stated = float(note.split("within ")[1].split()[0])
    added = float(note.split("adds up to ")[1].split()[0]) if "adds" in note else 0
    assert off_involute(curve[0].reshape(-1, 2)) <= stated + added <= 1.03 * stated


def test_an_svg_holds_the_same_gear_as_the_dxf(tmp_path):
    for suffix in ("svg", "dxf"):
        export_design(root_stress, {"teeth": 21, "module": 2}, tmp_path / f"gear.{suffix}")
    commands, points = svg_paths(tmp_path / "gear.svg")[0]
    assert commands == "MLZ"
    assert (points == dxf_points(dxf_entities(tmp_path / "gear.dxf")[0])).all()


NOTE = 'Zähne </desc><script>&"\n0\nEOF'
TRIANGLE = Drawing([Polyline("a", np.array([[10.0, 20], [110, 20], [10, 70]]), closed=False)], 1e-3, NOTE)


def test_an_svg_is_true_size_with_y_up_and_its_text_escaped(tmp_path):
    svg.write(TRIANGLE, "<b>", path := tmp_path / "t.svg")
    root = ElementTree.parse(path).getroot()
    assert (root.get("width"), root.get("height"), root.get("viewBox")) == ("106mm", "56mm", "7 -73 106 56")
    assert root.find(f"{SVG}g").get("transform") == "scale(1,-1)"
    assert root.find(f"{SVG}title").text == "<b>"
    assert root.find(f"{SVG}desc").text.startswith(NOTE)
    assert svg_paths(path)[0][0] == "ML"


def test_a_note_cannot_break_a_dxf(tmp_path):
    dxf.write(TRIANGLE, "t", path := tmp_path / "t.dxf")
    assert ezdxf.readfile(path).header.custom_vars.get("Note 1").startswith(NOTE.replace("\n", " "))
    assert dxf_entities(path)[0].get(70, ["0"]) == ["0"]
