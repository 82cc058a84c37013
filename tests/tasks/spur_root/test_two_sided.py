"""Teeth whose two sides differ: in pressure angle, or in the cutter's corners."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearstudy.studies import InputError, run
from gearstudy.tasks import InvalidDesign, root_optimize, root_stress
from gearstudy.tasks._spur_root.evaluate import evaluate
from tests.tasks.notes import notes_on
from tests.tasks.spur_root.gears import two_sided_inputs, valid_designs

FILLETS = ("trochoid", "circle", "full-round")
PEAKS = ("tension", "compression", "reverse_tension", "reverse_compression")
UNEVEN = {"pressure_angle": 28, "coast_pressure_angle": 18, "tool_radius": 0.45, "coast_tool_radius": 0.15}
UNEVEN |= {"profile_shift": 0.3, "mate_teeth": 41, "tooth_thinning": 1}
# The drive and coast angles and reverse_share, with the best known tension of `hobbable` and of `free`.
BEST_KNOWN = {
    (20, 20, 0): (1.780, 1.737),
    (20, 28, 0): (1.699, 1.646),
    (30, 20, 0): (1.773, 1.729),
    (18, 28, 0.8): (1.727, 1.687),
}


def peaks(found):
    return [getattr(found, name) for name in PEAKS]


@cache
def optimized(drive, coast, share, method):
    sides = {"pressure_angle": drive, "coast_pressure_angle": coast, "reverse_share": share}
    return root_optimize(**sides, torque=225.526, method=method)


@pytest.mark.parametrize(
    ("inputs", "stresses", "form_radius", "clearance"),
    [
        ({"coast_pressure_angle": 30}, (2.145, 2.477, 2.230), 225.691, 0.083),
        (
            {"pressure_angle": 35, "coast_pressure_angle": 20, "fillet": "full-round"},
            (2.076, 3.375, 2.017),
            215.221,
            0.107,
        ),
        (UNEVEN, (1.902, 3.277, 2.222), 225.230, 0.091),
    ],
)
def test_two_sided_teeth_have_their_known_values(inputs, stresses, form_radius, clearance):
    found = root_stress(**inputs)
    assert peaks(found)[:3] == approx(stresses, rel=0.005)
    assert found.form_radius == approx(form_radius, rel=1e-4)
    assert found.mate_clearance == approx(clearance, abs=0.005)
    assert found.iso_stress is found.mate_iso_stress is found.form_factor is None


def test_a_two_sided_pair_has_its_known_sizes():
    found = root_stress(coast_pressure_angle=30)
    assert (found.applied_tool_radius, found.applied_coast_tool_radius) == approx((0.3085, 0.3085), abs=1e-4)
    assert (found.coast_contact_ratio, found.tip_thickness) == approx((1.3102, 11.908), rel=1e-4)
    assert root_stress(**UNEVEN).center_distance == approx(739.012, rel=1e-6)


@pytest.mark.parametrize("fillet", FILLETS)
def test_equal_sides_give_the_symmetric_tooth(fillet):
    gear = {"fillet": fillet, "teeth": 13, "mate_teeth": 50, "profile_shift": 0.2}
    symmetric, two_sided = root_stress(**gear), root_stress(**gear, coast_pressure_angle=20)
    for name in (*PEAKS, "mate_clearance", "mate_root_clearance", "coast_form_radius", "center_distance"):
        assert getattr(two_sided, name) == approx(getattr(symmetric, name), rel=1e-6, abs=1e-6), name
    assert two_sided.fillet_x[:51] == approx(symmetric.fillet_x[::2])
    assert two_sided.tension_distribution[:51] == approx(symmetric.tension_distribution[::2])
    assert two_sided.compression_distribution[:49:-1] == approx(symmetric.compression_distribution[::2])


def test_swapping_the_sides_at_one_torque_swaps_forward_and_reverse():
    swap = {"pressure_angle": 18, "coast_pressure_angle": 28, "tool_radius": 0.15, "coast_tool_radius": 0.45}
    one, other = root_stress(**UNEVEN, torque=200), root_stress(**UNEVEN | swap, torque=200)
    assert peaks(one) == approx(peaks(other)[2:] + peaks(other)[:2])
    assert (one.contact_ratio, one.form_radius) == approx(
        (other.coast_contact_ratio, other.coast_form_radius)
    )
    assert one.mate_clearance == approx(other.mate_clearance)


@pytest.mark.parametrize("fillet", ["trochoid", "full-round"])
def test_fast_agrees_with_reference_on_a_random_two_sided_tooth(fillet):
    inputs = valid_designs(fillet, 1, 4, two_sided_inputs)[0] | {"model_teeth": 3}
    fast, fine = root_stress(**inputs), root_stress(**inputs, solver="reference")
    assert peaks(fast) == approx(peaks(fine), rel=0.005)
    assert fast.compression_distribution == approx(fine.compression_distribution, abs=0.06 * fine.compression)


@pytest.mark.parametrize("fillet", FILLETS)
def test_the_kernel_draws_two_sided_teeth_as_python_does(fillet):
    for inputs in valid_designs(fillet, 15, 5, two_sided_inputs):
        design = root_stress.design(inputs)
        expected = evaluate(design, *design.geometry())
        for name, value in vars(root_stress(**inputs)).items():
            if value is not None and not name.endswith(("_distribution", "_curvature")):
                assert value == approx(getattr(expected, name), rel=1e-3, abs=1e-5), (name, inputs)


@pytest.mark.parametrize("method", ["hobbable", "free"])
@pytest.mark.parametrize("sides", [(20, 28, 0), (18, 28, 0.8)])
def test_the_two_sided_searches_reach_the_best_known_tension(sides, method):
    found = optimized(*sides, method)
    assert found.tension == approx(BEST_KNOWN[sides][method == "free"], rel=0.02)
    assert sides[2] * found.reverse_tension < 1.005 * found.tension
    assert found.mate_clearance >= 0


def test_the_whole_cutter_tip_touches_every_point_of_the_space_and_cuts_none():
    found, m, radius = optimized(20, 28, 0, "hobbable"), 24, 10
    tip = (found.cutter_x + 1j * found.cutter_y) / m
    assert len(tip) == 101
    ends = tip[[0, -1]]
    assert abs(ends.real) == approx(np.pi / 4 - ends.imag * np.tan(np.radians([20, 28])))
    # The tooth is convex, so it is where a point lies behind every chord. At no turn it stands on mid-space.
    chords = np.diff(tip)
    normals = np.concatenate(
        [[np.exp(1j * np.radians(20))], -1j * chords / abs(chords), [-np.exp(-1j * np.radians(28))]]
    )
    offsets = (np.append(tip[0], tip) * normals.conj()).real
    turn = np.linspace(-0.7, 0.7, 2801)
    for x, y in zip(found.fillet_x[::4] / m, found.fillet_y[::4] / m, strict=True):
        angle = np.arctan2(x, y) - np.pi / 20 + turn
        point = (
            radius * turn - np.hypot(x, y) * np.sin(angle) + 1j * (radius - np.hypot(x, y) * np.cos(angle))
        )
        assert abs((offsets - (point[:, None] * normals.conj()).real).min(axis=1).max()) < 3e-4


@pytest.mark.parametrize(
    ("task", "given", "cause"),
    [
        (root_stress, {"pressure_angle": 35}, "unless coast_pressure_angle is given"),
        (root_stress, {"pressure_angle": 45, "coast_pressure_angle": 40}, "pointed"),
        (root_stress, {"pressure_angle": 34, "coast_pressure_angle": 33}, "cutter is pointed"),
        (root_stress, {"coast_tool_radius": 0.95}, "leaves no room"),
        (root_stress, {"tool_radius": 0.6, "coast_tool_radius": 0.5}, "largest that does is 0.4438"),
        (root_stress, {"coast_pressure_angle": 36, "addendum": 0.7}, "flanks at 36 degrees"),
        (root_stress, {"coast_pressure_angle": 25, "fillet": "spline"}, "this is two-sided"),
        (root_optimize, {"coast_pressure_angle": 25, "method": "reweight"}, "this is two-sided"),
    ],
)
def test_an_invalid_two_sided_tooth_names_its_cause(task, given, cause):
    with pytest.raises(InvalidDesign, match=cause):
        task(**given)


def test_a_study_of_symmetric_teeth_that_are_too_steep_does_not_start(tmp_path):
    study = {"task": "root-stress", "vary": {"pressure_angle": [20, 35]}}
    with pytest.raises(InputError, match="coast_pressure_angle"):
        run(study, tmp_path / "out", workers=0, report=False, progress=False)


def test_notes_give_the_price_in_reverse_and_say_that_the_mate_is_not_rated():
    notes = notes_on(root_stress, **UNEVEN)
    assert "17% more than forward" in notes and "mate's root is not rated" in notes
    assert "coast flanks' contact ratio" in notes_on(root_stress, coast_pressure_angle=33, addendum=0.9)
    assert "reverse" not in notes_on(root_stress)


@pytest.mark.parametrize(
    "inputs", [UNEVEN, {"mesh": "internal", "teeth": 80, "mate_teeth": 30}], ids=["two-sided", "ring"]
)
def test_the_drawing_and_the_solved_mesh_hold_the_fillet_of_the_outputs(inputs):
    design, found = root_stress.design(inputs | {"model_depth": 1}), root_stress(**inputs, model_depth=1)
    fillet = found.fillet_x + 1j * found.fillet_y
    outline = root_stress.views.drawing(design).curves[0].vertices @ [1, 1j]
    offset, chord = fillet[:, None] - outline, np.roll(outline, -1) - outline
    assert abs(offset - chord * (offset / chord).real.clip(0, 1)).min(axis=1).max() < 1e-4 * 24

    mesh = root_stress.views.solved_mesh(design)
    points = mesh.points[:, :2] @ [1, 1j]
    corners = points[mesh.cells[:, :4]]
    assert ((corners[:, 2] - corners[:, 0]).conj() * (corners[:, 3] - corners[:, 1])).imag.min() > 0
    # On a free surface the stress runs along the outline.
    peak = int(found.tension_distribution.argmax())
    tangent = (fillet[peak + 1] - fillet[peak - 1]) / abs(fillet[peak + 1] - fillet[peak - 1])
    xx, yy, _, xy, *_ = mesh.point_data["stress"][abs(points - fillet[peak]).argmin()]
    along = xx * tangent.real**2 + yy * tangent.imag**2 + 2 * xy * tangent.real * tangent.imag
    assert along == approx(found.tension, rel=0.01)
