"""The same trials, however the results arrive and wherever the journal is cut."""

import json
import random

import pytest

from gearstudy.studies._search.plan import choose_sampler
from gearstudy.studies._search.problem import Dimension, Outcome
from gearstudy.studies._search.search import Search
from tests.studies.search.drive import MIXED, SAMPLERS, finish, mixed, problem, start

PROBLEM = problem(MIXED, constraints=("shift <= 0.3",))
TRIALS = 50
# Small enough that TPE forgets trials and looks closely, and the others restart and select, in 50 trials.
SMALL = {
    "tpe": {"recent": 12, "elite": 4, "close_from": 20, "close_to": 3},
    "cmaes": {"population": 6, "patience": 1},
    "nsga2": {"population": 8},
    "random": {},
}


def resumed(sampler, journal=b"", trials=TRIALS, problem=PROBLEM):
    plan = choose_sampler(sampler, problem, TRIALS) | SMALL[sampler]
    return Search(problem, json.loads(json.dumps(plan)), trials, journal)


@pytest.fixture(scope="module", params=SAMPLERS)
def unbroken(request):
    search = resumed(request.param)
    return request.param, finish(search, mixed), search.take_journal()


def test_the_order_of_results_does_not_matter(unbroken):
    sampler, trials, _ = unbroken
    assert len(trials) == TRIALS
    assert finish(resumed(sampler), mixed, random.Random(1)) == trials


def test_a_journal_cut_twice_at_any_byte_gives_the_same_trials(unbroken):
    sampler, trials, whole = unbroken
    rng = random.Random(2)
    for share in (0.001, 0.3, 0.6, 0.8, 0.95):
        journal = whole[: int(share * len(whole))]
        for _ in range(2):
            search = resumed(sampler, journal)
            assert finish(search, mixed, rng) == trials
            rest = search.take_journal()
            journal = journal[: search.kept] + rest[: rng.randrange(len(rest) // 2, len(rest))]


def test_only_whole_steps_are_kept():
    search, ends, journal = resumed("random", trials=6), [0], b""
    while not search.done:
        for number, params in search.untold().items():
            search.report(number, mixed(**params))
        search.step()
        journal += search.take_journal()
        ends.append(len(journal))
    line_ends = [index + 1 for index, byte in enumerate(journal) if byte == ord("\n")]
    for cut in {end + offset for end in line_ends for offset in (-9, -1, 0, 1)}:
        assert resumed("random", journal[:cut]).kept == max(end for end in ends if end <= cut)


@pytest.mark.parametrize("tail", [b"\0" * 300, b"\xff\xfe\n", b"[]\n", b'{"op_code":4}\n', b"7\n"])
def test_rubbish_after_the_last_step_is_dropped(unbroken, tail):
    sampler, _, journal = unbroken
    search = resumed(sampler, journal + tail)
    assert (search.kept, search.done, search.step()) == (len(journal), True, None)


def test_more_trials_continue_a_finished_search(unbroken):
    sampler, trials, journal = unbroken
    search = resumed(sampler, journal, TRIALS + 15)
    longer = finish(search, mixed)
    assert longer[:TRIALS] == trials
    assert len({str(params) for params in longer}) == TRIALS + 15
    rest = search.take_journal()
    assert finish(resumed(sampler, journal + rest[: len(rest) // 2], TRIALS + 15), mixed) == longer


@pytest.mark.parametrize("sampler", ["tpe", "nsga2"])
def test_a_search_for_a_front_resumes(sampler):
    two = problem([Dimension("x", 0, 1), Dimension("y", 0, 1)], (("a", "minimize"), ("b", "maximize")))

    def function(x, y):
        return Outcome((x + y, x - y))

    search = resumed(sampler, problem=two)
    trials, journal = finish(search, function), search.take_journal()
    assert finish(resumed(sampler, journal[: len(journal) * 2 // 3], problem=two), function) == trials


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_the_seed_changes_the_trials(sampler):
    firsts = [start(sampler, problem(MIXED, seed=seed), 20).step()[0]["x"] for seed in (0, 1, -1, 2**70)]
    assert len(set(firsts)) == 4


@pytest.mark.parametrize("sampler", ["tpe", "random"])
def test_a_step_waits_for_the_oldest_trial_and_replaces_it(sampler):
    search, result = start(sampler, problem(MIXED, parallel=3), 9), Outcome((1.0,))
    assert list(search.step()) == [0, 1, 2]
    search.report(1, result)
    assert search.step() is None
    search.report(0, result)
    assert [list(search.step()), list(search.step()), search.step()] == [[3], [4], None]
    search.report(0, result)
    assert (list(search.untold()), search.step()) == ([2, 3, 4], None)


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_at_least_parallel_trials_are_in_flight(sampler):
    assert len(start(sampler, problem(MIXED, parallel=100), 500).step()) >= 100
