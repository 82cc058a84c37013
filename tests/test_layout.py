"""The three packages keep to their jobs."""

import ast
import re
from pathlib import Path

import pytest

import gearstudy.studies
import gearstudy.tasks
from gearstudy.tasks._registry import TASKS

ROOT = Path(__file__).parent.parent
FORBIDDEN = {
    "tasks": ("gearstudy.cluster", "gearstudy.studies", "ray", "optuna", "pyarrow"),
    "cluster": ("gearstudy.tasks", "gearstudy.studies", "optuna"),
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_flow_one_way(package):
    found = [(path, name) for path in (ROOT / package).rglob("*.py") for name in imports(path)]
    assert found
    assert [(path, name) for path, name in found if name.startswith(FORBIDDEN[package])] == []


def test_studies_and_cluster_name_no_task():
    names = re.compile("|".join(name.replace("-", "[-_]") for name in TASKS))
    files = [path for package in ("studies", "cluster") for path in (ROOT / package).rglob("*.py")]
    assert files
    assert [path for path in files if names.search(path.read_text())] == []


def test_the_public_names_are_these():
    assert sorted(gearstudy.studies.__all__) == [
        *("ClusterError", "InputError", "Results", "StudyFailed", "load", "resume", "run")
    ]
    assert set(gearstudy.tasks.__all__) == {
        *("InputError", "InvalidDesign", "Unit", "vectorized"),
        *("Task", "number", "integer", "choice", "output", "Views", "Picture", "Line"),
        *("root_stress", "root_optimize", "bevel_root_stress"),
        *("bevel_root_optimize", "involute_fit", "tooth_vibration", "spiral_bevel", "reducer"),
        "gear_pair",
    }
    for package in ("tasks", "cluster", "studies"):
        assert [p.name for p in (ROOT / package).iterdir() if p.name[0] != "_" and p.name != "py.typed"] == []
