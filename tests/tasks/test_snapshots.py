import json

import pytest

from gearstudy.tasks._registry import TASKS, load
from tests.tasks.snapshot import outputs_of, path_of

# Another processor's last digits steer an optimiser along another path, to nearly the same stress.
OPTIMUM = {"tension": 5e-3, "baseline_tension": 1e-6, "contact_ratio": 1e-3}


@pytest.mark.parametrize("name", TASKS)
def test_a_tasks_numbers_change_only_with_its_revision(name):
    task = load(name)
    assert path_of(task).exists(), f"Revision {task.revision} has no snapshot. Run: make snapshots"
    designs = json.loads(path_of(task).read_text())
    assert 2 * sum(design["outputs"] is not None for design in designs) > len(designs)
    remedy = "If the change is meant, raise the task's revision and run: make snapshots"
    for design in designs:
        stored, found = design["outputs"], outputs_of(task, design["inputs"])
        assert (stored is None) == (found is None), f"{design['inputs']} changed its validity. {remedy}"
        if stored is None:
            continue
        tolerances = OPTIMUM if name.endswith("-optimize") else dict.fromkeys(stored, 1e-6)
        for output, tolerance in tolerances.items():
            expected = stored[output]
            if not isinstance(expected, str | None):
                expected = pytest.approx(expected, rel=tolerance, abs=1e-9)
            assert found[output] == expected, f"{output} of {design['inputs']} changed. {remedy}"
