import csv
import datetime
import errno
import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from gearstudy.studies._export.rows import export_rows
from gearstudy.tasks._declare.errors import InputError


@pytest.fixture
def path(tmp_path):
    return tmp_path / "rows.csv"


def export(columns, path, batch=2):
    table = pa.table(columns)
    return export_rows(table.schema, table.to_batches(batch), path)


def cells(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def test_pandas_reads_back_names_text_and_every_digit(path):
    rng = np.random.default_rng(0)
    columns = {
        "point": list(range(200)),
        "tension": (rng.normal(size=200) * 10.0 ** rng.integers(-300, 300, 200)).tolist(),
        "feasible": [True, False] * 100,
        "Größe, 齿": ['say "ä", twice', "two\nlines"] * 100,
    }
    assert export(columns, path, 64) == "200 rows of 4 columns."
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert pd.read_csv(path, converters={"tension": float}).to_dict("list") == columns


AT_RISK = [
    "=1+1",
    "+A1",
    "-2+3",
    "@SUM(A1)",
    " =A1",
    "\t=A1",
    "＝A1",
    "007",
    "12E3",
    "1-2",
    "3/4",
    "MAR1",
    "'a",
]
HARMLESS = ["ball_200", "6204", "-0.25", "1e-05", "a = b", "teeth = 5 is out of range", "20MnCr5", "M2"]


def test_text_that_a_spreadsheet_would_run_or_convert_is_marked(path):
    note = export({"=name": AT_RISK + HARMLESS, "shift": [-0.5] * len(AT_RISK + HARMLESS)}, path)
    header, *rows = cells(path)
    assert header == ["'=name", "shift"]
    assert [row[0] for row in rows] == [f"'{text}".replace("\t=", "\t'=") for text in AT_RISK] + HARMLESS
    assert {row[1] for row in rows} == {"-0.5"}
    assert "starts with '" in note


def test_no_formula_appears_where_semicolons_separate_cells(path):
    export({"point": [0, 1, 2], "name": ["a;=1+1;", "a\n@A1", 'a;"=A1']}, path)
    assert not [cell for row in cells(path, ";") for cell in row if cell.lstrip('"').startswith(("=", "@"))]


@pytest.mark.parametrize("batch", [1, 3, 10])
def test_an_array_is_one_cell_of_json(batch, path):
    arrays = [[0.1, -1e-300], None, [], [None, 1 / 3], [2.5]]
    export({"point": list(range(5)), "curve": arrays}, path, batch)
    assert [json.loads(row[1] or "null") for row in cells(path)[1:]] == arrays


def test_an_array_that_overflows_a_cell_is_left_out_with_a_note(path):
    note = export({"curve": [[1 / 3] * 2000, [0.5]]}, path)
    assert cells(path)[1:] == [["(too long for a cell: see the Parquet results)"], ["[0.5]"]]
    assert "left out" in note


def test_labels_of_any_type_are_written(path):
    columns = {
        "day": [datetime.date(2024, 3, 1)],
        "kind": pa.array(["=a"]).dictionary_encode(),
        "parts": [["ä", "b"]],
        "size": [{"d": 1}],
        "nothing": [None],
    }
    export(columns, path)
    assert cells(path)[1] == ["2024-03-01", "'=a", '["ä", "b"]', '{"d": 1}', ""]


def test_no_rows_give_the_header(path):
    export_rows(pa.schema([("point", pa.int64())]), [], path)
    assert cells(path) == [["point"]]


def test_a_failure_midway_leaves_the_old_file(path):
    path.write_text("old")
    batch = pa.record_batch({"point": [0]})

    def batches():
        yield batch
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(InputError, match="No space left"):
        export_rows(batch.schema, batches(), path)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]
