"""The optimisers by name, and the inputs that steer them."""

from dataclasses import dataclass

from gearstudy.tasks._declare.conditions import one_of
from gearstudy.tasks._declare.fields import real
from gearstudy.tasks._spur_root.mesh import Model
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum, Problem
from gearstudy.tasks._spur_root.optimizers.reweight import plane_knot_stress, reweight
from gearstudy.tasks._spur_root.pair import Pair

METHODS = ("reweight", "free", "hobbable")
CLEARS_THE_MATE = "mate_clearance >= min_clearance"
_OUT_OF_REACH = 10.0  # modules of clearance. Asking for more changes nothing, but could overflow.


@dataclass(frozen=True, kw_only=True)
class LimitInputs:
    min_clearance: float = real(
        0, "mm", "least mate_clearance that is feasible; free and hobbable keep to it where they can", ge=0
    )
    min_radius: float = real(
        0.15,
        "modules",
        "least radius of curvature of the fillet (free) or the cutter's tip (hobbable)",
        ge=0.02,
        le=0.4,
        applies=one_of("method", "free", "hobbable"),
    )


def optimize_fillet(
    pair: Pair, model: Model, method: str, *, min_clearance: float, min_radius: float, spline_points: int
) -> Optimum:
    """The fillet that one of the `METHODS` finds. Both limits are in modules."""
    if method == "reweight":
        return reweight(pair, spline_points, plane_knot_stress(pair, model))
    # These two load scipy.optimize, which is slow to import.
    from gearstudy.tasks._spur_root.optimizers.free import free
    from gearstudy.tasks._spur_root.optimizers.hobbable import hobbable

    problem = Problem(pair, model, min(min_clearance, _OUT_OF_REACH), min_radius)
    return free(problem) if method == "free" else hobbable(problem)
