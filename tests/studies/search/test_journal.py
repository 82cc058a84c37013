"""Stock Optuna reads the journal."""

import logging
import math

import optuna
import pytest
from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.storages.journal import JournalFileBackend, JournalStorage
from optuna.trial import TrialState

from gearstudy.studies._search.problem import Dimension, Outcome
from tests.studies.search.drive import MIXED, SAMPLERS, feasible_values, finish, mixed, problem, start

pytestmark = pytest.mark.filterwarnings("error")


def load(search, folder):
    path = folder / "optuna.log"
    path.write_bytes(search.take_journal())
    return optuna.load_study(study_name="study", storage=JournalStorage(JournalFileBackend(str(path))))


def test_optuna_sees_each_trial_as_it_was(tmp_path):
    search = start("random", problem(MIXED, constraints=("shift <= 0.3",)), 60)
    trials = finish(search, mixed)
    study = load(search, tmp_path)
    assert study.metric_names == ["loss"]
    assert [trial.params for trial in study.trials] == trials
    assert study.best_value == min(feasible_values(trials, mixed))[0]
    kinds = set()
    for trial in study.trials:
        outcome = mixed(**trial.params)
        kinds.add((outcome.failed, outcome.values is None))
        if outcome.failed:
            assert (trial.state, trial.values) == (TrialState.FAIL, None)
        elif outcome.values is None:
            assert (trial.state, trial.value, trial.constraints) == (TrialState.COMPLETE, math.inf, {"0": 1})
        else:
            assert trial.value == outcome.values[0]
            violation = outcome.violations[0]
            assert trial.constraints == {"0": violation > 0, "shift <= 0.3": violation}
    assert len(kinds) == 3
    distributions = study.trials[0].distributions
    assert distributions["shift"] == FloatDistribution(-0.2, 0.6, step=0.1)
    assert distributions["cycles"] == IntDistribution(1, 1000, log=True)
    assert distributions["steel"] == CategoricalDistribution(["soft", None, True])


def test_optuna_finds_the_front_without_the_invalid_designs(tmp_path):
    goal = (("cost", "minimize"), ("life", "maximize"))
    search = start("nsga2", problem([Dimension("x", 0, 1, step=1 / 3)], goal), 4)
    finish(search, lambda x: Outcome((x, x)) if x > 0 else Outcome(None))
    front = sorted(trial.params["x"] for trial in load(search, tmp_path).best_trials)
    assert front == pytest.approx([1 / 3, 2 / 3, 1], abs=1e-13)


def test_trials_in_flight_are_running(tmp_path):
    search = start("tpe", problem(MIXED), 20)
    asked = search.step()
    running = load(search, tmp_path).get_trials(states=[TrialState.RUNNING])
    assert {trial.number: trial.params for trial in running} == asked


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_optuna_says_nothing_and_keeps_its_log_level(sampler, caplog):
    logger, level = logging.getLogger("optuna"), optuna.logging.get_verbosity()
    logger.addHandler(caplog.handler)
    try:
        finish(start(sampler, problem(MIXED, constraints=("shift <= 0.3",)), 40), mixed)
    finally:
        logger.removeHandler(caplog.handler)
    assert (caplog.text, optuna.logging.get_verbosity()) == ("", level)
