"""A workbook is read like the CSV that its user sees in it, and nothing in it is silently misread."""

import csv
import datetime
import io
import random
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from gearstudy import tasks
from gearstudy.studies import resume
from gearstudy.studies._files import workbook_cells, workbook_xml
from gearstudy.studies._files.designs import read_designs
from gearstudy.tasks import root_stress
from gearstudy.tasks._declare.errors import InputError
from tests.support import rows

GEARS = [["Part", "Teeth", "Module"], ["A", 20, 1.125], ["B", 31, 2]]


def workbook(sheets, change=None):
    """`sheets` are rows, or rows by sheet. `change` gets the last sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in (sheets if isinstance(sheets, dict) else {"Gears": sheets}).items():
        sheet = book.create_sheet(title)
        for row in cells:
            sheet.append(row)
    if change:
        change(sheet)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_formulas(*results):
    """A column of formulas with these stored results. For None, XlsxWriter stores its own 0."""
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["teeth", "profile_shift"])
        for row, result in enumerate(results, 1):
            sheet.write(row, 0, 20)
            sheet.write_formula(row, 1, "=A2/80", None, 0 if result is None else result)
    return file.getvalue()


def read(data, name="gears.xlsx"):
    return read_designs(data, name, root_stress.inputs).joined().to_pydict()


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]


def test_a_title_margins_a_row_of_units_and_empty_rows_are_passed_over():
    cells = [[], [None, "Gears for the press line"], [], [None, "Part", "Teeth", "Face width"]]
    cells += [[None, None, None, "in"], [None, "007", 20, 0.5], [], [None, 12, "31", "1 1/4"]]
    found = read(workbook(cells, merging("B2:D2")))
    assert found == {"teeth": [20, 31], "face_width": [12.7, 31.75], "Part": ["007", "12"]}


def test_every_number_arrives_with_all_its_digits():
    rng = random.Random(0)
    numbers = [
        round(rng.uniform(-1, 1), rng.randint(1, 14)) * 10.0 ** rng.choice([0, 0, 3, -9]) for _ in range(300)
    ]
    numbers = [float(f"{number:.15g}") for number in numbers]
    assert read(workbook([["profile_shift"], *zip(numbers)]))["profile_shift"] == numbers


def test_a_number_is_never_in_doubt_and_settles_no_text():
    assert read(workbook([["module", "load"], [1.125, "2,5"]])) == {"module": [1.125], "load": [2.5]}
    with pytest.raises(InputError, match=r"gears.xlsx#Gears, row 2, column 'load': '1,500' could be"):
        read(workbook([["module", "load"], [2.5, "1,500"]]))


def test_a_number_format_may_give_the_unit_or_a_labels_zeros():
    def style(sheet):
        for cell, code in {
            "A2": "000",
            "B2": '0.00" in"',
            "B3": '0.0\\"',
            "B4": "0.00",
            "C2": '0" pcs"',
        }.items():
            sheet[cell].number_format = code

    found = read(workbook([["Part", "face_width", "teeth"], [7, 0.5, 20], [8, 1, 20], [9, 2, 20]], style))
    assert (found["Part"], found["face_width"]) == (["007", "8", "9"], [12.7, 25.4, 2])


def test_a_merged_cell_counts_in_every_row_and_named_column_that_it_covers(caplog):
    cells = [["Part", "Teeth", "Mate teeth", "Module", None], [None, None, None, "mm"], ["Series A"]]
    cells += [["A", 20, 40, 2], [None, 21, 41], ["B", 30, None, 3], []]
    ranges = ("A1:A2", "B1:B2", "C1:C2", "D1:E1", "A3:D3", "A4:A5", "D4:E5", "A6:A7", "B6:C7", "D6:D7")
    assert read(workbook(cells, merging(*ranges))) == {
        "teeth": [20, 21, 30],
        "mate_teeth": [40, 41, 30],
        "module": [2, 2, 3],
        "Part": ["A", "A", "B"],
    }
    assert "row 3: a row with only a text merged" in caplog.text


def test_a_header_may_be_merged_with_the_row_of_groups_above_it():
    cells = [["Part", "Geometry"], [None, "Teeth", "Module"], ["A", 20, 2]]
    assert read(workbook(cells, merging("A1:A2", "B1:C1"))) == {"teeth": [20], "module": [2], "Part": ["A"]}


def test_a_note_below_the_table_is_no_design(caplog):
    cells = [*GEARS, [], ["C", 40, 3], [], ["Source: the 1998 catalogue"], ["Checked", "QA"]]
    assert read(workbook(cells))["Part"] == ["A", "B", "C"]
    assert "ends on row 5. The text below it is skipped: 'Source" in caplog.text


def test_a_formula_gives_its_stored_result():
    assert read(with_formulas(0.25, 0, 2.9 * 10))["profile_shift"] == [0.25, 0, 29]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (workbook([*GEARS, ["C", 40, "=C3*2"]]), "row 4, column 'Module': the formula has no stored result"),
        (workbook([["teeth"], ["=10*2"]]), "row 2, column 'teeth': the formula has no stored result"),
        (with_formulas(None, None), "row 2, column 'profile_shift': the formula has no stored result"),
        (with_formulas(0.25, "#DIV/0!"), "row 3, column 'profile_shift': '#DIV/0!' is not a number"),
        (workbook([*GEARS, ["C", 40, datetime.date(2024, 5, 1)]]), "row 4, column 'Module'"),
        (workbook([*GEARS, ["C", 40, datetime.time(1, 30)]]), "row 4, column 'Module'"),
        (workbook([*GEARS, ["Total", 51]]), "row 4: 'Total' looks like a row of totals"),
        (workbook([*GEARS, ["C", 40, 2, 5.5]]), "row 4: '5.5' is in column 4, which has no header"),
        (workbook([["modul"], [2]]), "Did you mean 'module'?"),
        (workbook([]), "is empty"),
        (workbook({"Pinions": GEARS, "Wheels": GEARS}), 'Name one, like "gears.xlsx#Pinions"'),
        (workbook(GEARS, lambda sheet: sheet.cell(1_000_000, 1000, "x")), "Clear any stray cell"),
        (workbook(GEARS)[:-200], "is a damaged workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(data, cause):
    with pytest.raises(InputError) as error:
        read(data)
    assert cause in str(error.value)


def test_a_sheet_is_named_or_else_is_the_one_that_holds_the_table(caplog):
    sheets = {"Cover": [["Press line"], ["Module", 2], ["Drawn by", "QA"]], "Gears": GEARS, "Old": GEARS[:2]}
    data = workbook(sheets, lambda sheet: setattr(sheet, "sheet_state", "hidden"))
    assert read(data)["Part"] == ["A", "B"] and "read the sheet 'Gears'" in caplog.text
    assert read(data, "gears.xlsx#old")["Part"] == ["A"]
    with pytest.raises(InputError, match=r"Unknown sheet 'Gaers' in gears.xlsx. Did you mean 'Gears'"):
        read(data, "gears.xlsx#Gaers")


def test_hidden_rows_are_read_and_pointed_out(caplog):
    data = workbook(GEARS, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    assert read(data)["Part"] == ["A", "B"] and "row 3: rows that are hidden" in caplog.text


def test_a_small_file_cannot_unpack_beyond_the_limit(monkeypatch):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["fillet", *["x" * 5000] * 100])
    for module, cause in ((workbook_cells, "MB of text"), (workbook_xml, "unpacks to")):
        monkeypatch.setattr(module, "TABLE_LIMIT", 10_000)
        with pytest.raises(InputError, match=cause):
            read(file.getvalue())


def test_a_damaged_part_gives_a_table_or_a_clear_error():
    rng = random.Random(0)
    source = zipfile.ZipFile(io.BytesIO(workbook(GEARS, merging("A2:A3"))))
    parts = [name for name in source.namelist() if name.startswith("xl/") and "theme" not in name]
    outcomes = set()
    for _ in range(150):
        damaged = rng.choice(parts)
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name in source.namelist():
                content = bytearray(source.read(name))
                if name == damaged:
                    content[rng.randrange(len(content))] = rng.choice(b'09AZ"<-')
                archive.writestr(name, bytes(content))
        try:
            outcomes.add(type(read(file.getvalue())))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {dict, InputError}


def test_one_workbook_gives_the_designs_and_the_cases_and_the_folder_resumes_alone(tmp_path, run_here):
    duty = [["Case", "Torque"], ["cruise", 20], ["stall", 90]]
    (tmp_path / "line.xlsx").write_bytes(workbook({"Gears": GEARS, "Load cases": duty}))
    study = tmp_path / "study.toml"
    study.write_text(
        'task = "root-stress"\ncases = "line.xlsx#Load cases"\n[sweep]\ntable = "line.xlsx#Gears"\n'
    )
    folder = run_here(study).folder
    before = rows(folder)
    assert before[0]["tension_stall"] == root_stress(teeth=20, module=1.125, torque=90).tension
    run_here(study, folder)
    (tmp_path / "line.xlsx").unlink()
    shutil.rmtree(f"{folder}/results")
    resume(folder, workers=0, report=False, progress=False)
    assert rows(folder) == before


def test_a_tasks_own_table_may_be_a_sheet(tmp_path, run_here):
    bearings = list(
        csv.reader(next(Path(tasks.__file__).parent.glob("_reducer/*.csv")).read_text().splitlines())
    )
    (tmp_path / "stock.xlsx").write_bytes(workbook({"Gears": GEARS, "Bearings": bearings}))
    (tmp_path / "stock.csv").write_text("\n".join(",".join(map(str, row)) for row in bearings))
    names = [str(tmp_path / name) for name in ("stock.csv", "stock.xlsx", "stock.xlsx#Bearings")]
    folder = run_here({"task": "reducer", "vary": {"bearing_table": names}}).folder
    shutil.rmtree(f"{folder}/results")
    resume(folder, workers=0, report=False, progress=False)
    first, *others = (row | {"point": 0, "bearing_table": ""} for row in rows(folder))
    assert first["status"] == "ok" and others == [first, first]


def test_an_exported_workbook_is_a_table_of_designs(tmp_path, run_here, ask):
    vary = {"profile_shift": {"from": 0, "to": 0.4}, "tool_radius": [0.2, 0.3], "pressure_angle": [20, 22.5]}
    study = {"task": "root-stress", "inputs": {"power": 3, "speed": 900}, "goal": {"minimize": "tension"}}
    first = run_here(study | {"vary": vary, "sweep": {"method": "random", "points": 4}})
    ask("export", first.folder, tmp_path / "rows.xlsx")
    again = run_here({"task": "root-stress", "sweep": {"table": tmp_path / "rows.xlsx"}}).table
    assert again["tension"] == first.table["tension"]
    assert set(again.column_names) - set(first.table.column_names) == {"table_point"}
