"""The iteration of Shaker, Zou, Angeles and Morozov: weight the spline's curvature by its own stress."""

from collections.abc import Callable

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.fast import fast_stress
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fillet_search.meshes import CLOSE
from gearstudy.tasks._fillet_search.optimum import Optimum
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.spline import check_spline_fits, knot_arcs, span, spline

# From a fillet and its knots' arc lengths: the size of the stress at each knot, and the peak tension.
KnotStress = Callable[[Fillet, Floats], tuple[Floats, float]]

_SETTLED = 1e-3


def reweight(pair: Pair, points: int, knot_stress: KnotStress, max_solves: int = 30) -> Optimum:
    """Starts from equal weights, and ends when the largest changes by less than 0.1 %."""
    check_spline_fits(pair)
    pair.contact_above(span(pair, 0).form_roll)
    weights, largest, history = np.ones(points), 0.0, list[float]()
    while True:
        try:
            fillet = spline(pair, 0, weights)
        except InvalidDesign as error:
            raise InvalidDesign(
                f"The spline fails in round {len(history) + 1} of reweighting: with spline_points = {points} "
                "it has no smooth shape of least curvature in this tooth space. Use method free or hobbable."
            ) from error
        stress, tension = knot_stress(fillet, knot_arcs(fillet))
        history.append(tension)
        previous, largest = largest, float(stress.max())
        if abs(largest - previous) < _SETTLED * previous or len(history) >= max_solves:
            return Optimum(fillet, history, len(history))
        weights = stress / largest


def plane_knot_stress(pair: Pair, model: Model) -> KnotStress:
    """The larger size of the surface stress at each knot and at its mirror image."""

    def knot_stress(fillet: Fillet, arcs: Floats) -> tuple[Floats, float]:
        surface = fast_stress(fillet, pair.contact(fillet), model, CLOSE)
        return np.abs(surface.at(arcs)).max(axis=0), surface.peak_tension

    return knot_stress
