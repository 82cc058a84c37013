"""Stresses, strengths and safeties from the factors of ISO 6336-2 and -3, and the mesh loss."""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy import cos, sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import given_or
from gearstudy.tasks._gear_pair.declaration import FLANK_MODIFICATIONS
from gearstudy.tasks._gear_pair.loads import Loads, loads_of
from gearstudy.tasks._gear_pair.members import Member, Stage
from gearstudy.tasks._rating import bending, life, mesh_loss, pitting, stiffness


@dataclass
class Contact:
    """What both flanks share."""

    Z_H: Floats
    Z_E: Floats
    Z_eps: Floats
    Z_beta: Floats
    Z_L: Floats
    Z_v: Floats
    Z_R: Floats
    sigma_H0: Floats


@dataclass
class FlankRating:
    cycles: Floats
    Z_B: Floats
    Z_N: Floats  # Z_NT, with the fading of Z_L Z_v Z_R towards static stress
    sigma_H: Floats
    sigma_HG: Floats
    S_H: Floats


@dataclass
class RootRating:
    f_eps: Floats
    Y_F: Floats
    Y_S: Floats
    Y_beta: Floats
    Y_B: Floats
    Y_DT: Floats
    Y_delta: Floats
    Y_R: Floats
    Y_X: Floats
    Y_N: Floats  # Y_NT, with the change of Y_δ Y_R Y_X towards static stress
    sigma_F0: Floats
    sigma_F: Floats
    sigma_FG: Floats
    S_F: Floats


@dataclass
class Loss:
    H_V: Floats
    mu: Floats
    power: Floats  # kW


@dataclass
class Rating:
    """`flanks` and `roots` hold the pinion's and then the gear's."""

    loads: Loads
    contact: Contact
    flanks: list[FlankRating]
    roots: list[RootRating]
    loss: Loss

    @property
    def contact_safety(self) -> Floats:
        return np.minimum(self.flanks[0].S_H, self.flanks[1].S_H)

    @property
    def bending_safety(self) -> Floats:
        return np.minimum(self.roots[0].S_F, self.roots[1].S_F)


def rate(stage: Stage, torque: Floats) -> Rating:
    loads = loads_of(stage, torque)
    contact = _contact(stage, loads)
    flanks = [_flank(stage, member, loads, contact) for member in stage.members]
    roots = [_root(stage, member, loads) for member in stage.members]
    return Rating(loads, contact, flanks, roots, _loss(stage, loads))


def _cycles(stage: Stage, member: Member) -> Floats:
    speed = stage.design.speed * stage.pair.pinion.z / abs(member.gear.z)
    return life.load_cycles(speed, stage.design.life)


def _mean_roughness(stage: Stage) -> Floats:
    return (stage.pinion.flank_roughness + stage.gear.flank_roughness) / 2


def _contact(stage: Stage, loads: Loads) -> Contact:
    design, pair, system = stage.design, stage.pair, stage.pair.system
    first, second = stage.pinion.material, stage.gear.material
    Z_H = pitting.zone_factor(system.beta_b, system.alpha_t, pair.alpha_w)
    E = stiffness.mean_modulus(first.youngs_modulus, second.youngs_modulus)
    Z_E = pitting.elasticity_factor(E, design.poisson_ratio)
    Z_eps = pitting.contact_ratio_factor(pair.eps_alpha, pair.eps_beta)
    Z_beta = pitting.helix_angle_factor(system.beta)
    Z = Z_H * Z_E * Z_eps * Z_beta
    C_ZL, C_ZR = pitting.film_constants(np.minimum(first.contact_limit, second.contact_limit))
    return Contact(
        Z_H=Z_H,
        Z_E=Z_E,
        Z_eps=Z_eps,
        Z_beta=Z_beta,
        Z_L=pitting.lubricant_factor(design.oil_viscosity, C_ZL),
        Z_v=pitting.velocity_factor(loads.v_w, C_ZL),
        Z_R=pitting.roughness_factor(_mean_roughness(stage), pair.rho, C_ZR),
        sigma_H0=pitting.nominal_contact_stress(Z, loads.F_t, pair.pinion.d, design.face_width, pair.u),
    )


def _single_pair_contact_factor(stage: Stage, member: Member) -> Floats:
    if member.ring:
        return np.ones(1)
    pair = stage.pair
    roll = member.gear.tip_roll - pair.system.base_pitch * np.floor(pair.eps_alpha)
    rho_B = roll * (pair.line_of_action - roll) / pair.line_of_action
    f_ZCa, _ = FLANK_MODIFICATIONS[stage.design.flank_modification]
    return pitting.single_pair_contact_factor(pair.rho, rho_B, pair.eps_beta, f_ZCa)


def _flank(stage: Stage, member: Member, loads: Loads, contact: Contact) -> FlankRating:
    design, material = stage.design, member.material
    Z_B = _single_pair_contact_factor(stage, member)
    K = design.application_factor * loads.dynamics.K_v * loads.face.K_H_beta * loads.K_H_alpha
    sigma_H = Z_B * contact.sigma_H0 * sqrt(K)

    usual_curve = life.LIMITED_PITTING if design.pitting == "limited" else life.PITTING
    curve = material.steel.pitting_curve or usual_curve
    film = contact.Z_L * contact.Z_v * contact.Z_R
    cycles = _cycles(stage, member)
    Z_N = life.life_factor(curve, cycles, 1 / film, design.long_life_factor)
    sigma_HG = material.contact_limit * Z_N * film
    return FlankRating(cycles, Z_B, Z_N, sigma_H, sigma_HG, sigma_HG / sigma_H)


def _root(stage: Stage, member: Member, loads: Loads) -> RootRating:
    design, pair, m = stage.design, stage.pair, stage.design.module
    section, load = member.root.section, member.root.load
    f_eps = bending.load_distribution_factor(pair.eps_n, pair.eps_beta)
    Y_F = f_eps * bending.form_factor(section.chord, load.arm, load.angle, pair.system.alpha)
    Y_S = bending.stress_correction_factor(section.chord, load.arm, section.notch)
    Y_beta = bending.helix_angle_factor(pair.system.beta, pair.eps_beta)
    if member.ring:
        Y_B = bending.ring_rim_thickness_factor(member.rim_thickness, m)
    else:
        Y_B = bending.rim_thickness_factor(member.rim_thickness, member.gear.h)
    Y_DT = np.ones(1)
    if design.flank_modification == "optimized":
        Y_DT = bending.deep_tooth_factor(pair.eps_n, stage.coarser_accuracy)
    # A wider member bears load up to a module beyond each end of the contact.
    width = np.minimum(member.width, design.face_width + 2 * m)
    sigma_F0 = loads.F_t / (width * m) * Y_F * Y_S * Y_beta * Y_B * Y_DT * member.root_stress_ratio
    sigma_F = (
        sigma_F0 * design.application_factor * loads.dynamics.K_v * loads.face.K_F_beta * loads.K_F_alpha
    )

    material, steel = member.material, member.material.steel
    Y_delta = bending.notch_sensitivity_factor(section.notch, steel.slip_layer(material.yield_strength))
    Y_R = bending.surface_factor(1000 * design.root_roughness, steel.roughness_constants)
    Y_X = bending.size_factor(m, soft=steel.soft)
    relative = Y_delta * Y_R * Y_X
    static_gain = steel.static_notch_factor(Y_S, material.yield_strength) / relative
    Y_N = life.life_factor(steel.bending_curve, _cycles(stage, member), static_gain, design.long_life_factor)
    sigma_FG = material.bending_limit * bending.TEST_GEAR_STRESS_CORRECTION * Y_N * relative
    return RootRating(
        f_eps,
        Y_F,
        Y_S,
        Y_beta,
        Y_B,
        Y_DT,
        Y_delta,
        Y_R,
        Y_X,
        Y_N,
        sigma_F0,
        sigma_F,
        sigma_FG,
        sigma_FG / sigma_F,
    )


def _loss(stage: Stage, loads: Loads) -> Loss:
    design, pair = stage.design, stage.pair
    eps_1, eps_2 = (engagement.addendum_contact_ratio for engagement in pair.engagements)
    H_V = mesh_loss.loss_factor(pair.pinion.z, pair.gear.z, eps_1, eps_2, pair.system.beta_b)
    mineral_oil = mesh_loss.mean_friction(
        load=loads.F_m * loads.face.K_H_beta * loads.K_H_alpha,
        v_w=loads.v_w,
        alpha_w=pair.alpha_w,
        rho_n=pair.rho / cos(pair.system.beta_b),
        eta=mesh_loss.dynamic_viscosity(design.oil_viscosity, design.oil_temperature),
        Rz=_mean_roughness(stage),
    )
    mu = given_or(design.friction, mineral_oil)
    return Loss(H_V, mu, mu * H_V * loads.torque * design.speed * pi / 30_000)
