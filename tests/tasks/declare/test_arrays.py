from dataclasses import dataclass

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign
from gearstudy.tasks._declare.arrays import ArrayOutputs, ArrayTask, InvalidRows
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Column, choice, integer, number, output, table


@dataclass(frozen=True, kw_only=True)
class Plate:
    width: float = number(2, "mm", "width", gt=0)
    half_width: float = number(None, "mm", "half the width", gt=0, replaces="width")
    hole: float = number(None, "mm", "side of a square hole", ge=0)
    layers: int = integer(1, "layers", ge=1, le=9)
    sides: int = integer(1, "sides painted", choices=[1, 2])
    shape: str = choice("square", ["square", "triangle"], "shape")
    prices: dict = table("price list", [Column("price")])


@dataclass(frozen=True, kw_only=True)
class Area(ArrayOutputs):
    area: float = output("mm^2", "area")
    faces: int = output("", "painted faces", "integer")
    large: bool = output("", "wider than 2 mm", "boolean")
    hole_area: float = output("mm^2", "area of the hole", optional=True)
    price: float = output("", "highest price")


def compute(plate, invalid):
    arrays = plate.width, plate.half_width, plate.hole, plate.layers, plate.sides
    assert all(a.dtype == float and a.shape == invalid.mask.shape and not a.flags.writeable for a in arrays)
    assert (np.isnan(plate.width) != np.isnan(plate.half_width)).all()
    width = np.fmax(plate.width, 2 * plate.half_width)
    invalid.reject(plate.hole >= width, "The hole of {hole:g} mm is too large.", hole=plate.hole)
    return Area(
        area=width**2 * {"square": 1, "triangle": 0.5}[plate.shape],
        faces=plate.layers * plate.sides,
        large=width > 2,
        hole_area=plate.hole**2,
        price=np.array([plate.prices["price"].max() if plate.prices else 0]),
    )


plate = ArrayTask("plate", "A plate", compute, Plate, Area, revision=1)


def test_numbers_give_plain_python_values():
    result = plate(width="0.5 in", layers=3, sides=2)
    assert result == Area(area=12.7**2, faces=6, large=True, hole_area=None, price=0)
    assert [type(v) for v in (result.area, result.faces, result.large)] == [float, int, bool]
    assert plate(width=np.array(3.0)).area == plate(half_width=np.float32(1.5)).area == 9


def test_one_invalid_design_raises_with_its_cause():
    with pytest.raises(InvalidDesign, match="hole of 5 mm"):
        plate(hole=5)
    with pytest.raises(InvalidDesign, match="width = -1 is out of range"):
        plate(width=-1, layers=[1, 2])


def test_arrays_are_broadcast_and_choices_may_vary():
    result = plate(width=[[1], [4]], shape=["square", " Triangle", "square"])
    assert result.area.tolist() == [[1, 0.5, 1], [16, 8, 16]]
    assert result.large.tolist() == [[False] * 3, [True] * 3]
    assert result.message.tolist() == [[None] * 3] * 2


@pytest.mark.parametrize(
    ("name", "good", "bad", "cause"),
    [
        ("width", 3, 0, "width = 0 is out of range"),
        ("width", 3, np.inf, "width = inf is out of range"),
        ("width", 3, np.nan, "width = nan is out of range"),
        ("width", 3, 1e200, "area is beyond the range of floating-point numbers"),
        ("layers", 2, 2.5, "must be a whole number"),
        ("sides", 2, 3, "sides = 3.0 is not one of: 1, 2"),
        ("shape", "triangle", "sqare", "Did you mean 'square'"),
        ("shape", "triangle", None, "shape cannot be unset"),
        ("hole", 1, 7, "The hole of 7 mm is too large."),
    ],
)
def test_an_invalid_design_costs_only_its_own_row(name, good, bad, cause):
    result = plate(**{name: [good, bad, good]})
    assert result.area[0] == result.area[2] == plate(**{name: good}).area
    assert np.isnan([result.area[1], result.faces[1], result.price[1]]).all() and not result.large[1]
    assert result.message[0] is result.message[2] is None
    assert cause in result.message[1]


def test_cells_may_be_quantities_or_unset():
    result = plate(width=["1 in", 3, "4"], hole=[None, "unset", "2 mm"])
    assert result.area.tolist() == [25.4**2, 9, 16]
    np.testing.assert_array_equal(result.hole_area, [np.nan, np.nan, 4])


def test_replacing_goes_row_by_row():
    assert plate(half_width=[3, np.nan]).area.tolist() == [36, 4]
    result = plate(width=[1, np.nan, 1, np.nan], half_width=[np.nan, 3, 3, np.nan])
    assert result.area[:2].tolist() == [1, 36]
    assert "both are given" in result.message[2] and "width = nan" in result.message[3]
    cleared = plate(width="unset", half_width=[3, np.nan])
    assert cleared.area[0] == 36 and "width = nan" in cleared.message[1]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"widht": [1, 2]}, "Did you mean 'width'"),
        ({"width": [1, 2], "layers": [1, 2, 3]}, r"do not broadcast: width \(2,\), layers \(3,\)"),
        ({"width": [[1, 2], [3]]}, "differ in length"),
        ({"width": ["wide", 2]}, "is not a number"),
        ({"width": [True, False]}, "is not a number"),
        ({"width": [{}, {}]}, "is not a number"),
        ({"width": np.ma.array([1, 2], mask=[False, True])}, "a unit or a mask"),
        ({"width": 1, "half_width": 1}, "both are given"),
        ({"prices": {"cost": [1]}}, "lacks the column 'price'"),
    ],
)
def test_a_mistaken_call_names_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        plate(**given)


def test_a_table_serves_every_design():
    assert plate(width=[1, 2, 3], prices={"price": [4, 5]}).price.tolist() == [5, 5, 5]


def test_no_designs_and_no_valid_designs():
    assert plate(width=[]).area.shape == (0,)
    assert np.isnan(plate(width=[-1, -2]).area).all()


def test_rows_keep_their_places_across_chunks_and_choices():
    rng = np.random.default_rng(0)
    width, shape = rng.uniform(-0.5, 9, 40_000), rng.choice(["square", "triangle"], 40_000).astype(object)
    outputs, invalid = plate.compute_rows({"width": width, "shape": shape, "hole": 1.0}, len(width))
    expected = np.where(width > 1, width**2 / np.where(shape == "square", 1, 2), np.nan)
    np.testing.assert_array_equal(outputs["area"], expected)
    assert (
        sorted(invalid.causes) == np.flatnonzero(invalid.mask).tolist() == np.flatnonzero(width <= 1).tolist()
    )
    assert all(("hole" in cause) == (width[row] > 0) for row, cause in invalid.causes.items())
    assert width.flags.writeable


def test_a_design_keeps_its_first_cause():
    invalid = InvalidRows(4)
    invalid.reject(np.array([True, False, False, False]), "braces {stay}")
    invalid.reject(np.array([True, True, False, False]), lambda row: f"row {row}")
    invalid.reject(True, "{own:g} of {shared:g}", own=np.arange(4.0), shared=np.array([9.0]))
    assert invalid.causes == {0: "braces {stay}", 1: "row 1", 2: "2 of 9", 3: "3 of 9"}


def test_a_view_gets_one_design_as_arrays():
    design = plate.design({"half_width": 4})
    assert design.half_width.tolist() == [4] and np.isnan(design.width).all() and design.shape == "square"
