import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import InvalidDesign, root_stress
from gearstudy.tasks._fem.fast import fast_stress
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.reference import solve
from gearstudy.tasks._fem.strips import FINE, SAFE
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import trochoid
from gearstudy.tasks._spur_root.evaluate import evaluate, evaluate_inputs
from tests.tasks.spur_root.gears import FILLETS, any_inputs, valid_designs


def test_the_reference_solver_gives_the_known_peaks():
    found = root_stress(solver="reference")
    assert (found.tension, found.compression) == approx((2.318, 2.747), rel=0.001)


def assert_the_solvers_agree(inputs):
    fast, reference = root_stress(**inputs), root_stress(**inputs, solver="reference")
    assert (fast.tension, fast.compression) == approx((reference.tension, reference.compression), rel=0.005)
    assert fast.tension_distribution == approx(reference.tension_distribution, abs=0.06 * fast.tension)
    assert fast.compression_distribution == approx(
        reference.compression_distribution, abs=0.06 * fast.compression
    )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("fillet", FILLETS)
def test_fast_agrees_with_reference_on_random_gears(fillet, seed):
    assert_the_solvers_agree(valid_designs(fillet, 1, seed)[0] | {"model_teeth": 3})


@pytest.mark.parametrize("dedendum", [1.15, 1.25, 1.35])
def test_fast_agrees_with_reference_where_the_space_ends_in_a_notch(dedendum):
    gear = {"teeth": 400, "pressure_angle": 29, "dedendum": dedendum, "model_depth": 2.5}
    assert_the_solvers_agree(gear | {"fillet": "full-round"})


def test_fast_agrees_with_reference_on_a_wavy_spline_in_a_shallow_space():
    gear = {"teeth": 157, "mate_teeth": 499, "module": 1, "pressure_angle": 19.72, "tooth_thinning": 0.325}
    gear |= {"profile_shift": -1, "mate_profile_shift": 1.2, "addendum": 0.694, "dedendum": 0.6}
    model = {"plane": "strain", "poisson_ratio": 0, "model_teeth": 7, "model_depth": 8.68}
    bump = {"spline_points": 41, "weight_strength": 0.527, "weight_center": 0.328, "weight_width": 0.859}
    assert_the_solvers_agree(gear | model | bump | {"fillet": "spline"})


def test_fast_agrees_with_reference_on_random_wavy_splines():
    designs = valid_designs("spline", 60, seed=11)
    wavy = [inputs for inputs in designs if root_stress.design(inputs).geometry()[1].is_wavy]
    assert len(wavy) >= 3
    for inputs in wavy[:3]:
        assert_the_solvers_agree(inputs | {"model_teeth": 3})


@pytest.mark.parametrize("fillet", FILLETS)
def test_fast_has_converged_all_over_the_ranges(fillet):
    for inputs in valid_designs(fillet, 40, seed=7):
        design = root_stress.design(inputs)
        pair, shape = design.geometry()
        usual, fine = (fast_stress(shape, pair.contact(shape), design.model(), mesh) for mesh in (SAFE, FINE))
        tolerance = 0.005 if shape.greatest_curvature <= 10 else 0.01
        assert usual.peak_tension == approx(fine.peak_tension, rel=tolerance), inputs
        assert usual.peak_compression == approx(fine.peak_compression, rel=tolerance), inputs


@pytest.mark.parametrize("model", [Model(3), Model(5, 1.5, "strain", 0.45), Model(9, 2.0)])
def test_the_joined_pitches_match_the_whole_model_of_a_virtual_gear(model):
    pair = Pair(teeth=10.7, mate_teeth=25.9, pressure_angle=np.radians(24), thinning=0.05)
    fillet = trochoid(pair.gear)
    problem = fillet, pair.contact(fillet), model
    joined, whole = fast_stress(*problem, FINE), solve(*problem).surface_stress()
    assert joined.peak_tension == approx(whole.peak_tension, rel=0.001)
    assert joined.peak_compression == approx(whole.peak_compression, rel=0.001)


def outcome(compute, *arguments):
    try:
        return compute(*arguments)
    except InvalidDesign as error:
        return str(error)


@pytest.mark.parametrize("fillet", FILLETS)
def test_the_kernels_geometry_equals_pythons_all_over_the_ranges(fillet):
    random, valid = np.random.default_rng(5), 0
    for number in range(200):
        inputs = any_inputs(random, fillet) | {"center_distance_tolerance": 0.03 * (number % 2)}
        design = root_stress.design(inputs)
        found = outcome(evaluate_inputs, design)
        expected = outcome(lambda design: evaluate(design, *design.geometry()), design)
        if isinstance(expected, str):
            assert isinstance(found, str), inputs
            continue
        valid += 1
        for name in root_stress.outputs:
            value = getattr(expected, name)
            if name.removeprefix("reverse_").startswith(("tension", "compression")):
                value = approx(value, abs=1e-4 * expected.compression)
            elif isinstance(value, float | np.ndarray):
                value = approx(value, rel=1e-6, abs=1e-5)
            assert getattr(found, name) == value, (name, inputs)
    assert valid > 20


def test_stress_scales_with_force_over_face_width_and_module():
    found = root_stress(module=3, face_width=20, torque=60, youngs_modulus=3000)
    force = 60_000 / (30 * np.cos(np.radians(20)))
    assert found.applied_load == approx(force)
    assert found.tension == approx(2.318 * (force / 1000) * (50 / 20) * (24 / 3), rel=0.005)


def test_the_distributions_reach_their_peaks():
    found = root_stress()
    assert found.tension_distribution.max() == approx(found.tension, rel=0.003)
    assert found.compression_distribution.max() == approx(found.compression, rel=0.003)
