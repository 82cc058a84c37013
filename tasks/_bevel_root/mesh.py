"""How finely the solid is divided: the section's grid, and the shape functions along the face."""

import math

import numpy as np

from gearstudy.tasks._bevel_root.face import FaceModes
from gearstudy.tasks._fem.grid import Grid, Model
from gearstudy.tasks._fem.kernel.structs import Mesh
from gearstudy.tasks._fem.outline import fillet_shape, half_tooth
from gearstudy.tasks._fem.strips import strip_grid
from gearstudy.tasks._geometry.cone import Cone
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair


def solid_mesh(
    cone: Cone, pair: Pair, fillet: Fillet, model: Model, fineness: float = 1
) -> tuple[Grid, FaceModes]:
    """A `fineness` of 1 is the coarsest that is safe. The constants come from a study of random gears."""
    # Near a free end, contraction adds stress that fades within the fillet's radius, or the face's width.
    sharpness = math.log(min(max(fillet.greatest_curvature, 2.7), 12) / 2.7)
    extra = (0.15 + 0.8 * model.poisson_ratio) * sharpness + max(0.0, 0.3 * (1 - cone.face_width / 2))
    if fillet.is_wavy:
        extra += 1
    grid = strip_grid(half_tooth(fillet.gear, fillet_shape(fillet)), model, Mesh(fineness + extra))
    return grid, _face_modes(cone, pair, fillet, model, fineness)


def _face_modes(cone: Cone, pair: Pair, fillet: Fillet, model: Model, fineness: float) -> FaceModes:
    """End layers in geometric steps: from the depth of the whole model to a fraction of the fillet's radius.

    A layer s^p falls to 1/e within ρ/p local modules, where ρ is the root's distance from the apex.
    """
    distance = float(np.linalg.norm(cone.wrap(np.array(1j * pair.root_radius))))
    length = -distance * math.log1p(-cone.face_ratio)
    # The polynomials take care of any layer that is nearly as long as the face.
    slowest = max(6 / length, 1.2 / (model.depth + 4))
    sharpness = min(max(fillet.greatest_curvature, 1.5), 60)
    fastest = fineness * max(7 * sharpness**0.75, 16 / length)
    count = round(1 + 1.2 * math.sqrt(fineness) * math.log(fastest / slowest))
    return FaceModes(cone, math.ceil(2 + fineness), distance * np.geomspace(slowest, fastest, count))
