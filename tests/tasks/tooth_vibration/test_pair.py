import math

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, tooth_vibration
from gearstudy.tasks._tooth_vibration.outline import tooth_outline
from gearstudy.tasks._tooth_vibration.pair import mesh_pair
from tests.tasks.tooth_vibration.cases import random_outlines


def pair(**given):
    design = tooth_vibration.design(given)
    return mesh_pair(tooth_outline(design), design.clearance)


@pytest.mark.parametrize(("profile", "expected"), [("c", 3.229), ("arcs", 2.642), ("s", 6.495)])
def test_the_papers_teeth_mesh_unevenly(profile, expected):
    error = pair(profile=profile, clearance=0.00316).transmission_error
    assert math.degrees(error) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("teeth", "angle", "clearance"), [(18, 20, 0.12), (33, 25, 0.2), (60, 14.5, 0.3)])
def test_involutes_mesh_evenly_with_the_textbook_backlash(teeth, angle, clearance):
    radii = {"root_radius": teeth / 2 - 1.25, "tip_radius": teeth / 2 + 1}
    found = pair(
        profile="involute", teeth=teeth, pressure_angle=angle, clearance=clearance, fillet_share=0.5, **radii
    )
    alpha = math.radians(angle)
    working = math.acos(teeth * math.cos(alpha) / (teeth - 0.25 + 2.25 * clearance))
    backlash = 4 * (math.tan(working) - working - math.tan(alpha) + alpha)
    assert math.degrees(found.backlash) == pytest.approx(math.degrees(backlash), abs=1e-5)
    assert math.degrees(found.transmission_error) < 1e-5


@pytest.mark.parametrize(("teeth", "angle"), [(9, 25), (18, 20), (60, 14.5)])
def test_standard_involutes_at_the_standard_distance_have_no_play_and_do_not_jam(teeth, angle):
    gear = {"teeth": teeth, "root_radius": teeth / 2 - 1.25, "tip_radius": teeth / 2 + 1, "fillet_share": 0.5}
    assert pair(profile="involute", pressure_angle=angle, clearance=0.25 / 2.25, **gear).backlash == 0
    assert pair(profile="involute", pressure_angle=angle, clearance=0.111, **gear).backlash < 0


def test_the_driven_gear_at_its_lead_just_touches_the_driver():
    """Measures the gap from the driven gear's points, where the task uses the driver's."""
    checked = 0
    for design, outline in random_outlines(seed=2, count=25):
        try:
            found = mesh_pair(outline, design.clearance)
        except InvalidDesign:
            continue
        checked, g = checked + 1, outline.half_pitch
        for step in (0, 37, 88):
            turns = 2 * g * (step / 120 + np.arange(-design.teeth // 4 - 1, design.teeth // 4 + 1))[:, None]
            # The flank that each tooth of the driver pushes, seen from the driver's centre.
            delta = turns + g + found.lead[step] - outline.angle
            x, y = outline.radius * np.sin(delta), found.centres - outline.radius * np.cos(delta)
            radius = np.hypot(x, y)
            gap = (np.arctan2(x, y) - turns - outline.angle_at(radius))[radius <= 1]
            assert -1e-6 < gap.min() < 2e-4
    assert checked >= 15
