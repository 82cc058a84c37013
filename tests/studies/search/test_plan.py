"""What `auto` picks, and what cannot work."""

import json
import subprocess
import sys

import pytest

from gearstudy.studies._search.plan import choose_sampler
from gearstudy.studies._search.problem import Dimension
from gearstudy.tasks._declare.errors import InputError
from tests.studies.search.drive import LEAST, MIXED, problem

REAL = [Dimension(name, 0, 1) for name in "wxyz"]
NUMERIC = MIXED[:-1]
TWO = (*LEAST, ("life", "maximize"))


@pytest.mark.parametrize(
    ("dimensions", "goal", "trials", "parallel", "expected"),
    [
        (REAL, LEAST, 60, 1, "tpe"),
        (REAL, LEAST, 300, 8, "cmaes"),
        (REAL, LEAST, 300, 64, "tpe"),
        (REAL, LEAST, 100_000, 8, "cmaes"),
        (NUMERIC, LEAST, 500, 8, "cmaes"),
        (NUMERIC, LEAST, 5000, 8, "nsga2"),
        (MIXED, LEAST, 500, 8, "tpe"),
        (MIXED, LEAST, 5000, 8, "nsga2"),
        (REAL, TWO, 200, 8, "tpe"),
        (REAL, TWO, 2000, 8, "nsga2"),
    ],
)
def test_auto_weighs_the_space_the_goal_and_the_budget(dimensions, goal, trials, parallel, expected):
    plan = choose_sampler("auto", problem(dimensions, goal, parallel=parallel), trials)
    assert plan["name"] == expected
    assert json.loads(json.dumps(plan)) == plan


@pytest.mark.parametrize(
    ("requested", "dimensions", "goal", "message"),
    [
        ("cmaes", REAL, TWO, 'one objective, and .goal. has 2. Use "auto"'),
        ("cma-es", REAL, LEAST, "Did you mean 'cmaes'"),
        ("auto", [], LEAST, "Add an input to .vary."),
        ("tpe", REAL, (), "Add minimize or maximize"),
    ],
)
def test_a_request_that_cannot_work_is_refused_with_a_remedy(requested, dimensions, goal, message):
    with pytest.raises(InputError, match=message):
        choose_sampler(requested, problem(dimensions, goal), 100)


def test_planning_does_not_import_optuna():
    code = "import sys, gearstudy.studies._search.plan; print('optuna' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_cmaes_loads_scipy_stats_only_when_it_calls_it():
    code = (
        "import sys, gearstudy.studies._search.cma, cmaes._cmawm as margin;"
        "print('scipy.stats' in sys.modules); print(margin.norm_cdf(0));"
        "from scipy import stats; print(stats.__name__)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["False", "0.5", "scipy.stats"]
