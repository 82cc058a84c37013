"""Whatever can be known wrong stops a study before it starts, with the cause and the remedy."""

import math
import random
import re
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pytest

from gearstudy.studies._study.expressions import Expression
from gearstudy.studies._study.resolve import resolve
from gearstudy.studies._study.rules import parse_rules
from gearstudy.studies._study.source import find_source
from gearstudy.tasks import Unit
from gearstudy.tasks._declare.errors import InputError

SEARCH = "search = { trials = 9 }\nvary = { module = [1, 2] }\n"
MISTAKES = {
    "sead = 1": "Did you mean 'seed'",
    "seed = -1": "seed",
    "inputs = { teth = 20 }": "Did you mean 'teeth'",
    "inputs = 3": "must be a section",
    "inputs = { teeth = 3 }": "6 to 400",
    "inputs = { teeth = 20.5 }": "whole number",
    "inputs = { teeth = true }": "not a number",
    "inputs = { module = nan }": "finite",
    "inputs = { teeth = [20, 30] }": "[vary]",
    'inputs = { fillet = "splin" }': "Did you mean 'spline'",
    'inputs = { face_width = "3 kg" }': "wrong dimension",
    'inputs = { tool_radius = "3 mm" }': "modules",
    'inputs = { face_width = "10 DP" }': "diametral pitch",
    'inputs = { module = "unset" }': "cannot be unset",
    "inputs = { load = 1, torque = 2 }": "torque replaces load",
    "inputs = { load = 1 }\nvary = { torque = [1, 2] }": "torque replaces load",
    "inputs = { torque = 1 }\nvary = { load = [1, 2] }": "torque replaces load",
    "inputs = { teeth = 20 }\nvary = { teeth = [20, 21] }": "both in [inputs] and in [vary]",
    "vary = { teeth = [] }": "empty",
    "vary = { teeth = 20 }": "[inputs]",
    "vary = { teeth = [20, 500] }": "teeth = 500",
    "vary = { teeth = { from = 2, to = 30 } }": "teeth = 2",
    "vary = { teeth = { from = 30, to = 20 } }": "Swap",
    "vary = { teeth = { from = 20, to = 22, count = 5 } }": "repeat",
    "vary = { model_teeth = { from = 3, to = 7, step = 1 } }": "model_teeth = 4",
    "vary = { module = { from = 1, to = 2 } }": "step or count",
    "vary = { module = { from = 1, to = 2, step = 0 } }": "above 0",
    "vary = { module = { from = 1, to = 2, step = 0.3 } }": "to = 1.9 or 2.2",
    "vary = { module = { from = 1, to = 2, stpe = 0.5 } }": "Did you mean 'step'",
    "vary = { module = { from = 1, to = 2, step = 1e-300 } }": "limit",
    "vary = { module = { mean = 1, sd = 0.1 } }": "distribution",
    "vary = { profile_shift = { from = 0, to = 1, count = 3, log = true } }": "above 0",
    "vary = { fillet = { from = 1, to = 2 } }": "list of values",
    "vary.module = { from=1, to=2, count=99999 }\nvary.load = { from=1, to=2, count=99999 }": "limit",
    'sweep = { method = "sobel" }': "Did you mean 'sobol'",
    'sweep = { method = "lhs" }\nvary = { module = [1, 2] }': "needs points",
    "sweep = { points = 5 }": "points is for",
    "sweep = { trials = 5 }": "under [search]",
    'sweep = { table = "absent.csv" }': "absent.csv",
    "sweep = {}\nsearch = { trials = 1 }": "both",
    "search = { trails = 5 }": "Did you mean 'trials'",
    "search = { trials = 1e12 }": "limit of 1,000,000",
    SEARCH: "needs an objective",
    SEARCH + 'goal = { minimize = ["tenson"] }': "Did you mean 'tension'",
    SEARCH + 'goal = { minimize = ["fillet_x"] }': "array",
    SEARCH + 'goal = { minimize = ["fillet"] }': "text",
    SEARCH + 'goal = { minimize = ["tension"], maximize = ["tension"] }': "twice",
    'goal = { constraints = ["tension"] }': "not a comparison",
    'goal = { constraints = ["tension < 3 mm"] }': "wrong dimension",
    'goal = { constraints = ["tenson < 3 MPa"] }': "Did you mean 'tension'",
    """goal = { constraints = ["fillet == 'splin'"] }""": "Did you mean 'spline'",
    'derive = { face_width = "10 * modul" }': "Did you mean 'module'",
    'derive = { face_width = "tension" }': "Unknown name 'tension'",
    'derive = { face_width = "module", module = "face_width" }': "circle",
    'derive = { face_width = "-module" }': "face_width = -24",
    'derive = { face_width = "mate_teeth" }': "unset",
    """derive = { face_width = "__import__('os').getpid()" }""": "not plain arithmetic",
    'columns = { Tension = "2 * tension" }': "one name",
    'columns = { status = "1" }': "one name",
    'columns = { a = "a + 1" }': "Unknown name 'a'",
    'columns = { a = "module ^ 2" }': "**",
    f'columns = {{ a = "{"(" * 300}1{")" * 300}" }}': "deeper",
    f'columns = {{ a = "{"-" * 3000}1" }}': "expression",
    "baseline = { teth = 20 }": "Did you mean 'teeth'",
    "baseline = { teeth = 2 }": "[baseline] teeth = 2",
    'run = { keep = ["tenson"] }': "Did you mean 'tension'",
    "run = { timeout = 0 }": "timeout",
}


@pytest.mark.parametrize("text", MISTAKES, ids=lambda text: text[:60])
def test_a_mistake_is_named_and_makes_no_folder(tmp_path, run_here, text):
    (tmp_path / "study.toml").write_text(f'task = "root-stress"\n{text}')
    with pytest.raises(InputError, match=re.escape(MISTAKES[text])):
        run_here(tmp_path / "study.toml", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ({"inputs": {"pinion_shaft_diameter": 500}}, "500"),
        ({"vary": {"gear_shaft_diameter": {"from": 5, "to": 50, "step": 5}}}, "gear_shaft_diameter"),
        ({"inputs": {"bearing_table": "balls.csv"}}, "roller_300"),
    ],
)
def test_a_range_that_a_table_sets_is_checked_before_the_run(tmp_path, monkeypatch, run_here, study, cause):
    monkeypatch.chdir(tmp_path)
    header = "family,bore,outside_diameter,width,dynamic_rating\n"
    (tmp_path / "balls.csv").write_text(f"{header}ball_200,10,30,9,5100\nball_200,80,140,26,72500\n")
    with pytest.raises(InputError, match=cause):
        run_here({"task": "reducer", **study})


def test_set_fixes_an_input_or_any_other_key():
    settings = ["module=10 DP", "weight_width=0.5", "search.sampler=tpe", "seed=4", "fillet=spline"]
    plan = resolve(find_source("root-fillet", settings, trials=7)).plan
    assert (plan.fixed["module"], plan.fixed["weight_width"], plan.seed, plan.total) == (2.54, 0.5, 4, 7)
    assert "weight_width" not in plan.varied and plan.search.sampler["name"] == "tpe"


def random_arithmetic(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", f"{rng.uniform(0.1, 9):.3f}"])
    left, right = random_arithmetic(rng, depth - 1), random_arithmetic(rng, rng.randrange(depth))
    forms = ["{} + {}", "{} - {}", "{} * {}", "({}) / (1 + abs({}))", "-({}) ** 2 * {}", "min({}, {})"]
    return rng.choice([*forms, "max({}, {}, 1)", "sqrt(abs({})) - {}"]).format(left, right)


def test_expressions_agree_with_python():
    rng = random.Random(1)
    for _ in range(300):
        text, values = random_arithmetic(rng, 4), {"a": rng.uniform(-3, 3), "b": rng.uniform(-3, 3)}
        assert Expression(text)(values) == pytest.approx(eval(text, {"sqrt": math.sqrt}, values), rel=1e-12)
    assert Expression("round(a)")({"a": np.array([0.5, 2.5, -2.5, 2.4])}).tolist() == [1, 3, -3, 2]
    assert Expression("9 ** 9 ** 9 ** 9")({}) == math.inf


def test_any_text_is_a_rule_or_a_clear_error():
    rng, read = random.Random(2), 0
    pieces = [*"ab1.e()+-*/<>=,'\" #[\\\0é", "<=", "min", "**", " mm", "true", "2"]
    for _ in range(6000):
        try:
            rules = parse_rules("".join(rng.choices(pieces, k=rng.randint(1, 7))), {"a": "mm", "b": ""})
        except InputError:
            continue
        read += len(rules)
    assert read > 5


@pytest.mark.parametrize(
    ("text", "holds", "violation"),
    [
        ("x <= 2", [True, True, False, False], [-0.5, 0, 0.5, math.inf]),
        ("x < 2", [True, False, False, False], [-0.5, 0, 0.5, math.inf]),
        ("0.2 cm <= x", [False, True, True, False], [0.5, 0, -0.5, math.inf]),
        ("x - 2 >= 0", [False, True, True, False], [1, 0, -1, math.inf]),
        ("x != 2", [True, False, True, False], [-1, 1, -1, 1]),
    ],
)
def test_a_violation_is_positive_exactly_where_the_rule_is_broken(text, holds, violation):
    (rule,), columns = parse_rules(text, {"x": "mm"}), {"x": np.array([1, 2, 3, np.nan])}
    assert rule.holds(columns).tolist() == holds == (rule.violation(columns) <= 0).tolist()
    assert rule.violation(columns).tolist() == pytest.approx(violation)


@dataclass
class _Pair:
    center_distance: Annotated[float, Unit("mm")]
    flank: Annotated[float, Unit("degC")]


def _pair(
    module: Annotated[float, Unit("mm")], teeth: int, oil: Annotated[float, Unit("degC")] = 60
) -> _Pair:
    return _Pair(center_distance=module * teeth * 1.5, flank=oil + 8)


@pytest.mark.parametrize(
    ("module", "teeth", "constraint", "holds"),
    [
        ("12 DP", 24, "center_distance <= 3 in", True),
        ("12 DP", 24, "center_distance == 3 in", True),
        ("12 DP", 24, "center_distance > 3 in", False),
        ("10 DP", 20, "center_distance >= 3 in", True),
        ("10 DP", 20, "center_distance < 3 in", False),
        (0.8, 21, "-center_distance >= -25.2", True),
        (0.8, 21, "center_distance != 25.2", False),
        (0.8, 21, "center_distance <= 25.1999999", False),
        (0.8, 21, "2 * center_distance <= 2 in", True),
        (1, 20, "flank - oil <= 9 K", True),
        (1, 20, "flank - oil <= 7 K", False),
        (1, 20, "flank - 5 <= 146 degF", True),
    ],
)
def test_a_limit_is_met_exactly_and_in_its_own_unit(columns, module, teeth, constraint, holds):
    study = {
        "task": _pair,
        "inputs": {"module": module, "teeth": teeth},
        "goal": {"constraints": [constraint]},
    }
    assert columns(study)["feasible"] == [holds]


@pytest.mark.parametrize(
    "constraint",
    ["center_distance / 25.4 <= 3 in", "center_distance * 1e-3 <= 1 m", "flank - oil <= 36 degF"],
)
def test_a_limit_with_two_readings_is_refused(columns, constraint):
    with pytest.raises(ValueError, match=r"plain number|in K"):
        columns({"task": _pair, "inputs": {"module": 1, "teeth": 20}, "goal": {"constraints": [constraint]}})


def test_round_takes_halves_up_and_a_range_of_pitches_steps_in_pitch(columns):
    vary = {"module": {"from": "8 DP", "to": "16 DP", "count": 3}, "teeth": [25, 45, 55]}
    found = columns({"task": _pair, "vary": vary, "columns": {"mate": "round(2.3 * teeth)"}})
    assert found["mate"][:3] == [58, 104, 127]
    assert found["module"][::3] == pytest.approx([25.4 / 8, 25.4 / 12, 25.4 / 16])
