"""Stresses and safeties from the factors, in three stages, so that sizing repeats only what the module moves.

A module may be an array (trials × 1 × designs); each member's values are then (trials × 2 × designs).
"""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Flags, Floats
from gearstudy.tasks._gearing.duty import pinion_torque
from gearstudy.tasks._spiral_bevel import bending, load_factors, pitting
from gearstudy.tasks._spiral_bevel.declaration import Design
from gearstudy.tasks._spiral_bevel.geometry import Mesh, Pair, mesh_of, pair_of
from gearstudy.tasks._spiral_bevel.life import life_factors

WIDEST_FACE = 0.6  # b / R_e
_TEST_GEAR_STRESS_CORRECTION = 2  # Y_ST


@dataclass
class Face:
    """The factors that follow from the face width in modules."""

    mesh: Mesh
    g1: Floats
    g2: Floats
    Z_M: Floats
    Y_eps: Floats
    Y_BS: Floats
    dynamics: load_factors.DynamicCoefficients


@dataclass
class Gearset:
    """All that is known before the module. `face` is known too, unless a face width is given in mm."""

    design: Design
    torque: Floats
    pair: Pair
    teeth: bending.Teeth
    face: Face | None
    Y_Fa: Floats
    Y_Sa: Floats
    Z_E: Floats
    C_ZL: Floats
    C_ZR: Floats
    flank_strength: Floats  # σ_Hlim Z_N Z_L Z_KP
    root_strength: Floats  # σ_Flim Y_ST Y_N Y_δ Y_R


@dataclass
class Rating:
    """The pair at one module, in mm, N, MPa and m/s."""

    face: Face
    m_t: Floats
    m_n: Floats
    b: Floats
    F_t: Floats
    v: Floats
    N: Floats
    K_v: Floats
    K_alpha: Floats
    l_m: Floats
    rho: Floats
    sigma_H0: Floats
    sigma_H: Floats
    sigma_F: Floats
    S_H: Floats
    S_F: Floats


def gearset_of(design: Design) -> Gearset:
    pair = pair_of(design)
    teeth = bending.teeth_of(design, pair)
    Z_N, Y_N = life_factors(design, pair)
    C_ZL, C_ZR = pitting.film_constants(design)
    Z_L = pitting.lubricant_factor(design, C_ZL)
    Y_delta, Y_R = bending.notch_sensitivity_factor(teeth), bending.surface_factor(design)
    return Gearset(
        design=design,
        torque=pinion_torque(design.torque, design.power, design.speed),
        pair=pair,
        teeth=teeth,
        face=_face_of(design, pair, design.face_width_ratio) if np.isnan(design.face_width).all() else None,
        Y_Fa=bending.form_factor(pair, teeth),
        Y_Sa=bending.stress_correction_factor(teeth),
        Z_E=pitting.elasticity_factor(design),
        C_ZL=C_ZL,
        C_ZR=C_ZR,
        flank_strength=design.contact_limit * Z_N * Z_L * pitting.BEVEL_GEAR_FACTOR,
        root_strength=design.bending_limit * _TEST_GEAR_STRESS_CORRECTION * Y_N * Y_R * Y_delta,
    )


def _face_of(design: Design, pair: Pair, face_ratio: Floats) -> Face:
    mesh = mesh_of(design, pair, face_ratio)
    g1, g2 = pitting.flank_roll_angles(pair, mesh)
    return Face(
        mesh=mesh,
        g1=g1,
        g2=g2,
        Z_M=pitting.mid_zone_factor(pair, g1, g2),
        Y_eps=bending.contact_ratio_factor(pair, mesh),
        Y_BS=bending.spiral_angle_factor(design, pair, mesh),
        dynamics=load_factors.dynamic_coefficients(mesh.eps_gamma),
    )


def rate(gears: Gearset, module: Floats) -> Rating:
    design, pair = gears.design, gears.pair
    R_e = module * pair.cone_modules
    face = gears.face or _face_of(design, pair, given_or(design.face_width / R_e, design.face_width_ratio))
    mesh = face.mesh
    b = given_or(design.face_width, mesh.face_ratio * R_e)
    m_t = module * (1 - mesh.face_ratio / 2)
    m_n, d1, d2 = m_t * pair.cos_beta, m_t * pair.z[0], m_t * pair.z[1]
    F_t = 2000 * gears.torque / d1
    v = pi / 60_000 * design.speed * d1

    K_A, K_beta = design.application_factor, design.face_load_factor
    load = F_t * K_A / b
    f_e = load_factors.effective_pitch_deviation(design, d2, m_n)
    C_F = load_factors.stiffness_correction(design, load)
    N = load_factors.resonance_ratio(design, pair, d1, C_F)
    K_v = given_or(design.dynamic_factor, load_factors.dynamic_factor(face.dynamics, N, C_F, f_e, load))
    K_alpha = load_factors.transverse_load_factor(pair, mesh, C_F, f_e, load * K_v * K_beta)
    K_alpha = given_or(design.transverse_load_factor, K_alpha)
    K = K_A * K_beta * K_v * K_alpha

    l_m, rho = mesh.l_m * m_n, pair.curvature_radius * m_n
    F_n = F_t / (pair.cos_alpha * pair.cos_beta)
    sigma_H0 = face.Z_M * gears.Z_E * sqrt(mesh.Y_LS * F_n / (l_m * rho))
    sigma_H = sigma_H0 * sqrt(K)
    Z_v, Z_R = pitting.speed_factor(v, gears.C_ZL), pitting.roughness_factor(design, rho, gears.C_ZR)
    S_H = gears.flank_strength * (Z_v * Z_R / sigma_H)

    K_F0 = load_factors.lengthwise_curvature_factor(design, pair, m_t * pair.cone_modules)
    sigma_F = gears.Y_Fa * gears.Y_Sa * (face.Y_eps * face.Y_BS * mesh.Y_LS * F_t / (b * m_n) * K / K_F0)
    S_F = gears.root_strength * bending.size_factor(m_n) / sigma_F
    return Rating(face, m_t, m_n, b, F_t, v, N, K_v, K_alpha, l_m, rho, sigma_H0, sigma_H, sigma_F, S_H, S_F)


def given_or(given: Floats, otherwise: Floats) -> Floats:
    unset: Flags = np.isnan(given)
    return otherwise if unset.all() else np.where(unset, otherwise, given)


def weaker(members: Floats) -> Floats:
    """The lower of the pinion's and the gear's values."""
    return np.minimum(members[..., 0, :], members[..., 1, :])
