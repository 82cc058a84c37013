import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, reducer
from tests.tasks import sampling
from tests.tasks.reducer.test_ranges import designs


def pictures(**given):
    return reducer.views.pictures(reducer.design(given))


@pytest.mark.parametrize(
    ("arrangement", "sides"),
    [("opposite_overhung", [1, 1, -1, -1]), ("single_side_overhung", [1] * 4), ("straddle", [-1, 1, -1, 1])],
)
def test_the_parts_stand_in_their_places_and_fill_the_box(arrangement, sides):
    given = {"arrangement": arrangement, "gear_far_distance": 140, "gear_shaft_diameter": 70}
    result, layout = reducer(**given), pictures(**given)[0]
    bodies = {line.name: line for line in layout.lines if line.style == "body"}
    places = [bodies[f"{s}'s {p} bearing"].y[:4].mean() for s in ("pinion", "gear") for p in ("near", "far")]
    assert places == pytest.approx(np.multiply(sides, [69.85, 98.425, 69.85, 140]))
    assert np.ptp(bodies["gear's near bearing"].x) == pytest.approx(150)  # NU314

    x, y = np.hstack([[line.x, line.y] for line in bodies.values()])
    box = next(line for line in layout.lines if line.name == "box")
    assert (np.ptp(x), np.ptp(y)) == pytest.approx((result.box_length, result.box_width))
    assert [f(v) for v in (x, y) for f in (min, max)] == pytest.approx(
        [f(v) for v in (box.x, box.y) for f in (min, max)]
    )


def test_the_reliability_falls_through_90_percent_at_the_system_life():
    whole, *parts, _ = pictures()[1].lines
    assert np.interp(reducer().system_life, whole.x, whole.y) == pytest.approx(90, abs=0.01)
    assert whole.y[[0, -1]] == pytest.approx([100, 2])
    far = next(line for line in parts if line.name == "pinion's far bearing")
    assert np.interp(reducer().pinion_far_life, far.x, far.y) == pytest.approx(90, abs=0.01)


def test_any_valid_design_can_be_drawn():
    sampling.assert_drawn(reducer, designs(40, 5))
    with pytest.raises(InvalidDesign, match="outside the bores"):
        pictures(gear_shaft_diameter=500)
