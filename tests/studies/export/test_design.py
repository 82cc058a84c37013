import os
import subprocess
import sys

import numpy as np
import pytest

from gearstudy.studies._export.design import check_format, export_design, formats
from gearstudy.tasks import InvalidDesign, gear_pair, involute_fit, root_stress, spiral_bevel, tooth_vibration
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.views import Table, Views


def test_a_task_has_the_formats_of_its_views():
    assert formats(root_stress) == [".dxf", ".svg", ".step", ".stl", ".vtu", ".inp"]
    assert formats(gear_pair) == [".dxf", ".svg", ".step", ".stl", ".html"]
    assert formats(tooth_vibration) == [".dxf", ".svg", ".vtu"]
    assert formats(spiral_bevel) == []


@pytest.mark.parametrize(
    ("task", "name", "message"),
    [
        (involute_fit, "a.inp", r"involute-fit has no \.inp export\. Its formats are \.dxf, \.svg;"),
        (involute_fit, "dxf", r"no suffix\. Its formats are \.dxf"),
        (spiral_bevel, "a.dxf", r"no format for one design; a study's rows export as \.csv"),
    ],
)
def test_a_format_that_a_task_lacks_is_refused_naming_those_it_has(task, name, message, tmp_path):
    with pytest.raises(InputError, match=message):
        check_format(task, tmp_path / name)


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "gear.svg").write_text("old")
    with pytest.raises(InvalidDesign):
        export_design(root_stress, {"teeth": 8, "profile_shift": 1.2}, path)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


@pytest.mark.parametrize(
    "name", ["missing/a.svg", "folder.svg", "pipe.svg", "x" * 300 + ".svg"], ids=range(4)
)
def test_a_path_that_cannot_be_written_is_an_input_error(name, tmp_path):
    (tmp_path / "folder.svg").mkdir()
    os.mkfifo(tmp_path / "pipe.svg")
    with pytest.raises(InputError, match=r"cannot be written|is a folder"):
        export_design(involute_fit, {}, tmp_path / name)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    (real := tmp_path / "real").touch(0o640)
    (link := tmp_path / "link.svg").symlink_to(real)
    export_design(involute_fit, {}, link)
    assert link.is_symlink()
    assert real.read_text().startswith("<?xml")
    assert real.stat().st_mode & 0o777 == 0o640


def test_the_writers_libraries_load_only_when_used():
    script = "import sys, gearstudy.studies._export.design; print({'ezdxf', 'meshio'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("name", "text"), [("a.tsv", "x (mm)\tside\n0.1\tleft\n"), ("a.csv", "x (mm),side\n0.1,left\n")]
)
def test_a_table_is_delimited_as_its_suffix_says(name, text, tmp_path, monkeypatch):
    table = Table({"x (mm)": np.array([0.1]), "side": ["left"]}, "One row.")
    monkeypatch.setattr(involute_fit, "views", Views(table=lambda design: table))
    assert export_design(involute_fit, {}, tmp_path / name) == "One row."
    assert (tmp_path / name).read_text() == text
