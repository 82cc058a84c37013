"""Spreads, the yield's interval, the inputs' influence and the limits that bind."""

import numpy as np
import pytest
from scipy import stats

from gearstudy.studies._analysis.answer_text import show_share, yield_interval
from gearstudy.studies._analysis.influence import influence
from gearstudy.studies._analysis.limits import assess_limits
from gearstudy.studies._analysis.query import Query
from gearstudy.studies._analysis.summary import RunningStats
from gearstudy.studies._store.folder import open_folder


def test_a_standard_deviation_keeps_its_digits_far_from_zero():
    values, stats = 1e9 + np.random.default_rng(0).normal(size=10_000), RunningStats()
    for some in np.array_split(values, 7):
        stats.add(np.append(some, [np.nan, np.inf]))
    assert (stats.count, stats.low, stats.high) == (10_000, values.min(), values.max())
    assert stats.sd == pytest.approx(np.std(values - 1e9, ddof=1), rel=1e-7)


@pytest.mark.parametrize("good", [0, 1, 190, 200])
def test_the_yields_interval_is_wilsons(good):
    expected = stats.binomtest(good, 200).proportion_ci(method="wilson")
    assert yield_interval(good, 200) == pytest.approx(tuple(expected), abs=1e-7)


def test_a_few_rejects_are_not_rounded_away():
    assert [show_share(good, 100_000) for good in (99_988, 100_000, 12)] == ["99.988%", "100%", "0.012%"]


def test_independent_inputs_get_sobols_indices():
    """Ishigami's function, whose first-order indices are known in closed form."""
    x, y, z = np.random.default_rng(0).uniform(-np.pi, np.pi, (3, 20_000))
    found = influence({"x": x, "y": y, "z": z}, (), np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x))
    assert found.shares == pytest.approx({"x": 0.3139, "y": 0.4424, "z": 0}, abs=0.015)
    assert found.alone == pytest.approx(found.shares, abs=0.005)


def test_an_input_that_only_follows_another_explains_nothing_alone():
    cause, noise, idle = np.random.default_rng(0).normal(size=(3, 5000))
    found = influence({"cause": cause, "follower": cause + noise, "idle": idle}, (), cause)
    # The follower explains half by itself and nothing after the cause, so a quarter on average.
    assert found.shares == pytest.approx({"cause": 0.75, "follower": 0.25, "idle": 0}, abs=0.015)
    assert found.alone == pytest.approx({"cause": 0.5, "follower": 0, "idle": 0}, abs=0.025)


def test_too_few_rows_give_no_influence():
    assert influence({"x": np.arange(8.0), "y": np.arange(8.0) % 3}, (), np.arange(8.0)) is None


def test_a_limit_binds_if_it_is_reached_or_alone_keeps_out_a_better_design(run_here):
    constraints = ["x <= 3.5", "y <= 2.01", "x + y <= 7.5", "x >= 1"]
    study = {"task": lambda x, y: {"gain": 2 * x + y}, "vary": {"x": [0, 1, 2, 3, 4, 5], "y": [1, 2]}}
    results = run_here(study | {"goal": {"maximize": ["gain"], "constraints": constraints}})
    limits = assess_limits(Query(open_folder(results.folder)), results.best())
    found = [(limit.binds, limit.better, limit.broken) for limit in limits]
    assert found == [(True, 11, 4), (True, None, 0), (False, None, 0), (False, None, 2)]
