"""Check values from a separate solid model of 266 000 unknowns, from the paper, and from closed forms."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import InvalidDesign, bevel_root_stress, root_stress
from tests.tasks.bevel_root.gears import KHK

LONG_CONE = {
    "teeth": 20,
    "mate_teeth": 20,
    "shaft_angle": 2,
    "module": 4,
    "pressure_angle": 20,
    "dedendum": 1.25,
    "fillet": "trochoid",
}
solved = cache(bevel_root_stress)


@pytest.mark.parametrize(
    ("inputs", "solid", "position", "virtual", "torque"),
    [
        ({}, (51.16, 60.35, 56.48), 0.085, (40.50, 50.30), 18.14),
        ({"load_distribution": "proportional"}, (45.34, 51.60, 46.56), 0.15, (40.50, 50.30), 18.71),
        ({"fillet": "full-round"}, (40.51, 47.93, 45.28), 0.09, (31.84, 39.82), 18.14),
        ({"fillet": "trochoid"}, (39.63, 46.83, 44.35), 0.08, (30.78, 38.57), 18.14),
        ({"fillet": "spline"}, (41.24, 48.47, 45.82), 0.08, (31.99, 39.85), 18.14),
        (KHK | {"fillet": "trochoid"}, (54.57, 62.64, 58.29), 0.09, (46.19, 53.23), 23.57),
    ],
)
def test_bevel_root_stresses_match_the_check_values(inputs, solid, position, virtual, torque):
    found = solved(**inputs)
    assert (found.tension, found.compression, found.von_mises) == approx(solid, rel=0.01)
    assert found.tension_position == approx(position, abs=0.03)
    assert (found.virtual_tension, found.virtual_compression) == approx(virtual, rel=0.005)
    assert found.applied_torque == approx(torque, rel=0.001)


def test_the_papers_pinion_has_its_published_cones():
    found = solved()
    assert (found.pitch_angle, found.face_angle, found.root_angle) == approx(
        (32.735, 39.588, 24.530), rel=1e-4
    )
    assert (found.cone_distance, found.virtual_teeth) == approx((47.981, 10.699), rel=1e-4)
    assert found.mate_virtual_teeth == approx(14 * math.hypot(9, 14) / 9)
    assert (found.contact_ratio, found.face_ratio) == approx((1.3947, 22.5 / 47.981), rel=1e-4)


@pytest.mark.parametrize(
    ("teeth", "expected"),
    [
        ((20, 40), (26.56505, 67.08204, 29.12569, 23.36545, 65.3666)),
        ((40, 20), (63.43495, 67.08204, 65.99559, 60.23535, 122.6833)),
    ],
)
def test_the_cones_of_khks_worked_example(teeth, expected):
    found = solved(**KHK | {"fillet": "trochoid", "teeth": teeth[0], "mate_teeth": teeth[1]})
    names = "pitch_angle", "cone_distance", "face_angle", "root_angle", "tip_diameter"
    assert [getattr(found, name) for name in names] == approx(expected, rel=1e-6)


def test_the_arrays_pass_through_the_peaks():
    found = solved()
    assert found.tension_along_face[[50, 100]] == approx([42.0, 23.6], rel=0.03)
    for name in ("tension", "compression"):
        across, along = (getattr(found, f"{name}_{array}") for array in ("distribution", "along_face"))
        assert len(across) == len(along) == len(found.fillet_x) == len(found.fillet_y) == 101
        assert (across.max(), along.max()) == approx([getattr(found, name)] * 2, rel=0.003)
        assert along.argmax() / 100 == approx(getattr(found, f"{name}_position"), abs=0.01)


@pytest.mark.parametrize(("face_width", "ratio"), [(2, 1.023), (1, 1.011)])
def test_a_narrow_face_on_a_long_cone_tends_to_plane_stress(face_width, ratio):
    found = solved(**LONG_CONE, face_width=face_width)
    assert found.tension / found.virtual_tension == approx(ratio, abs=0.01)


def test_a_long_cone_without_contraction_is_a_spur_gear():
    found = solved(**LONG_CONE, face_width=40, poisson_ratio=0, load_distribution="proportional")
    spur = root_stress(teeth=20, module=4 * (1 - found.face_ratio / 2), face_width=40, poisson_ratio=0)
    assert (found.tension, found.compression) == approx((spur.tension, spur.compression), rel=0.01)
    for name in ("tension_distribution", "compression_distribution"):
        # The spur task has no sample at the form point itself.
        assert getattr(found, name)[1:] == approx(getattr(spur, name)[1:], abs=0.03 * spur.tension)
    assert found.fillet_x == approx(root_stress(teeth=20, module=4).fillet_x, rel=1e-3)


def test_the_middle_of_a_very_wide_face_is_in_plane_strain():
    found = solved(**LONG_CONE, face_width=1200, load_distribution="proportional")
    spur = root_stress(teeth=20, module=4 * (1 - found.face_ratio / 2), face_width=1200, plane="strain")
    assert found.tension_along_face[10:91] == approx(spur.tension, rel=0.005)


def test_torque_replaces_the_load_and_stress_scales_with_size():
    base = solved()
    found = bevel_root_stress(torque=6 * base.applied_torque, module=2 * 5.7658, face_width=45)
    assert (found.applied_load, found.applied_torque) == approx((3000, 6 * base.applied_torque))
    assert (found.tension, found.virtual_tension) == approx(
        (0.75 * base.tension, 0.75 * base.virtual_tension)
    )
    assert found.mate_clearance == approx(2 * base.mate_clearance)


def test_undercut_and_a_collision_are_computed():
    # A rack undercuts fewer than 2 (1.2 - 0.38 (1 - sin α))/sin² α virtual teeth: 11.8 at 24°, 10.3 at 26°.
    assert [solved(fillet="trochoid", **more).undercut for more in ({}, {"pressure_angle": 26})] == [
        True,
        False,
    ]
    assert solved(teeth=30, mate_teeth=30, dedendum=0.9).mate_clearance < -0.09 * 5.7658
    assert "mate_clearance >= 0" in bevel_root_stress.limits


def test_the_same_inputs_give_the_same_bits():
    again = vars(bevel_root_stress())
    assert all(np.array_equal(value, again[name]) for name, value in vars(solved()).items())


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"face_width": 29}, r"face_width = 29 .* to 28\.78"),
        ({"face_width": 1.4}, r"from 1\.441"),
        ({"teeth": 200, "mate_teeth": 6}, "gear's pitch angle is 88.28"),
        ({"shaft_angle": 150}, "mate's pitch angle"),
        ({"model_teeth": 9}, "model_teeth = 9"),
        ({"model_depth": 4.5}, "model_depth = 4.5"),
        ({"fillet_radius": 0.9}, "fillet_radius = 0.9 does not fit"),
        ({"profile_shift": 0.9}, "gear's teeth are pointed"),
        (
            {"teeth": 14, "mate_teeth": 9, "profile_shift": -0.9},
            r"mate's teeth are pointed.*minus profile_shift",
        ),
        ({"addendum": 0.6}, "contact ratio is .* below 1"),
        ({"load": 1e300}, "beyond the range"),
    ],
)
def test_an_impossible_design_names_its_cause(inputs, cause):
    with pytest.raises(InvalidDesign, match=cause):
        bevel_root_stress(**inputs)
