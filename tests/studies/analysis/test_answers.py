"""`best` and `pareto`, against brute force."""

import itertools
import math
from typing import Annotated

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gearstudy.studies import load, run
from gearstudy.studies._analysis.front import Front
from gearstudy.tasks import InvalidDesign, Unit, vectorized
from tests.support import rows

QUIET = {"workers": 0, "report": False, "progress": False}


def rough(x: int, size: Annotated[float, Unit("mm")], steel: str):
    """Few distinct values, so that ties abound; and every kind of row that is no answer."""
    if x % 17 == 3:
        raise InvalidDesign(f"x = {x} is pointed")
    if x % 19 == 4:
        raise KeyError(x)
    a, b, c = np.random.default_rng([x, int(size), len(steel)]).integers(0, 12, 3).tolist()
    return {"a": a, "b": b - a, "c": None if x % 7 == 1 else c, "even": a % 2 == 0, "curve": [a, b]}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Its rows are stored out of order and in five parts, as a cluster leaves them."""
    folder = tmp_path_factory.mktemp("answers")
    vary = {"x": list(range(60)), "size": [10, 20, 30], "steel": ["mild", "nitrided"]}
    run(
        {"task": rough, "vary": vary, "goal": {"minimize": ["a"], "constraints": ["a >= 2"]}}, folder, **QUIET
    )
    table = pq.read_table(folder / "results")
    for part in (folder / "results").iterdir():
        part.unlink()
    for number, some in enumerate(np.array_split(np.random.default_rng(0).permutation(len(table)), 5)):
        pq.write_table(table.take(some), folder / f"results/part-{number:05d}.parquet", row_group_size=25)
    return load(folder), rows(folder)


def brute_front(costs):
    """`costs` maps a point to a tuple."""
    beaten = lambda own: any(c != own and all(map(float.__le__, c, own)) for c in costs.values())  # noqa: E731
    return sorted((point for point, own in costs.items() if not beaten(own)), key=lambda p: (costs[p], p))


def brute_knee(costs, front):
    ends = [(min(column), max(column)) for column in zip(*(costs[point] for point in front), strict=True)]
    shares = lambda p: [(c - lo) / (hi - lo or 1) for c, (lo, hi) in zip(costs[p], ends, strict=True)]  # noqa: E731
    return min(front, key=lambda point: (round(math.hypot(*shares(point)), 12), point))


GOALS = [
    dict(zip(names, signs, strict=True))
    for names in (["a"], ["c"], ["a", "b"], ["a", "b", "c"], ["b", "size", "even", "c"])
    for signs in itertools.islice(
        itertools.product((1, -1), repeat=len(names)), 0, None, len(names) // 4 * 4 + 1
    )
]


@pytest.mark.parametrize("goal", GOALS, ids=str)
def test_any_mix_of_objectives_agrees_with_brute_force(study, goal):
    results, table = study
    asked = {"minimize": [n for n in goal if goal[n] > 0], "maximize": [n for n in goal if goal[n] < 0]}
    names = asked["minimize"] + asked["maximize"]
    costs = {
        row["point"]: tuple(goal[name] * float(row[name]) for name in names)
        for row in table
        if row["status"] == "ok" and row["a"] >= 2 and all(row[name] is not None for name in names)
    }
    expected, front = brute_front(costs), results.pareto(**asked)
    assert front["point"].to_pylist() == expected
    knee = brute_knee(costs, expected)
    assert front.filter(front["knee"])["point"].to_pylist() == [knee]
    assert table[knee].items() <= results.best(**asked).items()


@pytest.mark.parametrize(
    ("where", "holds"),
    [
        ("size <= 0.5 in", lambda row: row["size"] <= 12.7),
        (["steel == 'mild'", "3 < b <= 6"], lambda row: row["steel"] == "mild" and 3 < row["b"] <= 6),
        ("even", lambda row: row["even"]),
        ("c != 0", lambda row: row["c"] not in (0, None)),
        ("a + b > x / 4", lambda row: row["a"] + row["b"] > row["x"] / 4),
    ],
)
def test_where_narrows_and_the_studys_own_limits_stay(study, where, holds):
    results, table = study
    kept = [row for row in table if row["status"] == "ok" and row["a"] >= 2 and holds(row)]
    least = min(row["a"] for row in kept)
    tied = [row["point"] for row in kept if row["a"] == least]
    assert results.pareto(where=where)["point"].to_pylist() == tied
    assert results.best(where=where)["point"] == tied[0]


def test_arithmetic_is_an_objective_and_a_division_by_zero_is_no_value(study):
    results, table = study
    kept = [row for row in table if row["feasible"] and row["b"]]
    expected = min(kept, key=lambda row: (-row["size"] / row["b"], row["point"]))
    best = results.best(maximize="size / b")
    assert (best["point"], best["size / b"]) == (expected["point"], expected["size"] / expected["b"])


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"minimize": "sise"}, "size"),
        ({"minimize": "steel"}, "is text"),
        ({"minimize": "curve"}, "is an array"),
        ({"minimize": "a", "maximize": "a"}, "both"),
        ({"minimize": "3"}, "names no column"),
        ({"where": "steel == mild"}, "quote the word"),
        ({"where": "size < 3 kg"}, "3 kg"),
        ({"where": "size"}, "not a comparison"),
    ],
)
def test_a_bad_question_is_refused(study, asked, words):
    with pytest.raises(ValueError, match=words):
        study[0].best(**asked)


@pytest.mark.parametrize("width", [2, 3])
def test_a_long_stream_with_infinities_gives_the_exact_front(width):
    generator = np.random.default_rng(width)
    costs = generator.integers(0, 9, (200_000, width)).astype(float)
    costs[:, -1] -= costs[:, :-1].sum(axis=1)
    costs[::1001, 0], costs[::1001, 1] = -np.inf, np.inf
    front = Front(width, ties=True)
    for points in np.array_split(generator.permutation(len(costs)), 40):
        front.add(points, costs[points])
    distinct, which = np.unique(costs, axis=0, return_inverse=True)
    winners = brute_front(dict(enumerate(map(tuple, distinct.tolist()))))
    assert sorted(front.points) == np.flatnonzero(np.isin(which, winners)).tolist()


def test_the_knee_does_not_depend_on_units(run_here):
    @vectorized
    def hyperbola(x):
        return {"y": 1e6 / x}

    study = {"task": hyperbola, "vary": {"x": {"from": 1, "to": 100, "step": 1}}}
    # With both ends scaled to 1, the curve is symmetric about x = √100.
    assert run_here(study).best(minimize=["x", "y"])["x"] == 10


def test_the_knee_column_gives_way_to_a_users(run_here):
    front = run_here({"task": lambda x: {"knee": -x}, "vary": {"x": [1, 2]}}).pareto(minimize=["x", "knee"])
    assert front["knee"].to_pylist() == [-1, -2] and front.schema.field("knee_").type == pa.bool_()


def line(x: Annotated[float, Unit("mm")]):
    return {"y": 2 * x, "gap": None}


@pytest.mark.parametrize(
    ("constraints", "where", "words"),
    [
        (["x >= 1", "y >= 20"], None, r"none meets y >= 20\. The nearest miss is point 4, with y = 10 "),
        (["x <= 1", "y >= 3"], None, r"only 1 can meet x <= 1.*point 0, with y = 2 |only 4 can meet y >= 3"),
        (["x >= 3"], "y < 5", r"3 otherwise feasible designs, none meets y < 5.*point 2.*Loosen `where`"),
        (["y >= 10.000001"], None, r"with y = 10 \(needs y >= 10.000001\)"),
    ],
)
def test_with_nothing_feasible_the_limit_and_the_nearest_miss_are_named(
    run_here, caplog, constraints, where, words
):
    goal = {"minimize": ["y"], "constraints": constraints}
    results = run_here({"task": line, "vary": {"x": [1, 2, 3, 4, 5]}, "goal": goal})
    with pytest.raises(RuntimeError, match=words):
        results.best(where=where)
    assert results.pareto(where=where).num_rows == 0
    assert "Nothing is feasible" in caplog.text


def test_an_output_that_was_not_kept_is_named(run_here):
    study = {"task": lambda x: {"y": x, "z": x}, "vary": {"x": [1, 2]}, "run": {"keep": ["y"]}}
    with pytest.raises(ValueError, match="z was not kept"):
        run_here(study).best(minimize="z")
