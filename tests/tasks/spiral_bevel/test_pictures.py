import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, spiral_bevel
from tests.tasks import sampling
from tests.tasks.spiral_bevel.test_ranges import designs


def pictures(**given):
    return spiral_bevel.views.pictures(spiral_bevel.design(given))


def test_the_section_is_to_scale():
    result, section = spiral_bevel(), pictures()[0]
    lines = {line.name: line for line in section.lines}
    assert section.to_scale
    assert np.ptp(lines["pinion's pitch cone"].y) == pytest.approx(result.pinion_pitch_diameter)
    assert np.ptp(lines["gear's pitch cone"].x) == pytest.approx(result.gear_pitch_diameter)
    for body in (lines["pinion"], lines["gear"]):
        corners = body.x + 1j * body.y
        mid_face_depth = abs(corners[1] - corners[0]) * result.mean_cone_distance
        mid_face_depth /= result.outer_cone_distance - result.design_face_width
        assert mid_face_depth == pytest.approx(2.25 * result.mean_normal_module)
    # The pinion's shift makes it the one that stands out.
    assert np.ptp(lines["pinion"].y) - result.pinion_pitch_diameter > 2 * result.design_module


def test_the_curves_are_the_tasks_own_safeties():
    _, by_module, by_torque = pictures(module=9, face_width=50)
    for picture, name in ((by_module, "module"), (by_torque, "torque")):
        pitting, breakage = picture.lines[:2]
        result = spiral_bevel(**{"module": 9, "face_width": 50, name: pitting.x})
        assert pitting.y == pytest.approx(result.contact_safety)
        assert breakage.y == pytest.approx(result.bending_safety)


def test_any_valid_design_can_be_drawn():
    sampling.assert_drawn(spiral_bevel, designs(80, 7))
    with pytest.raises(InvalidDesign, match="too wide"):
        pictures(module=2, face_width=50)
