import dataclasses
import math

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, tooth_vibration
from tests.tasks.tooth_vibration.cases import EIGHTEEN_TEETH, random_design

pytestmark = pytest.mark.filterwarnings("error")

GEARS = [
    {},
    {"profile": "arcs"},
    {"profile": "s"},
    {"profile": "involute"},
    EIGHTEEN_TEETH,
    EIGHTEEN_TEETH | {"profile": "involute"},
]
# An independent whole-gear model, converged: each output's relative tolerance, then its value for each gear.
CONVERGED = {
    "first_frequency": (0.001, 653970, 633510, 693340, 610210, 29261, 28396),
    "mean_frequency": (0.001, 1303300, 1261800, 1358600, 1224100, 51623, 49005),
    "tip_compliance": (0.002, 7.312e-5, 7.302e-5, 8.318e-5, 7.189e-5, 5.882e-6, 5.657e-6),
    "root_stress": (0.01, 182.8, 191.1, 175.9, 190.3, 81.7, 96.8),
    "peak_amplitude": (0.002, 5.537e-3, 5.685e-3, 6.063e-3, 5.694e-3, 6.324e-2, 6.541e-2),
    "peak_frequency": (0.001, 827300, 795000, 876200, 765900, 62770, 58830),
    "peak_displacement": (0.002, 1.0223e-3, 1.0362e-3, 1.1533e-3, 1.0260e-3, 6.609e-3, 6.533e-3),
    "settling_time": (0.002, 3.238e-5, 3.358e-5, 2.997e-5, 3.504e-5, 5.243e-4, 5.583e-4),
    "mass": (1e-4, 1.3707e-5, 1.3985e-5, 1.2880e-5, 1.4471e-5, 0.28057, 0.28747),
}
TRANSMISSION_ERROR = (4.5608, 4.7447, 5.6200, 2.2585, 0.0331, 0)
BACKLASH = (5.4854, 2.2545, 11.4345, -0.0577, 1.9109, 0.0931)


@pytest.fixture(scope="module")
def default():
    return tooth_vibration()


@pytest.mark.parametrize("gear", range(len(GEARS)))
def test_outputs_match_the_converged_reference(gear):
    result = tooth_vibration(**GEARS[gear])
    for name, (tolerance, *values) in CONVERGED.items():
        assert getattr(result, name) == pytest.approx(values[gear], rel=tolerance), name
    assert result.transmission_error == pytest.approx(TRANSMISSION_ERROR[gear], abs=1e-4)
    assert result.backlash == pytest.approx(BACKLASH[gear], abs=1e-4)


def test_degenerate_modes_are_listed_twice(default):
    expected = [654.0, 829.2, 829.2, 1014.1, 1014.1, 1053.2, 1902.0, 1902.0, 1917.7, 1917.7]
    np.testing.assert_allclose(default.frequencies / 1e3, expected, rtol=1e-3)
    assert default.frequencies[1] == default.frequencies[2]


def test_the_arrays_have_their_lengths_and_ends(default):
    r = default
    assert (len(r.response_amplitude), len(r.transient_displacement), len(r.mesh_lead)) == (1001, 1201, 120)
    assert r.response_amplitude[0] == pytest.approx(10 * r.tip_compliance, rel=1e-12)
    np.testing.assert_allclose(r.transient_time[[0, 200, -1]] * r.first_frequency, [0, 1, 6])
    tooth = r.outline_x + 1j * r.outline_y
    np.testing.assert_allclose(tooth[[0, 100, 200]], [-0.29485 + 0.5106952j, 1.001j, 0.29485 + 0.5106952j])
    assert np.ptp(abs(np.diff(tooth))) < 1e-3 * abs(np.diff(tooth)).mean()
    assert r.center_distance == pytest.approx(0.5897 + 1.001 + 0.12 * 0.4113)


def test_every_call_gives_the_same_bits(default):
    tooth_vibration(profile="s")
    for name, value in dataclasses.asdict(tooth_vibration()).items():
        assert np.array_equal(value, getattr(default, name)), name


def test_outputs_scale_as_their_dimensions_say(default):
    radii = {"root_radius": 589.7, "tip_radius": 1001, "bore_radius": 300}
    r = tooth_vibration(**radii, face_width=5, youngs_modulus=4 * 193_000, density=9 * 8000, load=70)
    assert r.first_frequency == pytest.approx(default.first_frequency / 1000 * 2 / 3, rel=1e-6)
    assert r.root_stress == pytest.approx(default.root_stress * 7 / 5000, rel=1e-6)
    assert r.peak_displacement == pytest.approx(default.peak_displacement * 7 / 20, rel=1e-6)
    assert r.mass == pytest.approx(default.mass * 45e6, rel=1e-9)


def test_a_very_long_pulse_gives_the_static_displacement():
    r = tooth_vibration(pulse_duration=0.05)
    assert r.peak_displacement == pytest.approx(10 * r.tip_compliance, rel=1e-4)
    assert r.settling_time == pytest.approx(0.05)


@pytest.mark.parametrize(
    "given",
    [
        {"teeth": 4, "root_radius": 0.4, "modes": 60, "profile": "s"},
        {"teeth": 11, "root_radius": 0.7, "bore_radius": 0.6999, "profile": "involute", "fillet_share": 0.9},
        {"teeth": 9, "root_radius": 0.72, "bore_radius": 0.004, "profile": "arcs", "tip_rounding": 0.5},
        {"teeth": 14, "root_radius": 0.75, "bore_radius": 0.6, "root_blend": 0.05, "lower_joint_blend": 0.05},
    ],
    ids=["many modes", "thin rim", "tiny bore", "tight blends"],
)
def test_the_default_mesh_is_close_to_a_finer_one(given):
    coarse, fine = tooth_vibration(**given), tooth_vibration(**given, refinement=2)
    assert coarse.first_frequency != fine.first_frequency
    np.testing.assert_allclose(coarse.frequencies, fine.frequencies, rtol=0.002)
    for name, tolerance in {
        "tip_compliance": 0.005,
        "root_stress": 0.015,
        "peak_displacement": 0.005,
    }.items():
        assert getattr(coarse, name) == pytest.approx(getattr(fine, name), rel=tolerance), name


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"bore_radius": 0.6}, "must rise in that order"),
        ({"root_radius": 1.001}, "must rise in that order"),
        ({"bore_radius": 1e-9}, "bore is too small"),
        ({"bore_radius": 1e-5}, "bore is too small"),
        ({"bore_radius": 0.5897 - 1e-9}, "rim is too small"),
        (
            {"profile": "involute", "fillet_share": 0.2, "bore_radius": 0.589698},
            "rim below the teeth is too thin",
        ),
        ({"joint_angle": 45}, "end tangents"),
        ({"profile": "s", "teeth": 4, "root_radius": 0.95, "tip_rounding": 0.3}, "No S curve"),
        (
            {"profile": "involute", "teeth": 60, "root_radius": 0.93, "pressure_angle": 35},
            "no space at the root",
        ),
        ({"profile": "arcs", "teeth": 40}, "cross each other"),
        ({"profile": "involute", "teeth": 30}, "come to a point"),
        ({"profile": "involute", "root_radius": 0.9, "clearance": 0.01}, "reaches the tip circle"),
        ({"teeth": 4, "root_radius": 0.8, "clearance": 0.5}, "lose contact"),
        ({"load": 1e300, "face_width": 1e-300}, "beyond the range of numbers"),
        ({"pulse_duration": 1e305}, "beyond the range of numbers"),
        ({"density": 1e-320}, "beyond the range of numbers"),
    ],
)
def test_an_invalid_design_names_its_cause(given, cause):
    with pytest.raises(InvalidDesign, match=cause):
        tooth_vibration(**given)


def test_every_design_in_range_is_sound_or_invalid():
    rng, computed = np.random.default_rng(3), 0
    for _ in range(24):
        given = random_design(rng) | {"refinement": 0.5}
        try:
            r = tooth_vibration(**given)
        except InvalidDesign:
            continue
        computed += 1
        assert all(np.isfinite(value).all() for value in vars(r).values())
        assert len(r.frequencies) == given["modes"]
        assert (np.diff(r.frequencies, prepend=0) >= 0).all()
        assert min(r.root_stress, r.tip_compliance, r.settling_time) > 0
        disc = (
            math.pi
            * 8e-6
            * (np.array([given["root_radius"], given["tip_radius"]]) ** 2 - given["bore_radius"] ** 2)
        )
        assert disc[0] < r.mass < disc[1]
    assert computed >= 10
