"""Stresses and safeties from the factors, in three stages, so that sizing repeats only what the module moves.

A module may be an array (trials × 1 × designs); each member's values are then (trials × 2 × designs).
"""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import given_or, stacked
from gearstudy.tasks._rating import bending, iso_10300, life, pitting
from gearstudy.tasks._rating.duty import pinion_torque
from gearstudy.tasks._rating.dynamic_factor import DynamicCoefficients, dynamic_coefficients, resonance_ratio
from gearstudy.tasks._rating.load_distribution import transverse_load_factor
from gearstudy.tasks._rating.materials import HARDENED_ROUGHNESS, HARDENED_SLIP_LAYER
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign
from gearstudy.tasks._spiral_bevel.geometry import BevelPair, FaceOverlap, mesh_of, pair_of
from gearstudy.tasks._spiral_bevel.teeth import Teeth, teeth_of

WIDEST_FACE = 0.6  # b / R_e


@dataclass
class Face:
    """The factors that follow from the face width in modules."""

    mesh: FaceOverlap
    g1: Floats
    g2: Floats
    Z_M: Floats
    Y_eps: Floats
    Y_BS: Floats
    dynamics: DynamicCoefficients


@dataclass
class Gearset:
    """All that is known before the module. `face` is known too, unless a face width is given in mm."""

    design: SpiralBevelDesign
    torque: Floats
    pair: BevelPair
    teeth: Teeth
    face: Face | None
    Y_Fa: Floats
    Y_Sa: Floats
    Z_E: Floats
    C_ZL: Floats
    C_ZR: Floats
    flank_strength: Floats  # σ_Hlim Z_N Z_L Z_KP
    root_strength: Floats  # σ_Flim Y_ST Y_N Y_δ Y_R


@dataclass
class BevelRating:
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


def gearset_of(design: SpiralBevelDesign) -> Gearset:
    pair = pair_of(design)
    teeth = teeth_of(design, pair)
    section, load = teeth.section, teeth.load
    cycles = life.load_cycles(stacked(design.speed, design.speed / pair.u), design.life)
    Z_N = life.life_factor(life.PITTING, cycles)
    Y_N = life.life_factor(life.HARD_BENDING, cycles)
    C_ZL, C_ZR = pitting.film_constants(design.contact_limit)
    Z_L = pitting.lubricant_factor(design.oil_viscosity, C_ZL)
    Y_delta = bending.notch_sensitivity_factor(section.notch, HARDENED_SLIP_LAYER)
    Y_R = bending.surface_factor(1000 * design.root_roughness, HARDENED_ROUGHNESS)
    return Gearset(
        design=design,
        torque=pinion_torque(design.torque, design.power, design.speed),
        pair=pair,
        teeth=teeth,
        face=_face_of(design, pair, design.face_width_ratio) if np.isnan(design.face_width).all() else None,
        Y_Fa=bending.form_factor(section.chord, load.arm, load.angle, pair.alpha),
        Y_Sa=bending.stress_correction_factor(section.chord, load.arm, section.notch),
        Z_E=pitting.elasticity_factor(design.youngs_modulus, design.poisson_ratio),
        C_ZL=C_ZL,
        C_ZR=C_ZR,
        flank_strength=design.contact_limit * Z_N * Z_L * iso_10300.BEVEL_GEAR_FACTOR,
        root_strength=design.bending_limit * bending.TEST_GEAR_STRESS_CORRECTION * Y_N * Y_R * Y_delta,
    )


def _face_of(design: SpiralBevelDesign, pair: BevelPair, face_ratio: Floats) -> Face:
    mesh = mesh_of(design, pair, face_ratio)
    g1, g2 = iso_10300.flank_roll_angles(pair.eps_alpha, mesh.w, pair.tan_alpha_tip, pair.z_v)
    length_over_depth = mesh.b / (pair.cos_beta * (design.addendum + design.dedendum))
    return Face(
        mesh=mesh,
        g1=g1,
        g2=g2,
        Z_M=iso_10300.mid_zone_factor(pair.tan_alpha_t, g1, g2),
        Y_eps=iso_10300.contact_ratio_factor(pair.eps_alpha, mesh.w),
        Y_BS=iso_10300.spiral_angle_factor(length_over_depth, mesh.l_m * pair.cos_beta_b / mesh.b),
        dynamics=dynamic_coefficients(mesh.eps_gamma),
    )


def rate(gears: Gearset, module: Floats) -> BevelRating:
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
    tolerance = iso_10300.single_pitch_tolerance(d2, m_n, design.accuracy_grade)
    f_e = iso_10300.effective_pitch_deviation(given_or(1000 * design.pitch_deviation, tolerance))
    C_F = iso_10300.stiffness_correction(load, design.effective_face_fraction)
    c_gamma = iso_10300.MESH_STIFFNESS * C_F
    m_red = iso_10300.reduced_mass(design.density, d1, pair.u, pair.cos_alpha)
    N = resonance_ratio(design.speed, design.pinion_teeth, c_gamma, m_red)
    K_v = given_or(design.dynamic_factor, iso_10300.dynamic_factor(face.dynamics, N, C_F, f_e, load))
    greatest = mesh.eps_gamma / (pair.eps_alpha * mesh.Y_LS)
    K_alpha = transverse_load_factor(mesh.eps_gamma, c_gamma * f_e / (load * K_v * K_beta), greatest)
    K_alpha = given_or(design.transverse_load_factor, K_alpha)
    K = K_A * K_beta * K_v * K_alpha

    l_m, rho = mesh.l_m * m_n, pair.curvature_radius * m_n
    F_n = F_t / (pair.cos_alpha * pair.cos_beta)
    sigma_H0 = face.Z_M * gears.Z_E * sqrt(mesh.Y_LS * F_n / (l_m * rho))
    sigma_H = sigma_H0 * sqrt(K)
    Z_v = pitting.velocity_factor(v, gears.C_ZL)
    Z_R = pitting.roughness_factor(1000 * design.flank_roughness, rho, gears.C_ZR)
    S_H = gears.flank_strength * (Z_v * Z_R / sigma_H)

    K_F0 = iso_10300.lengthwise_curvature_factor(design.cutter_radius, m_t * pair.cone_modules, pair.sin_beta)
    sigma_F = gears.Y_Fa * gears.Y_Sa * (face.Y_eps * face.Y_BS * mesh.Y_LS * F_t / (b * m_n) * K / K_F0)
    S_F = gears.root_strength * bending.size_factor(m_n, soft=False) / sigma_F
    return BevelRating(
        face, m_t, m_n, b, F_t, v, N, K_v, K_alpha, l_m, rho, sigma_H0, sigma_H, sigma_F, S_H, S_F
    )


def weaker(members: Floats) -> Floats:
    """The lower of the pinion's and the gear's values."""
    return np.minimum(members[..., 0, :], members[..., 1, :])
