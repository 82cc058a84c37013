"""One member's tables, from the finite elements of the whole gear."""

import math

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval, chebval2d
from pytest import approx

from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel.structs import RIGHT
from gearstudy.tasks._fem.outline import half_tooth, trochoid_shape
from gearstudy.tasks._fem.strips import FlankLoad, condense_pitch
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._loaded_contact.tables import VirtualGear, mesh_for, tables_of


def standard(teeth, neighbours=2, shift=0):
    gear = Gear(teeth, math.radians(20), shift, 1, 1.25)
    return gear, tables_of(VirtualGear(gear, teeth, 0.38, gear.root_radius / 1.4), 0.3, neighbours)


def place(roll, low, high):
    return 2 * (roll - low) / (high - low) - 1


def compliances(teeth, radius):
    """t, and B from d = -2 to 2."""
    gear, tables = standard(teeth)
    x = place(gear.roll(radius), tables.struct.form_roll, gear.tip_roll)
    return chebval(x, tables.tooth), [chebval2d(x, x, body) for body in tables.body]


def test_the_parts_of_the_compliance_match_the_separate_implementation():
    tooth, body = compliances(17, 8.5)
    assert [tooth + body[2], tooth, *body[2:]] == approx([4.588, 3.197, 1.392, 0.584, 0.333], rel=0.007)
    assert standard(17)[1].struct.wind_up == approx(0.2411, rel=1e-3)


@pytest.mark.parametrize(
    ("teeth", "radius", "expected"),
    [(17, 8.0023, 3.350), (17, 8.5, 4.586), (43, 21.5, 4.295), (43, 22.4434, 11.147)],
)
def test_a_tooth_deflects_as_in_gearcalc(teeth, radius, expected):
    """The values are from the finite elements of the public project git-akai/gearcalc."""
    tooth, body = compliances(teeth, radius)
    assert tooth + body[2] == approx(expected, rel=0.01)


@pytest.mark.parametrize(("teeth", "neighbours"), [(37, 3), (8, 3), (7, 3), (6, 9), (12, 7)])
def test_the_ring_joined_by_doubling_matches_one_solved_wave_by_wave(teeth, neighbours):
    """Also where the neighbours reach round the gear, as on a wide helical pinion."""
    gear, tables = standard(teeth, neighbours, shift=0.3)
    struct, x = tables.struct, math.cos(math.pi * 2.5 / 8)  # one of the points at which the series are exact
    loads = [
        FlankLoad(low + (gear.tip_roll - low) * (1 + x) / 2)
        for low in (struct.form_roll, struct.lowest_stress_roll)
    ]
    model = Model(3, gear.root_radius * (1 - 1 / 1.4), "strain", 0.3)
    pitch = condense_pitch(half_tooth(gear, trochoid_shape(0.38)), model, loads, mesh_for(model.depth))
    (ll, lr), (rl, rr) = (np.hsplit(half, 2) for half in np.vsplit(pitch.stiffness, 2))
    left, right = np.split(pitch.forces.T, 2)
    waves = np.exp(2j * np.pi * np.arange(teeth) / teeth)
    cuts = np.fft.ifft(
        [np.linalg.solve(ll + rr + e * lr + rl / e, left + right / e) for e in waves], axis=0
    ).real
    for d in range(-neighbours, neighbours + 1):
        both = np.vstack([cuts[d % teeth], cuts[(d + 1) % teeth]])
        assert chebval2d(x, x, tables.body[neighbours + d]) == approx(pitch.forces[0] @ both[:, 0], abs=1e-8)
        stress = both[:, 1] @ pitch.stress[2:, RIGHT] + (pitch.stress[1, RIGHT] if d % teeth == 0 else 0)
        assert chebval(x, tables.stress[neighbours + d]) == approx(stress, abs=1e-8)
