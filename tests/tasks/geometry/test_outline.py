import numpy as np
import pytest

from gearstudy.tasks._geometry.outline import arc, flatten, whole_gear


@pytest.mark.parametrize("teeth", [6, 37, 400])
def test_a_toothless_gear_is_a_circle_within_the_tolerance(teeth):
    third = np.pi / teeth / 3
    pieces = [arc(50, 0, third), arc(50, third, third), arc(50, third, 3 * third)]
    vertices = whole_gear(flatten(pieces, 1e-3), teeth)
    following = np.roll(vertices, -1, axis=0)
    assert np.hypot(*vertices.T) == pytest.approx(50)
    assert np.hypot(*(vertices + following).T).min() / 2 > 50 - 1e-3
    turned = (np.arctan2(*following.T) - np.arctan2(*vertices.T)) % (2 * np.pi)
    assert turned.min() > 1e-5
    assert turned.sum() == pytest.approx(2 * np.pi)
