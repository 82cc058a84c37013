"""The kernel's solver on outlines that Python hands it."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel.structs import LEFT, RIGHT, Mesh
from gearstudy.tasks._fem.outline import half_tooth, trochoid_shape
from gearstudy.tasks._fem.strips import FINE, SAFE, FlankLoad, condense_pitch, solve_tooth
from gearstudy.tasks._geometry.gear import Gear
from tests.tasks.fem.teeth import Side
from tests.tasks.fem.triangles import ThreeTeeth

MODEL = Model(3, 3.0, "strain", 0.3)
TEETH = {
    "external": (Side(45, 20, 0.35, 0.1), None),
    "ring": (Side(-60, 20, 0.25), None),
    "two-sided": (Side(48, 32, 0.3), Side(48, 18, 0.15)),
    "two-sided ring": (Side(-70, 18, 0.12), Side(-70, 25, 0.25)),
}
SEARCH_MESH = Mesh(order=4, flank=3, curve=8, root=3, rim=3, across=8, rise=2)
LOADS = [(RIGHT, 0.45), (RIGHT, 0.7), (RIGHT, 0.999), (LEFT, 0.6), (LEFT, 0.9)]


@cache
def triangles(name):
    right, left = TEETH[name]
    return ThreeTeeth(right, left or right, MODEL.depth)


def in_kernel(job, name, loads, mesh=SAFE, model=MODEL):
    right, left = TEETH[name]
    forces = [FlankLoad((left if side and left else right).roll_at(share), 1, side) for side, share in loads]
    return job(right.for_kernel(), model, forces, mesh, left and left.for_kernel())


@pytest.mark.parametrize(("mesh", "tolerance"), [(SAFE, 0.005), (FINE, 0.003), (SEARCH_MESH, 0.003)])
@pytest.mark.parametrize("name", TEETH)
def test_stresses_from_loads_on_either_flank_match_scikit_fem(name, mesh, tolerance):
    found, whole = in_kernel(solve_tooth, name, LOADS, mesh), triangles(name)
    for number, load in enumerate(LOADS):
        displacement = whole.solve(*load)
        for stress, tooth in (found.ahead[number], 0), (found.behind[number], -1):
            arc, expected = whole.space_stress(displacement, tooth)
            peak = abs(expected).max()
            assert abs(stress).max() == approx(peak, rel=tolerance)
            assert np.interp(arc, found.arc, stress) == approx(expected, abs=0.06 * peak)


def joined(pitch):
    """The displacements of each of three teeth's cuts (teeth × unknowns × loads), the middle one loaded."""
    n = len(pitch.stiffness) // 2
    stiffness, displacement = np.zeros((4 * n, 4 * n)), np.zeros((4 * n, len(pitch.forces)))
    for first in range(0, 3 * n, n):
        stiffness[first : first + 2 * n, first : first + 2 * n] += pitch.stiffness
    displacement[n:-n] = np.linalg.solve(stiffness[n:-n, n:-n], pitch.forces.T)
    return [displacement[first : first + 2 * n] for first in range(0, 3 * n, n)]


@pytest.mark.parametrize("name", TEETH)
def test_condensed_pitches_move_the_neighbouring_flanks_as_scikit_fem_does(name):
    shares = (0.1, 0.5, 0.95)
    pitch, whole = (
        in_kernel(condense_pitch, name, [(RIGHT, share) for share in shares], FINE),
        triangles(name),
    )
    displacements = [whole.solve(RIGHT, share) for share in shares]
    for tooth in (-1, 1):
        expected = np.array(
            [[whole.flank_displacement(u, tooth, at) for u in displacements] for at in shares]
        )
        assert pitch.forces @ joined(pitch)[1 + tooth] == approx(expected, abs=0.005 * abs(expected).max())


@pytest.mark.parametrize("name", TEETH)
def test_the_cases_of_a_condensed_pitch_sum_to_the_stress_of_the_joined_teeth(name):
    pitch, spaces = (in_kernel(job, name, LOADS) for job in (condense_pitch, solve_tooth))
    own, from_cuts = np.split(pitch.stress, [len(LOADS)])
    previous, loaded, following = (np.einsum("ul,usk->slk", cuts, from_cuts) for cuts in joined(pitch))
    assert np.hstack([own[:, RIGHT] + loaded[RIGHT], following[LEFT, :, ::-1]]) == approx(
        spaces.ahead, abs=1e-9
    )
    assert np.hstack([previous[RIGHT], (own[:, LEFT] + loaded[LEFT])[:, ::-1]]) == approx(
        spaces.behind, abs=1e-9
    )
    assert pitch.arc[RIGHT] == approx(spaces.arc[: len(spaces.arc) // 2])


def whole_gear_compliance(teeth, radius):
    """On a standard gear fixed at r_d/1.4: how far a load moves the axis under it, and each flank."""
    gear = Gear(teeth, math.radians(20), 0, 1, 1.25)
    roll, model = gear.roll(radius), Model(3, gear.root_radius * (1 - 1 / 1.4), "strain", 0.3)
    pitch = condense_pitch(half_tooth(gear, trochoid_shape(0.38)), model, [FlankLoad(roll)], FINE)
    (ll, lr), (rl, rr) = (np.hsplit(half, 2) for half in np.vsplit(pitch.stiffness, 2))
    left, right = np.split(pitch.forces[0], 2)
    waves = np.exp(2j * np.pi * np.arange(teeth) / teeth)
    spectrum = [np.linalg.solve(ll + rr + e * lr + rl / e, left + right / e) for e in waves]
    cuts = np.fft.ifft(spectrum, axis=0).real
    both_cuts = np.hstack([cuts, np.roll(cuts, -1, axis=0)])
    normal = gear.flank_normal(roll)
    under_load = pitch.axis_displacement(gear.base_radius / normal.real) @ np.append(1, both_cuts[0])
    return -(under_load / normal).real, both_cuts @ pitch.forces[0]


@pytest.mark.parametrize(
    ("teeth", "radius", "expected"),
    [(17, 8.0023, 3.350), (17, 8.5, 4.586), (43, 21.5, 4.295), (43, 22.4434, 11.147)],
)
def test_a_tooth_on_a_whole_gear_deflects_as_in_gearcalc(teeth, radius, expected):
    """The values are from the finite elements of the public project git-akai/gearcalc."""
    assert whole_gear_compliance(teeth, radius)[0] == approx(expected, rel=0.005)


def test_the_body_of_a_whole_gear_has_the_known_compliance():
    assert whole_gear_compliance(17, 8.5)[1][:3] == approx([1.392, 0.584, 0.333], rel=0.007)


def test_two_equal_sides_give_the_stress_of_a_symmetric_tooth():
    side = TEETH["external"][0]
    half, loads = side.for_kernel(), [FlankLoad(side.roll_at(0.6)), FlankLoad(side.roll_at(0.3), side=LEFT)]
    whole, mirrored = solve_tooth(half, MODEL, loads, left=half), solve_tooth(half, MODEL, loads)
    assert mirrored.ahead == approx(whole.ahead, abs=1e-9)
    assert mirrored.behind == approx(whole.behind, abs=1e-9)


def test_swapping_the_sides_mirrors_the_stress():
    right, left = TEETH["two-sided"]
    roll = right.roll_at(0.6)
    one = solve_tooth(right.for_kernel(), MODEL, [FlankLoad(roll)], left=left.for_kernel())
    other = solve_tooth(left.for_kernel(), MODEL, [FlankLoad(roll, side=LEFT)], left=right.for_kernel())
    assert other.behind[0, ::-1] == approx(one.ahead[0], abs=1e-9)


def test_a_load_gives_the_same_bits_alone_and_among_others():
    together = in_kernel(solve_tooth, "two-sided", LOADS)
    for number, load in enumerate(LOADS):
        assert np.array_equal(in_kernel(solve_tooth, "two-sided", [load]).ahead[0], together.ahead[number])


@pytest.mark.parametrize("share", [-0.05, 1.05, math.nan])
def test_a_load_off_the_flank_is_refused(share):
    with pytest.raises(ValueError, match="off the flank"):
        in_kernel(solve_tooth, "external", [(RIGHT, share)])
