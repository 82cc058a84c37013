import csv
from importlib.resources import files

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign, reducer
from gearstudy.tasks._declare.errors import InputError

OWN = {
    "family": ["Ball 200", " ROLLER_300 ", "taper_300", "roller-300", "ball200"],
    "bore": [60, 60, 55, 50, 50],
    "outside_diameter": [110, 130, 0, 110, 90],
    "width": [22, 31, 0, 27, 20],
    "dynamic_rating": [50_000, 150_000, 0, 110_000, 30_000],
}


def changed(column, row, value):
    return OWN | {column: [value if number == row else cell for number, cell in enumerate(OWN[column])]}


def test_the_built_in_table_shuffled_gives_the_same_reducer():
    rows = list(csv.DictReader((files("gearstudy.tasks._reducer") / "bearings.csv").read_text().splitlines()))
    assert len(rows) == 131
    np.random.default_rng(0).shuffle(rows)
    table = {name: [row[name] for row in rows] for name in rows[0]}
    assert reducer(bearing_table=table, gear_shaft_diameter=63) == reducer(gear_shaft_diameter=63)


def test_a_users_table_is_interpolated_and_its_names_are_read_tolerantly():
    own, stock = reducer(bearing_table=OWN), reducer()
    assert own.pinion_far_life / stock.pinion_far_life == pytest.approx((40_000 / 43_500) ** 3)
    assert own.gear_near_life / stock.gear_near_life == pytest.approx((130_000 / 137_000) ** (10 / 3))
    assert own.volume == pytest.approx(stock.volume)


def test_a_users_table_is_never_extrapolated():
    result = reducer(bearing_table=OWN, pinion_shaft_diameter=[49.9, 50, 60, 60.1])
    assert np.isfinite(result.merit).tolist() == [False, True, True, False]
    assert "50 to 60 mm" in result.message[0]


def test_a_missing_family_costs_only_the_designs_that_choose_it():
    result = reducer(bearing_table=OWN, far_bearing=["ball_200", "ball_300"])
    assert result.message[0] is None
    assert "lacks the family of far_bearing, ball_300" in result.message[1]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (changed("bore", 0, 50), "ball_200 row with a bore of 50 mm repeats"),
        (changed("width", 1, 0), "roller_300 row with a bore of 60 mm has a width of 0 or less"),
        (changed("dynamic_rating", 3, -1), "dynamic_rating of 0 or less"),
        (changed("outside_diameter", 4, 50), "outside_diameter no larger than its bore"),
        (OWN | {"family": ["ball_2000"] * 5}, "no row of a known family"),
    ],
)
def test_a_faulty_table_is_refused_before_any_design(table, cause):
    with pytest.raises(InvalidDesign, match=cause):
        columns = {name: np.array(cells) for name, cells in table.items()}
        reducer.inputs["bearing_table"].check_table(columns)
        reducer.check_study(
            {"bearing_table": [None, columns], "near_bearing": ["roller_300"], "far_bearing": ["ball_200"]}
        )
    with pytest.raises(InvalidDesign, match=cause):
        reducer(bearing_table=table)


def test_a_faulty_family_costs_only_the_designs_that_choose_it():
    result = reducer(bearing_table=changed("family", 2, "ball_100"), far_bearing=["ball_200", "ball_100"])
    assert result.pinion_far_life[0] == pytest.approx(reducer().pinion_far_life * (40_000 / 43_500) ** 3)
    assert "ball_100 row with a bore of 55 mm" in result.message[1]


def test_a_table_needs_its_columns_and_numbers():
    with pytest.raises(InputError, match="lacks the column 'width'"):
        reducer(bearing_table={name: cells for name, cells in OWN.items() if name != "width"})
    with pytest.raises(InputError, match="must be a finite number"):
        reducer(bearing_table=changed("width", 0, "wide"))
