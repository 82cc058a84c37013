"""The optimisers by name."""

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fillet_search.optimum import Optimum, SearchProblem
from gearstudy.tasks._fillet_search.reweight import plane_knot_stress, reweight
from gearstudy.tasks._geometry.pair import Pair

METHODS = ("reweight", "free", "hobbable")
_OUT_OF_REACH = 10.0  # modules of clearance. Asking for more changes nothing, but could overflow.


def check_method(pair: Pair, method: str) -> None:
    if method == "hobbable" and pair.gear.is_ring:
        raise InvalidDesign("No hob can cut a ring, so method = hobbable cannot serve. Give method = free.")


def optimize_fillet(
    pair: Pair,
    model: Model,
    method: str,
    *,
    min_clearance: float,
    min_radius: float,
    spline_points: int,
    reverse_share: float = 0.0,
) -> Optimum:
    """The fillet that one of the `METHODS` finds. Both limits are in modules."""
    check_method(pair, method)
    if method == "reweight":
        return reweight(pair, spline_points, plane_knot_stress(pair, model))
    # These two load scipy.optimize, which is slow to import.
    from gearstudy.tasks._fillet_search.free import free
    from gearstudy.tasks._fillet_search.hobbable import hobbable

    problem = SearchProblem(pair, model, min(min_clearance, _OUT_OF_REACH), min_radius, reverse_share)
    return free(problem) if method == "free" else hobbable(problem)
