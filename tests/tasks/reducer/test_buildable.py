"""Undercut, the gear's root, and the notes on a reducer that meets its limits."""

from dataclasses import replace

import numpy as np
import pytest

from gearstudy.tasks import reducer
from gearstudy.tasks._rating.agma import geometry_factor
from gearstudy.tasks._reducer.mesh import mesh_of
from gearstudy.tasks._reducer.undercut import RACK_TIP_RADIUS
from tests.tasks.notes import notes_on


def first_uncut_roll(teeth, phi):
    """The least roll length whose point of the involute the rack's tip radius never covers."""
    r, r_b = teeth / 2, teeth / 2 * np.cos(phi)
    roll = np.linspace(0, 1.5, 1501)
    angle = np.pi / (2 * teeth) + np.tan(phi) - phi - roll / r_b + np.arctan(roll / r_b)
    flank = 1j * np.hypot(r_b, roll) * np.exp(-1j * angle)
    across = np.pi / 4 + np.tan(phi) + 0.25 / np.cos(phi)
    travel = across + np.linspace(1, 5, 2001)
    centre = (across - travel + 1j * (r - 1)) * np.exp(-1j * travel / r)
    return roll[abs(flank[:, None] - centre).min(axis=1) < 0.25 - 1e-9].max()


@pytest.mark.parametrize(("teeth", "angle"), [(10, 20), (13, 20), (24, 14.5)])
def test_the_undercut_of_both_wheels_shortens_the_contact(teeth, angle):
    phi = np.radians(angle)
    path = teeth * np.sin(phi) - 2 * first_uncut_roll(teeth, phi)
    result = reducer(pinion_teeth=teeth, ratio=1, pressure_angle=angle)
    assert result.contact_ratio == pytest.approx(path / (np.pi * np.cos(phi)), abs=1e-3)


def test_an_undercut_pinion_is_rated_where_its_contact_starts():
    phi, result = np.radians(20), reducer(pinion_teeth=15)
    start = 1.8143 * first_uncut_roll(15, phi)
    sliding = np.pi / 30 * (500 * (result.center_distance * np.sin(phi) - start) - 1000 * start)
    assert result.interference_margin > 0
    assert result.sliding_velocity == pytest.approx(sliding / 1000, rel=1e-3)


@pytest.mark.parametrize("angle", [14.5, 20, 25])
def test_the_gears_root_stress_is_never_one_percent_above_the_pinions(angle):
    teeth, ratio = (grid.ravel() for grid in np.meshgrid(np.arange(10.0, 501), [1, 1.1, 2, 5, 20]))
    mesh = mesh_of(replace(reducer.design({"pressure_angle": angle}), pinion_teeth=teeth, ratio=ratio))
    rolls = mesh.path.highest_single, mesh.path.length - mesh.path.lowest_single
    pinion, gear = (
        geometry_factor(z / 2, mesh.phi, RACK_TIP_RADIUS, roll) for z, roll in zip(mesh.z, rolls, strict=True)
    )
    gear_over_pinion = pinion / gear
    assert gear_over_pinion[mesh.path.start >= 0].max() < 1.01


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"pinion_teeth": 18}, "need 19 teeth"),
        ({"pressure_angle": 14.5}, "no tooth carries the load alone"),
        ({"face_width": 3}, "only 1.7 modules wide"),
        ({"face_width": 55}, "30 modules"),
        ({"speed": 5000}, "holds up to 19.7 m/s"),
        ({"shaft_wall": 1}, "too thin"),
        ({"torque": 200}, "No limit covers life"),
        ({"gear_shaft_diameter": 57}, "gear shaft's bore of 57 mm"),
        ({"pinion_teeth": 19, "ratio": 1.13}, "-2.2%"),
    ],
)
def test_an_unusual_reducer_gets_a_note_and_the_default_one_none(given, words):
    assert words in notes_on(reducer, **given)
    assert not notes_on(reducer)
