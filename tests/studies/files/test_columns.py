import subprocess
import sys

import pytest

from gearstudy.studies._files.columns import read_input_table
from gearstudy.tasks._declare.errors import InputError, InvalidDesign
from gearstudy.tasks._declare.fields import Column, Input
from tests.studies.files.test_designs import parquet


def check(columns):
    if (columns["bore"] <= 0).any():
        raise InvalidDesign("Every bore must be positive.")


BEARINGS = Input(
    "bearing_table",
    "table",
    columns=(
        Column("family", text=True),
        Column("designation", text=True, required=False),
        Column("bore", "mm"),
        Column("dynamic_rating", "N"),
    ),
    check_table=check,
)
POINTS = Input("points", "table", columns=(Column("x", "mm"), Column("y", "mm")))


def read(data, declared=BEARINGS):
    columns = read_input_table(data if isinstance(data, bytes) else data.encode(), "b.csv", declared)
    return {name: cells.tolist() for name, cells in columns.items()}


@pytest.mark.parametrize(
    "data",
    [
        "family,bore,dynamic_rating\nball_100,12.7,4550\n",
        "List\r\nDynamic rating (kN);No;No;Bore [in];Family\r\n4,55;a;b;0,5;ball_100\r\n".encode("utf-16"),
        parquet({"Family": ["ball_100"], "Bore (in)": [0.5], "dynamic_rating": [4550], "price": [1.0]}),
    ],
    ids=range(3),
)
def test_the_declared_columns_come_in_their_units(data):
    assert read(data) == {"family": ["ball_100"], "bore": [12.7], "dynamic_rating": [4550]}


def test_an_optional_text_column_stays_text_and_may_have_gaps():
    table = read("family,designation,bore,dynamic_rating\na,0600,1,2\na,,2,3\n")
    assert table["designation"] == ["0600", ""]


def test_points_from_numpy_keep_every_digit():
    text = "# x y\n1.000000000000000056e-01 1.537000000000000099e+01\n"
    assert read(text, POINTS) == {"x": [0.1], "y": [15.370000000000001]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("family,bore,dyn_rating\na,1,2\n", "line 1: there is no column 'dynamic_rating'.*'dyn_rating'"),
        ("family,bore,dynamic_rating\na,1,2\na,,2\n", "line 3, column 'bore': a finite number is needed"),
        ("family,bore,dynamic_rating\na,unset,2\n", "line 2, column 'bore'"),
        ("family,bore,dynamic_rating\n,1,2\n", "line 2, column 'family': a value is needed"),
        ("family;bore;dynamic_rating\na;10;4.550\n", "line 2.*could be 4.550 or 4550"),
        ("family,bore,dynamic_rating\na,-1,2\n", "Every bore must be positive"),
        ("a,1,2\n", "no header"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(text, message):
    with pytest.raises(InputError, match=f"b.csv.*{message}"):
        read(text)


def test_a_plain_csv_loads_no_slow_library():
    script = (
        "import sys; from gearstudy.studies._files.columns import read_input_table;"
        "from gearstudy.tasks._declare.fields import Column, Input;"
        "read_input_table(b'x (mm)\\n0.5', 'p.csv', Input('p', 'table', columns=(Column('x', 'mm'),)));"
        "print(sorted({'pyarrow', 'pint'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
