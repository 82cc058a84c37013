"""The whole bevel gear as a solid, for CAD."""

import math

import numpy as np

from gearstudy.tasks._bevel_root.declaration import BevelInputs
from gearstudy.tasks._declare.views import Solid, Taper, Toothing
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import TOLERANCE, sampled, whole_pitch
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.shop_data import solid_rim


def solid(design: BevelInputs, pair: Pair, fillet: Fillet) -> Solid:
    """Its ends are the cones of the finite-element model, as deep as that, and flat inside."""
    cone, gear, module = design.cone(), pair.gear, design.module
    pitch = whole_pitch([piece.columns for piece in fillet.half_pitch()], gear.teeth)
    pieces = [module * cone.wrap(points[:, 0] + 1j * points[:, 1]) for points in sampled(pitch)]
    _, disc_radius, disc_z = module * cone.wrap(np.array(1j * (gear.root_radius - design.model().depth)))
    toe_scale = 1 - cone.face_ratio
    toothing = Toothing(
        teeth=design.teeth,
        mate_reach=module * (pair.closest_distance - pair.mate.tip_radius) * math.cos(cone.pitch_angle),
        rated_rim=toe_scale * solid_rim(module * (gear.tip_radius - gear.root_radius), module, ring=False),
    )
    note = (
        f"Straight bevel gear: {design.teeth} teeth, module {module:g} mm at the heel, pitch angle "
        f"{math.degrees(cone.pitch_angle):.6g} degrees, for a mate of {design.mate_teeth} teeth. "
        "Its apex is the origin, and its teeth have no backlash."
    )
    return Solid(pieces, Taper(toe_scale, disc_radius, disc_z), toothing, TOLERANCE * module, note)
