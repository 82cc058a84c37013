"""The search for a bevel gear's fillet: on its virtual spur gear, or reweighted by the solid's stress."""

import numpy as np

from gearstudy.tasks._bevel_root.declaration import BevelOptimizeInputs
from gearstudy.tasks._bevel_root.evaluate import solid
from gearstudy.tasks._bevel_root.surface import root_surface
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fillet_search.methods import optimize_fillet
from gearstudy.tasks._fillet_search.optimum import Optimum
from gearstudy.tasks._fillet_search.reweight import reweight
from gearstudy.tasks._geometry.fillet import Fillet

_MAX_SOLID_SOLVES = 15


def find_optimum(design: BevelOptimizeInputs) -> Optimum:
    """Its history is in units of F/m² for reweight-3d, else in the virtual gear's F/(b m)."""
    pair = design.pair()
    if design.method != "reweight-3d":
        return optimize_fillet(
            pair,
            design.model(),
            design.method,
            min_clearance=design.min_clearance / design.module,
            min_radius=design.min_radius,
            spline_points=design.spline_points,
        )

    def knot_stress(fillet: Fillet, arcs: Floats) -> tuple[Floats, float]:
        """The greatest von Mises stress along the face, at each knot or its mirror image."""
        surface = root_surface(solid(design, pair, fillet))
        greatest = np.interp(arcs, surface.arc, surface.von_mises.max(axis=(0, 1)))
        return greatest, float(surface.ridge(surface.tension).max())

    return reweight(pair, design.spline_points, knot_stress, _MAX_SOLID_SOLVES)


def tension_history(design: BevelOptimizeInputs, optimum: Optimum) -> Floats:
    """The tension after each round, in MPa."""
    unit = design.unit_stress if design.method == "reweight-3d" else design.virtual_unit_stress
    return unit(design.pair().contact(optimum.fillet)) * np.array(optimum.history, dtype=np.float64)
