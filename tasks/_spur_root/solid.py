"""The whole gear as a solid, for CAD."""

from gearstudy.tasks._declare.views import Extrusion, Solid
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import TOLERANCE, in_plane, sampled
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._spur_root import shop
from gearstudy.tasks._spur_root.declaration import SpurInputs
from gearstudy.tasks._spur_root.outline import pitch_curves


def solid(design: SpurInputs, pair: Pair, fillet: Fillet) -> Solid:
    pieces = [design.module * in_plane(points) for points in sampled(pitch_curves(fillet))]
    toothing, tolerance = shop.toothing(design, pair), TOLERANCE * design.module
    return Solid(pieces, Extrusion(design.face_width), toothing, tolerance, shop.note(design))
