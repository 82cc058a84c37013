"""The forces, and the load factors of ISO 6336-1. Deviations are in µm, and loads in N per mm of face."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import cos

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import given_or
from gearstudy.tasks._gear_pair.declaration import FLANK_MODIFICATIONS
from gearstudy.tasks._gear_pair.members import Member, Stage
from gearstudy.tasks._rating import dynamic_factor, load_distribution, pitting, stiffness, tolerances
from gearstudy.tasks._rating.load_distribution import HELIX_MODIFICATIONS, HELIX_RUNNING_IN, PITCH_RUNNING_IN


@dataclass
class Dynamics:
    c_single: Floats
    c_gamma: Floats
    f_pb: Floats
    f_f_alpha: Floats
    N: Floats
    N_S: Floats
    K_v: Floats


@dataclass
class FaceLoad:
    f_sh: Floats
    f_ma: Floats
    F_beta_x: Floats
    F_beta_y: Floats
    K_H_beta: Floats
    K_F_beta: Floats


@dataclass
class Loads:
    torque: Floats
    F_t: Floats
    v: Floats  # m/s, on the reference circle
    v_w: Floats  # on the working pitch circle
    F_m: Floats  # K_A K_v F_t/b
    dynamics: Dynamics
    face: FaceLoad
    K_H_alpha: Floats
    K_F_alpha: Floats


def loads_of(stage: Stage, torque: Floats) -> Loads:
    design, pair = stage.design, stage.pair
    F_t = 2000 * torque / pair.pinion.d
    v = pi / 60_000 * pair.pinion.d * design.speed
    v_w = v * cos(pair.system.alpha_t) / cos(pair.alpha_w)
    load = design.application_factor * F_t / design.face_width
    dynamics = _dynamics(stage, load, v)
    F_m = load * dynamics.K_v
    face = _face_load(stage, F_m, dynamics.c_gamma, v)
    K_H_alpha, K_F_alpha = _transverse_factors(stage, dynamics, F_m * face.K_H_beta, v)
    return Loads(torque, F_t, v, v_w, F_m, dynamics, face, K_H_alpha, K_F_alpha)


def _after_running_in(stage: Stage, f: Floats, constants: tuple[float, float], v: Floats) -> Floats:
    """f less the mean of what the two members wear away."""
    first, second = (
        load_distribution.running_in(f, constants, m.material.steel.soft, m.material.contact_limit, v)
        for m in stage.members
    )
    return f - (first + second) / 2


def _single_stiffness(stage: Stage, load: Floats) -> Floats:
    pinion, gear, system = stage.pair.pinion, stage.pair.gear, stage.pair.system
    q = stiffness.tooth_flexibility(pinion.z_n, gear.z_n, pinion.x, gear.x)
    C_B = stiffness.basic_rack_factor((pinion.h_f + gear.h_f) / 2, system.alpha)
    E = stiffness.mean_modulus(stage.pinion.material.youngs_modulus, stage.gear.material.youngs_modulus)
    return stiffness.single_stiffness(q, C_B, system.beta, E, load)


def _dynamics(stage: Stage, load: Floats, v: Floats) -> Dynamics:
    design, pair = stage.design, stage.pair
    c_single = _single_stiffness(stage, load)
    c_gamma = stiffness.mesh_stiffness(c_single, pair.eps_alpha)
    mass_1, mass_2 = (
        dynamic_factor.equivalent_mass(m.gear.d_a - m.gear.h, m.gear.d_b, design.density)
        for m in stage.members
    )
    N = dynamic_factor.resonance_ratio(design.speed, pair.pinion.z, c_gamma, 1 / (1 / mass_1 + 1 / mass_2))
    N_S = dynamic_factor.resonance_start(stiffness.light_load_ratio(load))

    f_p1, f_p2 = (
        tolerances.single_pitch_tolerance(m.gear.d, design.module, m.accuracy) for m in stage.members
    )
    f_pb = cos(pair.system.alpha_t) * np.maximum(f_p1, f_p2)
    f_f_alpha = tolerances.profile_form_tolerance(design.module, stage.coarser_accuracy)
    B_p = c_single * _after_running_in(stage, f_pb, PITCH_RUNNING_IN, v) / load
    B_f = c_single * _after_running_in(stage, f_f_alpha, PITCH_RUNNING_IN, v) / load
    C_ay1, C_ay2 = (dynamic_factor.running_in_tip_relief(m.material.contact_limit) for m in stage.members)
    C_a = given_or(design.tip_relief, (C_ay1 + C_ay2) / 2)
    B_k = dynamic_factor.tip_relief_parameter(c_single, C_a, load, stage.coarser_accuracy)
    coefficients = dynamic_factor.dynamic_coefficients(pair.eps_gamma)
    K_v = given_or(design.dynamic_factor, dynamic_factor.dynamic_factor(coefficients, N, N_S, B_p, B_f, B_k))
    return Dynamics(c_single, c_gamma, f_pb, f_f_alpha, N, N_S, K_v)


def _face_load(stage: Stage, F_m: Floats, c_gamma: Floats, v: Floats) -> FaceLoad:
    design, d1 = stage.design, stage.pair.pinion.d

    def helix_tolerance(member: Member, accuracy: Floats | float) -> Floats:
        return tolerances.helix_slope_tolerance(member.gear.d, member.width / design.helices, accuracy)

    offset_term = load_distribution.shaft_offset_term(
        design.shaft_constant, design.bearing_span, design.pinion_offset, d1, design.shaft_diameter
    )
    f_sh = load_distribution.shaft_misalignment(F_m, design.face_width, d1, design.helices, offset_term)
    f_sh = given_or(design.shaft_misalignment, f_sh)
    f_H1, f_H2 = (helix_tolerance(member, member.accuracy) for member in stage.members)
    f_ma = given_or(design.mesh_misalignment, load_distribution.manufacturing_misalignment(f_H1, f_H2))
    B1, B2 = HELIX_MODIFICATIONS[design.helix_modification]
    if design.contact_pattern == "favorable":
        f_H5 = np.maximum(helix_tolerance(stage.pinion, 5), helix_tolerance(stage.gear, 5))
        F_beta_x = load_distribution.favorable_misalignment(f_sh, f_H5, B1)
    else:
        F_beta_x = load_distribution.unchecked_misalignment(f_sh, f_ma, B1, B2)
    F_beta_x = np.maximum(F_beta_x, load_distribution.least_misalignment(F_m, np.maximum(f_H1, f_H2)))
    F_beta_y = _after_running_in(stage, F_beta_x, HELIX_RUNNING_IN, v)

    K_H_beta = given_or(design.face_load_factor, load_distribution.face_load_factor(F_beta_y, c_gamma, F_m))
    slender_1, slender_2 = (member.width / (design.helices * member.gear.h) for member in stage.members)
    K_F_beta = load_distribution.root_face_load_factor(K_H_beta, np.minimum(slender_1, slender_2))
    return FaceLoad(
        f_sh, f_ma, F_beta_x, F_beta_y, K_H_beta, given_or(design.root_face_load_factor, K_F_beta)
    )


def _transverse_factors(
    stage: Stage, dynamics: Dynamics, peak_load: Floats, v: Floats
) -> tuple[Floats, Floats]:
    """K_Hα and K_Fα. `peak_load` is F_tH/b = K_A K_v K_Hβ F_t/b."""
    design, pair = stage.design, stage.pair
    _, deviation_share = FLANK_MODIFICATIONS[design.flank_modification]
    deviation = _after_running_in(stage, np.maximum(dynamics.f_pb, dynamics.f_f_alpha), PITCH_RUNNING_IN, v)
    B = deviation_share * dynamics.c_gamma * deviation / peak_load
    Z_eps = pitting.contact_ratio_factor(pair.eps_alpha, pair.eps_beta)
    most_H = load_distribution.greatest_contact_transverse_factor(pair.eps_gamma, pair.eps_alpha, Z_eps)
    most_F = load_distribution.greatest_root_transverse_factor(pair.eps_gamma, pair.eps_alpha)
    K_H_alpha = load_distribution.transverse_load_factor(pair.eps_gamma, B, most_H)
    K_F_alpha = load_distribution.transverse_load_factor(pair.eps_gamma, B, most_F)
    given = design.transverse_load_factor
    return given_or(given, K_H_alpha), given_or(
        design.root_transverse_load_factor, given_or(given, K_F_alpha)
    )
