"""Tasks behave as a Python programmer expects: help, types, pickling and equality."""

import ast
import copy
import inspect
import os
import pickle
import pydoc
import re
import subprocess
import sys

import pytest
from docstring_parser import DocstringStyle, parse

from gearstudy.tasks import InvalidDesign, involute_fit, root_stress, spiral_bevel
from gearstudy.tasks._registry import TASKS, load
from tests.stubs import STUB, stub

# Each line that mypy must reject ends with the code of its error.
PROGRAM = """\
from dataclasses import asdict
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks import InputError, Task, involute_fit, number, reducer, root_stress, spiral_bevel
from gearstudy.tasks import root_stres  # attr-defined

Floats = NDArray[np.float64]
assert_type(root_stress(teeth=24, module="10 DP", torque=50, load=None, fillet="circle").tension, float)
assert_type(root_stress(teeth=np.int64(24), module=np.float32(2)).tension_distribution, Floats)
assert_type(spiral_bevel(power="100 hp", speed=1800).volume, float)
assert_type(spiral_bevel(torque="900 Nm", spiral_angle=[20, 25]).volume, Floats)
assert_type(spiral_bevel(spiral_angle=np.linspace(20, 35, 4), pinion_teeth=range(12, 16)).volume, Floats)
assert_type(reducer(arrangement=["straddle", "single_side_overhung"], face_width=[[16], [20]]).merit, Floats)
asdict(involute_fit(points={"x": [1.0], "y": [2.0]}))
root_stress(teth="x")  # call-arg
root_stress().tenson  # attr-defined
root_stress(teeth="x")  # arg-type
root_stress(fillet="circel")  # arg-type
root_stress(module=[1, 2])  # arg-type
root_stress(module=None)  # arg-type
root_stress(24)  # call-arg
spiral_bevel(module_series="frist")  # call-overload
spiral_bevel(torque=[1, 2]).volum  # attr-defined
"""


def without_layout(code):
    return re.sub(r"(\\n|\s)+", "", ast.dump(ast.parse(code)))


def test_the_stub_is_current():
    is_current = without_layout(STUB.read_text()) == without_layout(stub())
    assert is_current, "Run: make reference"


def test_mypy_rejects_wrong_calls_and_accepts_right_ones(tmp_path):
    (tmp_path / "library/gearstudy").mkdir(parents=True)
    (tmp_path / "library/gearstudy/tasks").symlink_to(STUB.parent)
    (tmp_path / "program.py").write_text(PROGRAM)
    # Pint is large, and plays no part in these types.
    settings = "[mypy]\nstrict = True\nfollow_imports = silent\n[mypy-pint.*]\nfollow_imports = skip\n"
    (tmp_path / "mypy.ini").write_text(settings)
    command = [sys.executable, "-m", "mypy", "--cache-dir", os.devnull, "program.py"]
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"MYPYPATH": "library"}, capture_output=True, text=True
    )
    found = re.findall(r"^program.py:(\d+): error: .*\[([a-z-]+)\]$", done.stdout, re.MULTILINE)
    lines = enumerate(PROGRAM.splitlines(), start=1)
    assert found == [(str(n), line.partition("# ")[2]) for n, line in lines if "# " in line], done.stdout


@pytest.mark.parametrize("name", TASKS)
def test_the_docstring_lists_every_input_and_output_in_numpy_style(name):
    task = load(name)
    parsed = parse(task.__doc__, DocstringStyle.NUMPYDOC)
    assert [parameter.arg_name for parameter in parsed.params] == list(inspect.signature(task).parameters)
    assert [returned.return_name for returned in parsed.many_returns] == list(task.outputs)


def test_help_shows_types_defaults_units_and_ranges():
    text = " ".join(pydoc.render_doc(root_stress).split())
    assert re.search(r"module : float or str, default 24.0 module m. Unit: mm. Range: .*10 DP", text)
    assert "Replaces `load`" in text
    assert "mate_clearance >= 0" in text


@pytest.mark.parametrize("name", TASKS)
def test_a_built_in_task_pickles_by_its_public_name(name):
    task = load(name)
    assert pickle.loads(pickle.dumps(task)) is task
    assert copy.deepcopy(task) is task
    assert b"gearstudy.tasks._" not in pickle.dumps(task)


def test_a_task_and_its_result_cross_to_another_process():
    program = "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer)(teeth=24), sys.stdout.buffer)"
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, input=pickle.dumps(involute_fit), capture_output=True, check=True)
    assert pickle.loads(done.stdout) == involute_fit(teeth=24)


def test_results_with_array_outputs_compare():
    assert root_stress(teeth=24) == root_stress(teeth=24)
    assert root_stress(teeth=24) != root_stress(teeth=25)
    assert root_stress(teeth=24) != involute_fit(teeth=24)


def test_results_of_array_calls_compare_with_their_invalid_designs():
    result = spiral_bevel(torque=[900, -1])
    assert result == pickle.loads(pickle.dumps(result))
    assert result != spiral_bevel(torque=[901, -1])
    assert result != spiral_bevel(torque=[900, -2])
    assert spiral_bevel(torque=[900]) != spiral_bevel(torque=900)
    assert len({spiral_bevel(torque=900), spiral_bevel(torque=900)}) == 1


def test_an_invalid_design_keeps_its_cause_through_pickle():
    error = pickle.loads(pickle.dumps(InvalidDesign("No wall.", where=[True])))
    assert (str(error), error.where) == ("No wall.", [True])
