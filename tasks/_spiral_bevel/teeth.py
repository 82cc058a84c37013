"""The generated teeth of both members, in their normal section at mid face. Lengths are in m_n."""

from dataclasses import dataclass
from math import pi

from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import stacked
from gearstudy.tasks._rating.root_section import RootSection, ToothLoad, hobbed_section, tooth_load
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign
from gearstudy.tasks._spiral_bevel.geometry import BevelPair


@dataclass
class Teeth:
    """Each member's tooth, loaded at its tip."""

    section: RootSection
    load: ToothLoad
    top_land: Floats  # s_a
    undercut_reserve: Floats  # x less the least x that avoids undercut
    fillet_reserve: Floats  # path of contact from the mate's tip down to where the involute ends


def teeth_of(design: SpiralBevelDesign, pair: BevelPair) -> Teeth:
    x, h_f, sin_alpha, cos_alpha = pair.x, design.dedendum, pair.sin_alpha, pair.cos_alpha
    x_s = stacked(design.pinion_thickness_shift, design.gear_thickness_shift)
    rho_0 = stacked(design.pinion_tool_radius, design.gear_tool_radius)
    z_n = pair.z_v / (pair.cos_beta_b**2 * pair.cos_beta)
    section = hobbed_section(z_n, pair.alpha, x, h_f, rho_0, tool_widening=-x_s)
    d_a = z_n + 2 * (design.addendum + x)
    load = tooth_load(section, z_n, pair.alpha, pi / 2 + 2 * (x * sin_alpha / cos_alpha + x_s), d_a)
    straight_depth = h_f - x - rho_0 * (1 - sin_alpha)  # of the tool's flank, below the pitch line
    return Teeth(
        section=section,
        load=load,
        top_land=d_a * load.half_angle,
        undercut_reserve=z_n * sin_alpha**2 / 2 - straight_depth,
        fillet_reserve=_fillet_reserve(pair, straight_depth),
    )


def _fillet_reserve(pair: BevelPair, straight_depth: Floats) -> Floats:
    """From the pitch point, the involute runs for h / sin α_t and the mate's tip for ε_mate base pitches."""
    sin_alpha_t = pair.tan_alpha_t / sqrt(1 + pair.tan_alpha_t**2)
    tip_path = pair.base_pitch * pair.z_v * (pair.tan_alpha_tip - pair.tan_alpha_t) / (2 * pi)
    reserve: Floats = straight_depth / sin_alpha_t - tip_path[::-1]
    return reserve
