import numpy as np
import pytest

from gearstudy.tasks import spiral_bevel
from tests.tasks.spiral_bevel.test_ranges import designs

FIRST = [0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50]
SECOND = [0.55, 0.7, 0.9, 1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45]


def duties(seed, series):
    given = designs(1000, seed)
    del given["module"], given["loaded_flank"], given["profile_crowning"]
    return given | {"module_series": series, "max_module": np.maximum(given["max_module"], 8)}


def passes(given, module):
    result = spiral_bevel(**given, module=module)
    return (result.contact_margin >= 0) & (result.bending_margin >= 0)


def test_the_sized_module_is_the_first_that_passes():
    given = duties(5, "none")
    least, most = given["min_module"], given["max_module"]
    module = spiral_bevel(**given).design_module
    scan = np.geomspace(least, most, 33)
    passing = passes(given, scan)
    found = passing.any(axis=0)
    first = scan[passing.argmax(axis=0), np.arange(len(module))]
    narrowed = found & (first > least)
    assert min(narrowed.sum(), (found & ~narrowed).sum(), (module == most).sum()) > 20

    assert passes(given, module)[found].all()
    assert not passes(given, module * (1 - 1.01e-7))[narrowed].any()
    assert ((module <= first * (1 + 1e-12)) & (module > first * scan[0] / scan[1]))[found].all()
    assert (module == least)[found & ~narrowed].all()
    assert ((module == most) | np.isnan(module))[~found].all()


@pytest.mark.parametrize(("series", "values"), [("first", FIRST), ("both", sorted(FIRST + SECOND))])
def test_a_series_gives_its_smallest_value_that_passes(series, values):
    given = duties(6, series)
    values = np.array(values)[:, None]
    allowed = (values >= given["min_module"]) & (values <= given["max_module"])
    smallest = np.where(allowed & passes(given, values), values, np.inf).min(axis=0)
    expected = np.where(smallest < np.inf, smallest, (values * allowed).max(axis=0))
    module = spiral_bevel(**given).design_module
    assert (np.isfinite(module) >= (smallest < np.inf)).all()
    np.testing.assert_array_equal(module[np.isfinite(module)], expected[np.isfinite(module)])


def test_a_light_duty_is_sized_until_the_given_face_fits_the_cone():
    result = spiral_bevel(torque=1, face_width=50)
    assert result.design_module == pytest.approx(50 / 0.6 / (np.hypot(15, 44) / 2), rel=1e-7)
    assert result.contact_margin > 1


def test_a_sized_pair_equals_the_same_module_given():
    sized = spiral_bevel(face_width=50)
    assert spiral_bevel(face_width=50, module=sized.design_module) == sized
    assert 0 <= sized.contact_margin < 1e-6


def test_the_series_is_ignored_when_the_module_is_given():
    assert (
        spiral_bevel(module=8.7, module_series="first", min_module=8.5, max_module=9.5).design_module == 8.7
    )
