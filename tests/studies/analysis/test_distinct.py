"""Rows that repeat a design, and inputs that do not apply."""

import json

import pytest

from tests.studies.report.reading import Report


def block(a: int, b: int):
    return {"area": a * b, "gap": 10 - a}


SMALL = {"task": block, "vary": {"a": [1, 2, 3, 4], "b": {"from": 1, "to": 6}}}
FRONT = {"minimize": ["area", "gap"]}


@pytest.mark.parametrize(
    "method", [{"search": {"trials": 50}}, {"sweep": {"method": "random", "points": 300}}]
)
def test_24_possible_designs_count_as_24_and_none_is_left(ask, run_here, method):
    results = run_here(SMALL | method | {"goal": FRONT}, report=True)
    shown = ask("best", results.folder).out
    assert shown.startswith("4 of 24 designs are on the Pareto front") and "none is left" in shown
    assert results.pareto().select(["a", "b"]).to_pydict() == {"a": [1, 2, 3, 4], "b": [1] * 4}
    assert len(Report(results.folder).points("front")) == 4
    assert ask("best", results.folder, "--minimize", "area").out.startswith("The best of 24 designs has")


def test_designs_are_left_while_one_is_untried(ask, run_here):
    results = run_here(SMALL | {"sweep": {"method": "random", "points": 30}, "goal": {"minimize": ["area"]}})
    count = len({(row["a"], row["b"]) for row in results.table.to_pylist()})
    shown = ask("best", results.folder).out
    assert count < 24 and f"The 30 rows hold {count} distinct designs." in shown and "left" not in shown


def test_a_yield_counts_every_draw(run_here):
    study = SMALL | {"vary": {"a": {"mean": 3, "sd": 0.5}}, "inputs": {"b": 1}}
    study |= {"sweep": {"method": "random", "points": 100}, "goal": {"constraints": ["area <= 3"]}}
    assert "of 100 designs" in Report(run_here(study, report=True).folder).answer


def test_varying_only_what_does_not_apply_names_no_best(ask, run_here):
    study = {"task": "reducer", "inputs": {"placement": "distance"}, "vary": {"pinion_near_gap": [1, 2, 3]}}
    folder = run_here(study | {"goal": {"minimize": ["volume"]}}, report=True).folder
    shown = ask("best", folder).out
    for text in (shown, Report(folder).text):
        assert "All 3 rows are the same design" in text and "pinion_near_gap applies only when" in text
    assert "best" not in shown and "  pinion_near_gap" not in shown
    assert len(json.loads(ask("pareto", folder, "--json").out)) == 1


def test_an_input_counts_only_in_the_rows_where_it_applies(ask, run_here):
    vary = {"placement": ["distance", "gap"], "pinion_near_gap": [1, 2, 3]}
    folder = run_here({"task": "reducer", "vary": vary}).folder
    assert "  pinion_near_gap" not in ask("best", folder, "--point", 1).out
    assert "  pinion_near_gap" in ask("best", folder, "--point", 4).out
    assert "The 6 rows hold 4 distinct designs." in ask("best", folder, "--minimize", "volume").out
