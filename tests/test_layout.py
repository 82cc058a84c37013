"""The three packages keep to their jobs."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import gearstudy.studies
import gearstudy.tasks
from gearstudy.tasks._registry import TASKS

ROOT = Path(__file__).parent.parent
TASK_FOLDERS = {module.split(".")[0] for module in TASKS.values()}
FORBIDDEN = {
    "tasks": ("gearstudy.cluster", "gearstudy.studies", "ray", "optuna", "pyarrow"),
    "cluster": ("gearstudy.tasks", "gearstudy.studies", "optuna"),
}


def imports(path, *, for_types=True):
    tree = ast.parse(path.read_text())
    if not for_types:
        tree.body = [node for node in tree.body if not ast.unparse(node).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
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


def imported_from_tasks(folder):
    """The names below `gearstudy.tasks` that a folder of tasks/ imports from outside itself."""
    names = {name for path in (ROOT / "tasks" / folder).rglob("*.py") for name in imports(path)}
    inside = {name.removeprefix("gearstudy.tasks.") for name in names if name.startswith("gearstudy.tasks.")}
    return {name for name in inside if name.split(".")[0] != folder}


def test_nothing_imports_a_task_from_outside_it():
    folders = [path.parent.name for path in (ROOT / "tasks").glob("*/__init__.py")]
    assert set(folders) > TASK_FOLDERS
    for folder in folders:
        assert {name for name in imported_from_tasks(folder) if name.split(".")[0] in TASK_FOLDERS} == set()


def test_geometry_imports_only_its_exception():
    assert imported_from_tasks("_geometry") == {"_declare.errors.InvalidDesign"}


@pytest.mark.parametrize("folder", sorted(TASK_FOLDERS))
def test_each_task_has_the_same_three_files(folder):
    assert {"declaration.py", "task.py", "views.py"} <= {
        path.name for path in (ROOT / "tasks" / folder).iterdir()
    }


def test_no_files_import_each_other_in_a_circle():
    """Imports inside functions count too."""
    modules = {
        ".".join(("gearstudy", *path.relative_to(ROOT).with_suffix("").parts)).removesuffix(".__init__"): path
        for package in ("tasks", "cluster", "studies")
        for path in (ROOT / package).rglob("*.py")
    }
    graph = {
        module: {
            name if name in modules else name.rpartition(".")[0] for name in imports(path, for_types=False)
        }
        for module, path in modules.items()
    }
    TopologicalSorter(graph).prepare()


def test_studies_and_cluster_name_no_task():
    names = re.compile("|".join(name.replace("-", "[-_]") for name in TASKS))
    files = [path for package in ("studies", "cluster") for path in (ROOT / package).rglob("*.py")]
    assert files
    assert [path for path in files if names.search(path.read_text())] == []


def test_the_public_names_are_these():
    assert sorted(gearstudy.studies.__all__) == [
        *("InputError", "Results", "StudyFailed", "load", "resume", "run")
    ]
    assert set(gearstudy.tasks.__all__) == {
        *("InputError", "InvalidDesign", "Unit", "vectorized"),
        *("Task", "number", "integer", "choice", "output", "Views", "Picture", "Line"),
        *("root_stress", "root_optimize", "bevel_root_stress"),
        *("bevel_root_optimize", "involute_fit", "tooth_vibration", "spiral_bevel", "reducer"),
        "gear_pair",
        "loaded_contact",
    }
    for package in ("tasks", "cluster", "studies"):
        assert [p.name for p in (ROOT / package).iterdir() if p.name[0] != "_" and p.name != "py.typed"] == []
