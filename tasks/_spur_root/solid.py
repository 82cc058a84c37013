"""The whole gear as a solid, for CAD."""

from gearstudy.tasks._declare.views import Extrusion, Solid
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import TOLERANCE, in_plane, sampled, whole_pitch
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._spur_root import shop
from gearstudy.tasks._spur_root.declaration import SpurInputs


def solid(design: SpurInputs, pair: Pair, fillet: Fillet) -> Solid:
    pitch = whole_pitch([piece.columns for piece in fillet.half_pitch()], design.teeth)
    pieces = [design.module * in_plane(points) for points in sampled(pitch)]
    toothing, tolerance = shop.toothing(design, pair), TOLERANCE * design.module
    return Solid(pieces, Extrusion(design.face_width), toothing, tolerance, shop.note(design))
