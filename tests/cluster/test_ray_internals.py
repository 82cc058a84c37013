"""The private names of Ray and Optuna stay in one place, and a missing one is explained."""

import re
from pathlib import Path

import pytest

from gearstudy.cluster._ray_internals import NAMES, find, local_heads
from gearstudy.cluster._work import ClusterError
from gearstudy.studies._errors import StudyFailed
from gearstudy.studies._search.nsga2 import _Breeder

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("key", NAMES)
def test_the_installed_ray_has_the_private_name(key):
    assert find(key) is not None


def test_a_renamed_private_name_is_reported_with_the_ray_to_install(monkeypatch):
    monkeypatch.delattr("ray._private.services.find_gcs_addresses")
    with pytest.raises(ClusterError, match=r"find_gcs_addresses.* is missing(.|\n)*pip install 'ray\["):
        local_heads()


def test_a_renamed_private_name_of_optuna_is_reported_with_the_optuna_to_install():
    plan = {"mutation_eta": 20, "population": 8, "stride": 0.5, "crossover_shares": [0.5], "mutations": 1}
    breeder = _Breeder(plan, 2)
    del breeder._rng
    with pytest.raises(StudyFailed, match="pip install 'optuna"):
        breeder.seed(1)


def test_no_other_file_imports_a_private_name_of_ray_or_optuna():
    private = re.compile(r"\b(ray|optuna)(\.\w+)*(\.| import )_[a-z]")
    files = [path for package in ("tasks", "cluster", "studies") for path in (ROOT / package).rglob("*.py")]
    assert [path.name for path in files if private.search(path.read_text())] == ["_ray_internals.py"]
