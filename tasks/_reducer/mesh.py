"""The spur mesh: unshifted teeth with an addendum of one module. Two rows are the pinion's and the gear's."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import stacked
from gearstudy.tasks._geometry.contact_path import contact_path
from gearstudy.tasks._rating.agma import dynamic_factor
from gearstudy.tasks._rating.duty import gear_teeth, pinion_torque
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.undercut import undercut_roll

# In modules. Where the gear's tip interferes, contact is taken to start here, so that it can be rated.
_LEAST_CURVATURE_RADIUS = 0.05


@dataclass
class LineOfAction:
    """The line of action, in modules from the pinion's base circle: the pinion's radii of curvature ρ."""

    length: Floats  # g, to the gear's base circle
    start: Floats  # ρ_s, at the gear's tip; below 0 if that interferes
    tip: Floats  # ρ_t, the start as rated
    lowest_single: Floats  # ρ_l
    highest_single: Floats  # ρ_h
    contact_ratio: Floats

    def relative_radius(self, rho: Floats) -> Floats:
        """R = ρ (g − ρ) / g."""
        return rho * (self.length - rho) / self.length


@dataclass
class SpurMesh:
    """In mm, N, N·m, rpm, m/s and radians. The forces are nominal; the line load q includes K_v."""

    z: Floats
    r: Floats
    speed: Floats
    center_distance: Floats
    phi: Floats
    path: LineOfAction
    torque: Floats
    V: Floats
    K_v: Floats
    F_t: Floats
    F_r: Floats
    F: Floats
    q: Floats


def mesh_of(design: ReducerDesign) -> SpurMesh:
    z1 = design.pinion_teeth
    z2 = gear_teeth(z1, design.ratio)
    z = stacked(z1, z2)
    r = design.module * z / 2
    phi = np.radians(design.pressure_angle)
    torque = pinion_torque(design.torque, design.power, design.speed)
    V = pi / 30_000 * design.speed * r[0]
    K_v = dynamic_factor(V, design.quality)
    F_t = 1000 * torque / r[0]
    F = F_t / np.cos(phi)
    return SpurMesh(
        z=z,
        r=r,
        speed=stacked(design.speed, design.speed * z1 / z2),
        center_distance=r[0] + r[1],
        phi=phi,
        path=_path_of(z, phi),
        torque=torque,
        V=V,
        K_v=K_v,
        F_t=F_t,
        F_r=F_t * np.tan(phi),
        F=F,
        q=K_v * F / design.face_width,
    )


def _path_of(z: Floats, phi: Floats) -> LineOfAction:
    r, cos_phi = z / 2, np.cos(phi)
    g, p_b = (r[0] + r[1]) * np.sin(phi), pi * cos_phi
    end, gear_tip = sqrt((r + 1) ** 2 - (r * cos_phi) ** 2)
    start = g - gear_tip
    pinion_cut, gear_cut = undercut_roll(z, phi)
    first, last, ratio = contact_path(g, p_b, (end, gear_tip), (pinion_cut, gear_cut))
    # An interfering pair is infeasible, and may have no point of single contact left to rate.
    interferes = start < 0
    tip = np.maximum(np.where(interferes, start, first), _LEAST_CURVATURE_RADIUS)
    lowest_single = np.where(interferes, end, last) - p_b
    return LineOfAction(g, start, tip, lowest_single, highest_single=tip + p_b, contact_ratio=ratio)
