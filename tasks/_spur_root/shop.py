"""What the gear's drawing and its solid say about it."""

import math

from gearstudy.tasks._declare.views import Toothing
from gearstudy.tasks._geometry.cylindrical import CylindricalGear, ToothSystem
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.shop_data import USUAL_BALL, Flank, shop_data, solid_rim
from gearstudy.tasks._spur_root.declaration import SpurInputs


def note(design: SpurInputs) -> str:
    gear, angles = design.pair().gear, f"pressure angle {design.pressure_angle:g} degrees"
    if gear.two_sided:
        angles += (
            f" on the drive flanks, which face clockwise as seen from +z, and "
            f"{math.degrees(gear.angles[1]):g} on the coast flanks"
        )
    return (
        f"{'Internal spur' if gear.is_ring else 'Spur'} gear: {design.teeth} teeth, module {design.module:g} "
        f"mm, {angles}, profile shift {design.profile_shift:g}, "
        f"teeth thinned by {design.tooth_thinning:g} mm. {design.mate_in_words()}"
    )


def toothing(design: SpurInputs, pair: Pair) -> Toothing:
    gear, module = pair.gear, design.module
    ring = gear.teeth < 0
    return Toothing(
        teeth=design.teeth,
        mate_reach=module * abs(pair.closest_distance - pair.mate.tip_radius),
        rated_rim=solid_rim(module * (gear.tip_radius - gear.root_radius), module, ring),
        internal=ring,
    )


def table(design: SpurInputs, pair: Pair, fillet: Fillet) -> list[tuple[str, str]]:
    module = design.module

    def in_mm(gear: Gear) -> CylindricalGear:
        system, thinning = ToothSystem(module, gear.pressure_angle, 0.0), gear.thinning * module
        return CylindricalGear(system, gear.teeth, gear.shift, design.addendum, design.dedendum, thinning)

    return shop_data(
        [Flank(in_mm(side.gear), 2 * module * side.form_radius) for side in fillet.sides],
        root_diameter=2 * module * fillet.gear.root_radius,
        face_width=design.face_width,
        ball_diameter=USUAL_BALL * module,
        accuracy=None,
        mate=in_mm(pair.mate),
        center_distance=module * pair.center_distance,
    )
