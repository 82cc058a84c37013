"""Small studies of users' own tasks."""

from typing import Annotated, TypedDict

import numpy as np

from gearstudy.tasks import Unit, vectorized

Length = Annotated[float, Unit("mm")]


class Plate(TypedDict):
    stress: Annotated[float, Unit("MPa")]
    volume: Annotated[float, Unit("mm^3")]


@vectorized
def plate(width: Length, depth: Length) -> Plate:
    return {"stress": 6000 / (width * depth**2), "volume": 100 * width * depth}


def grid(count, **goal):
    vary = {"width": {"from": 5, "to": 20, "count": count}, "depth": {"from": 2, "to": 8, "count": count}}
    return {"task": plate, "vary": vary, "goal": goal, "baseline": {"width": 12, "depth": 4}}


TOLERANCE = {
    "task": plate,
    "vary": {"width": {"mean": 10, "sd": 0.2}, "depth": {"mean": 4, "sd": 0.1}},
    "sweep": {"method": "random", "points": 500},
    "goal": {"constraints": ["stress <= 40"]},
}


def odd(rate, kind, coated, spare=None):
    """Every kind of value that is no plain number."""
    if rate > 500:
        raise ValueError(f"rate {rate} diverged")
    return {
        "loss": np.inf if kind == "b" else -np.inf if rate < 0.002 else rate,
        "huge": 1.7e308 * (1 if coated else -1),
        "rare": 1.0 if rate < 0.002 else None,
        "level": 7.0,
        "passes": rate > 1,
        "grade": kind * 2,
        "trace": [rate, 0, np.inf, 2 * rate][: 2 + 2 * coated],
    }


ODD = {
    "task": odd,
    "vary": {
        "rate": {"from": 0.001, "to": 1000, "count": 7, "log": True},
        "kind": ["a", "b", "1"],
        "coated": [True, False],
        "spare": [1.5, "unset", 2.5],
    },
    "baseline": {"rate": 1, "kind": "z", "coated": True, "spare": 0},
}
