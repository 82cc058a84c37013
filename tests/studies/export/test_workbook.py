"""`export DIR rows.xlsx`, read back by openpyxl."""

import json
import math
import zipfile

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from gearstudy.studies._export import workbook
from tests.studies.report.studies import grid


@pytest.fixture
def export(ask, tmp_path):
    """The sheets as lists of dicts, and what the command printed."""

    def exported(results, *flags):
        out = ask("export", results.folder, tmp_path / "rows.xlsx", *flags).out
        sheets = {}
        for sheet in openpyxl.load_workbook(tmp_path / "rows.xlsx"):
            assert not any(cell.data_type == "f" for row in sheet for cell in row)
            header, *rows = sheet.values
            sheets[sheet.title] = [dict(zip(header, row, strict=True)) for row in rows]
        assert not list(tmp_path.glob(".*"))
        return sheets, out

    return exported


def test_the_sheets_hold_the_best_the_front_and_the_rows_with_units_and_every_digit(export, run_here):
    results = run_here(grid(8, minimize=["stress", "volume"], constraints=["depth <= 7"]))
    sheets, _ = export(results)
    assert list(sheets) == ["best", "front", "rows"]
    assert [row["point"] for row in sheets["best"]] == [results.best()["point"]]
    for name, table in (("front", results.pareto()), ("rows", results.table)):
        assert [list(row.values()) for row in sheets[name]] == [list(r.values()) for r in table.to_pylist()]
    assert {"width (mm)", "stress (MPa)", "volume (mm^3)", "knee"} <= set(sheets["front"][0])


def test_a_sheet_is_the_table_of_a_new_study(export, run_here, tmp_path):
    study = grid(8, minimize=["stress", "volume"])
    results = run_here(study)
    export(results)
    again = run_here({"task": study["task"], "sweep": {"table": f"{tmp_path}/rows.xlsx#front"}})
    assert again.table["stress"].to_pylist() == results.pareto()["stress"].to_pylist()


def test_flags_choose_the_best_and_narrow_the_rows(export, run_here):
    results = run_here(grid(4, minimize=["stress"]))
    sheets, _ = export(results, "--minimize", "volume", "--where", "depth >= 6")
    assert (sheets["best"][0]["volume (mm^3)"], len(sheets["rows"])) == (3000, 8)
    assert export(results, "--point", 5)[0]["best"][0]["point"] == 5


@pytest.mark.parametrize(
    ("goal", "why"),
    [({}, "no objective"), ({"minimize": ["stress"], "constraints": ["stress < 1"]}, "Nothing")],
)
def test_without_a_best_design_the_rows_are_written_and_the_sheet_says_why(
    export, run_here, tmp_path, goal, why
):
    sheets, out = export(run_here(grid(2, **goal)))
    assert [len(rows) for rows in sheets.values()] == [0, 0, 4] and why in out
    assert why in zipfile.ZipFile(tmp_path / "rows.xlsx").read("xl/drawings/drawing1.xml").decode()


def test_text_stays_text_and_what_excel_has_no_number_for_becomes_text(export, run_here):
    texts = [
        "=1+1",
        "{=A1}",
        "007",
        "1-2",
        "@x",
        "http://a.example",
        "<r><t>&</t></r>",
        " 齿\n",
        "a\x01_x0041_",
    ]

    def model(part):
        return {
            "=A1": 2**60 + 1,
            "life": math.inf,
            "curve": [0.1, 2.0],
            "long": list(map(float, range(9000))),
        }

    sheets, out = export(run_here({"task": model, "vary": {"part": texts}}))
    assert [unescape(row["part"]) for row in sheets["rows"]] == texts
    row = sheets["rows"][0]
    assert (float(row["=A1"]), row["life"], json.loads(row["curve"])) == (2.0**60, "inf", [0.1, 2])
    assert "too long" in row["long"] and "too long" in out


@pytest.mark.parametrize(("limit", "counts"), [(17, [16]), (9, [8, 8]), (8, [7, 7, 2])])
def test_rows_beyond_a_sheets_limit_go_on_in_further_sheets(export, run_here, monkeypatch, limit, counts):
    monkeypatch.setattr(workbook, "SHEET_ROWS", limit)
    sheets, out = export(run_here(grid(4, minimize=["stress"])))
    parts = [rows for name, rows in sheets.items() if name.startswith("rows")]
    assert list(map(len, parts)) == counts and ("'rows 2'" in out) == (len(counts) > 1)
    assert [row["point"] for rows in parts for row in rows] == list(range(16))
