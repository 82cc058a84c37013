import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks import InvalidDesign, bevel_root_stress
from gearstudy.tasks._bevel_root import solver
from gearstudy.tasks._fem.spacing import Density
from tests.tasks.bevel_root.gears import any_inputs, on_a_finer_mesh, peaks
from tests.tasks.bevel_root.reference import WholeSolid


def test_the_bevel_solver_agrees_with_a_plain_model_of_the_whole_solid():
    inputs = {
        "teeth": 13,
        "mate_teeth": 17,
        "shaft_angle": 70,
        "module": 3,
        "profile_shift": 0.2,
        "face_width": 9,
        "fillet": "full-round",
        "model_depth": 1.5,
        "poisson_ratio": 0.25,
        "load_distribution": "proportional",
    }
    density = Density(flank=3, step=0.2, rim=0.6, across=3, order=2)
    plain = WholeSolid(bevel_root_stress.design(inputs), density, [0, 0.1, 0.35, 0.75, 1])
    found = bevel_root_stress(**inputs)
    assert peaks(found) == approx(peaks(plain), rel=0.01)
    assert found.applied_torque == approx(plain.torque, rel=0.001)


@pytest.mark.parametrize(
    "inputs",
    [
        {"fillet_radius": 0.1, "poisson_ratio": 0.45},
        {"face_width": 1.45, "fillet": "full-round"},
        {
            "teeth": 10,
            "mate_teeth": 30,
            "shaft_angle": 2,
            "face_width": 1700,
            "fillet": "trochoid",
            "model_depth": 1.5,
        },
        {"teeth": 200, "mate_teeth": 18, "face_width": 60, "model_depth": 20, "poisson_ratio": 0},
        {"teeth": 12, "pressure_angle": 16, "fillet": "trochoid", "tool_radius": 0.1, "model_teeth": 5},
    ],
    ids=["small fillet", "narrow face", "long cone", "2200 virtual teeth", "undercut"],
)
def test_a_finer_mesh_changes_little(inputs):
    design = bevel_root_stress.design(inputs)
    fine = on_a_finer_mesh(design, design.geometry()[1])
    found = bevel_root_stress(**inputs)
    assert peaks(found) == approx(peaks(fine), rel=0.005)
    assert found.tension_along_face == approx(fine.tension_along_face, abs=0.02 * fine.tension)


@pytest.mark.parametrize("change", [{"model_teeth": 5}, {"model_depth": 2}, {"model_depth": 3.9}])
def test_the_size_of_the_model_changes_little(change):
    usual, changed = bevel_root_stress(), bevel_root_stress(**change)
    assert peaks(changed) == approx(peaks(usual), rel=0.007)
    assert changed.tension != approx(usual.tension, rel=1e-5)


def test_an_unconverged_solution_is_refused(monkeypatch):
    monkeypatch.setattr(solver, "MOST_STEPS", 4)
    with pytest.raises(InvalidDesign, match="do not converge in 4 steps"):
        bevel_root_stress()


@pytest.mark.filterwarnings("error")
def test_any_design_in_range_is_computed_or_refused():
    random, computed = np.random.default_rng(8), 0
    while computed < 10:
        try:
            found = bevel_root_stress(**any_inputs(random))
        except InvalidDesign as error:
            assert "converge" not in str(error)
            continue
        computed += 1
        assert all(np.isfinite(value).all() for value in vars(found).values())
        # In plane stress, von Mises is at least √3/2 of either principal stress.
        assert found.von_mises > 0.866 * max(found.tension, found.compression) > 0
