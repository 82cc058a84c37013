import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, root_stress

STEEP = {"teeth": 200, "pressure_angle": 30}
LATE_BUMP = {"fillet": "spline", "weight_strength": 3, "weight_center": 1, "weight_width": 0.3}
THIN_NECK = {"teeth": 19, "mate_teeth": 66, "pressure_angle": 22.4, "profile_shift": -1, "dedendum": 1.54}
THIN_NECK |= {"mate_profile_shift": 0.57, "addendum": 0.89, "tooth_thinning": 8}
THIN_NECK |= {"spline_points": 29, "weight_strength": 2.35, "weight_width": 0.36}
SHALLOW = {"mate_teeth": 50, "dedendum": 0.7, "tooth_thinning": 12, "weight_center": 0.4}
CAUSES = [
    ({"teeth": 5}, "teeth = 5 is out of range"),
    ({"tooth_thinning": -0.1}, "tooth_thinning = -0.1 is out of range"),
    ({"teeth": 10, "profile_shift": 1}, "gear's teeth are pointed.* profile_shift = 1"),
    ({"tooth_thinning": 20}, "gear's teeth are pointed.*tooth_thinning"),
    ({"mate_teeth": 10, "mate_profile_shift": 1}, "mate's teeth are pointed.* mate_profile_shift = 1"),
    ({"teeth": 8, "addendum": 0.5, "profile_shift": -1}, "gear's tip circle lies inside its base circle"),
    ({"mate_teeth": 8, "addendum": 0.5, "mate_profile_shift": -1}, "mate's tip circle lies inside"),
    ({"profile_shift": -0.5, "mate_profile_shift": -0.5}, "no working pressure angle"),
    ({"addendum": 0.5}, r"contact ratio is 0\.85"),
    ({"teeth": 7, "mate_teeth": 40}, "contact ratio is .* undercut"),
    ({"teeth": 40, "mate_teeth": 8}, r"contact ratio is 0\.9128.* the mate's fillet or undercut"),
    ({"teeth": 8, "mate_teeth": 40}, r"contact ratio is 0\.9128"),
    ({"center_distance_tolerance": 30}, "cannot mesh that much closer"),
    ({"teeth": 9, "model_teeth": 9, "profile_shift": 0.3, "mate_teeth": 30}, "model_teeth = 9 must be less"),
    ({"model_depth": 8.4}, r"model_depth = 8\.4 .* 8\.312 or less"),
    ({"tool_radius": 0.474}, r"tool_radius = 0\.474 does not fit.* 0\.4719"),
    ({"fillet": "circle", "fillet_radius": 0.6}, r"fillet_radius = 0\.6 does not fit.* 0\.594"),
    ({**STEEP, "dedendum": 1.4}, r"cutter is pointed.* 1\.3603"),
    ({**STEEP, "dedendum": 1.5, "fillet": "full-round"}, "flanks meet above the root circle"),
    ({"teeth": 200, "dedendum": 0.8, "fillet": "spline"}, "below the root circle"),
    ({**STEEP, "teeth": 400, "addendum": 1.3, "dedendum": 1.8, "fillet": "spline"}, "meet above the start"),
    ({**LATE_BUMP, "spline_start": 0.95, "weight_center": 0.8}, "spline fails"),
    ({**LATE_BUMP, **THIN_NECK}, "crosses the tooth axis"),
    ({**LATE_BUMP, **SHALLOW}, "mesh folds"),
    ({"load": 1e300, "face_width": 1e-300}, "beyond the range of the arithmetic"),
]


@pytest.mark.parametrize(("inputs", "cause"), CAUSES)
def test_an_invalid_spur_gear_names_its_cause(inputs, cause):
    with pytest.raises(InvalidDesign, match=cause):
        root_stress(**inputs)


def test_a_collision_is_computed_and_breaks_the_limit():
    assert root_stress(teeth=60, dedendum=0.9).mate_clearance < -0.1 * 24
    assert "mate_clearance >= 0" in root_stress.limits


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        ({}, {"teeth": 21, "module": 20, "pressure_angle": 22, "profile_shift": 0.1, "addendum": 0.9}),
        ({}, {"dedendum": 1.3, "tooth_thinning": 1, "face_width": 40, "mate_teeth": 30, "load": 900}),
        ({}, {"mate_profile_shift": 0.1, "torque": 5, "plane": "strain", "model_teeth": 5, "model_depth": 2}),
        ({}, {"poisson_ratio": 0.1, "tool_radius": 0.3, "fillet": "circle"}),
        ({"fillet": "circle"}, {"fillet_radius": 0.3}),
        ({"fillet": "spline", "weight_strength": 1}, {"spline_points": 9, "spline_start": 0.5}),
        ({"fillet": "spline", "weight_strength": 1}, {"weight_strength": 2, "weight_center": 0.5}),
        ({"fillet": "spline", "weight_strength": 1}, {"weight_width": 0.5}),
    ],
)
def test_each_input_moves_the_tension(base, changes):
    before = root_stress(**base).tension
    for name, value in changes.items():
        assert not np.isclose(root_stress(**base | {name: value}).tension, before, rtol=1e-6), name
