"""Cones, virtual cylindrical gears and contact lines (ISO 10300-1, method B1), for 90° shafts.

Nothing here depends on the pair's size: lengths are in mean normal modules m_n, and angles in radians.
What each member has of its own is an array of two rows, the pinion's and the gear's.
"""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import stacked
from gearstudy.tasks._rating.duty import gear_teeth
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign

_CROWNING_EXPONENT = {"low": 3.0, "high": 1.5}


@dataclass
class BevelPair:
    """What the tooth counts and angles settle."""

    z: Floats
    u: Floats
    x: Floats
    cos_delta: Floats
    cone_modules: Floats  # R_e / m
    alpha: Floats
    sin_alpha: Floats
    cos_alpha: Floats
    beta: Floats
    sin_beta: Floats
    cos_beta: Floats
    sin_beta_b: Floats
    cos_beta_b: Floats
    tan_alpha_t: Floats
    z_v: Floats  # teeth of the virtual gears
    tan_alpha_tip: Floats  # tangent of their transverse pressure angle at the tip
    base_pitch: Floats
    eps_alpha: Floats
    curvature_radius: Floats  # ρ, relative, across the contact line


@dataclass
class FaceOverlap:
    """What the face width adds."""

    face_ratio: Floats  # b / R_e
    b: Floats
    overlap: Floats
    eps_beta: Floats
    eps_gamma: Floats
    w: Floats  # min(ε_β, 1), which blends the forms for straight teeth and for full overlap
    l_m: Floats
    Y_LS: Floats


def pair_of(design: SpiralBevelDesign) -> BevelPair:
    z1 = design.pinion_teeth
    z2 = gear_teeth(z1, design.ratio)
    z, u = stacked(z1, z2), z2 / z1
    crown_teeth = sqrt(z1**2 + z2**2)
    cos_delta = z[::-1] / crown_teeth
    x1 = np.where(np.isnan(design.profile_shift), 0.58 * (1 - 1 / u**2), design.profile_shift)
    x = stacked(x1, -x1)

    alpha, beta = np.radians(design.pressure_angle), np.radians(design.spiral_angle)
    sin_alpha, cos_alpha, sin_beta, cos_beta = np.sin(alpha), np.cos(alpha), np.sin(beta), np.cos(beta)
    tan_alpha_t = sin_alpha / (cos_alpha * cos_beta)
    cos_alpha_t = 1 / sqrt(1 + tan_alpha_t**2)
    sin_beta_b = sin_beta * cos_alpha

    z_v = z / cos_delta
    tan_alpha_tip = sqrt(((z_v + 2 * (design.addendum + x) * cos_beta) / (z_v * cos_alpha_t)) ** 2 - 1)
    eps_1, eps_2 = z_v * (tan_alpha_tip - tan_alpha_t) / (2 * pi)
    R_m = crown_teeth / (2 * cos_beta)
    return BevelPair(
        z=z,
        u=u,
        x=x,
        cos_delta=cos_delta,
        cone_modules=crown_teeth / 2,
        alpha=alpha,
        sin_alpha=sin_alpha,
        cos_alpha=cos_alpha,
        beta=beta,
        sin_beta=sin_beta,
        cos_beta=cos_beta,
        sin_beta_b=sin_beta_b,
        cos_beta_b=sqrt(1 - sin_beta_b**2),
        tan_alpha_t=tan_alpha_t,
        z_v=z_v,
        tan_alpha_tip=tan_alpha_tip,
        base_pitch=pi * cos_alpha_t / cos_beta,
        eps_alpha=eps_1 + eps_2,
        curvature_radius=R_m * sin_alpha / ((u + 1 / u) * (cos_beta**2 + (sin_beta * sin_alpha) ** 2)),
    )


def mesh_of(design: SpiralBevelDesign, pair: BevelPair, face_ratio: Floats) -> FaceOverlap:
    b = face_ratio * pair.cone_modules / ((1 - face_ratio / 2) * pair.cos_beta)
    overlap = b * pair.sin_beta / pi
    eps_beta = design.effective_face_fraction * overlap
    w = np.minimum(eps_beta, 1)
    l_m, Y_LS = _contact_lines(design, pair, b, w)
    return FaceOverlap(face_ratio, b, overlap, eps_beta, pair.eps_alpha + eps_beta, w, l_m, Y_LS)


def _contact_lines(design: SpiralBevelDesign, pair: BevelPair, b: Floats, w: Floats) -> tuple[Floats, Floats]:
    """l_m and Y_LS: the middle contact line's length, and its share of the load on it and its neighbours.

    A line at the distance f from the centre of the zone of action is cut off by that rectangle, and
    shortened towards an ellipse. Its load goes with its length times 1 − (f / f_max)^e.
    """
    k, e = design.effective_face_fraction, _CROWNING_EXPONENT[design.profile_crowning]
    p, sin_beta_b, cos_beta_b = pair.base_pitch, pair.sin_beta_b, pair.cos_beta_b
    path, face, spacing = pair.eps_alpha * p, k * b, p * cos_beta_b
    f_max = (path * cos_beta_b + face * sin_beta_b) / 2
    f_m = -spacing * (1 - pair.eps_alpha / 2) * (1 - w)

    r = np.minimum(abs(np.array([f_m - spacing, f_m, f_m + spacing])) / f_max, 1)
    longest = np.minimum(face / cos_beta_b, path / sin_beta_b)
    across_corner = (1 - r) * (f_max / (sin_beta_b * cos_beta_b))
    length = np.minimum(longest, across_corner) * (1 - sqrt(1 - r**2) * (1 - sqrt(k)))
    root, middle, tip = length * (1 - r**e)
    return length[1], middle / (root + middle + tip)


def volume(pair: BevelPair, m_t: Floats, b: Floats) -> Floats:
    """The size index in mm³: two cylinders on the mean tip circles, b high, over cos(β/2)."""
    pinion, gear = (pair.z + 2 * pair.cos_delta) ** 2
    index: Floats = pi / 4 * m_t**2 * (pinion + gear) * b / np.cos(pair.beta / 2)
    return index


def pinion_forces(pair: BevelPair, F_t: Floats, loaded_flank: str) -> Floats:
    """The axial and the radial force on the pinion, N, which are the gear's radial and axial force."""
    cos_delta, sin_delta = pair.cos_delta
    separating = F_t * pair.sin_alpha / (pair.cos_alpha * pair.cos_beta)
    along_face = F_t * pair.sin_beta / pair.cos_beta * (1 if loaded_flank == "drive" else -1)
    return stacked(
        separating * sin_delta + along_face * cos_delta, separating * cos_delta - along_face * sin_delta
    )
