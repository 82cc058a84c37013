"""From a solved mesh cycle to the outputs."""

from typing import Any

import numpy as np

from gearstudy.tasks._declare.margins import ROUNDING
from gearstudy.tasks._loaded_contact.cycle import Cycle, solve_cycle
from gearstudy.tasks._loaded_contact.declaration import ContactInputs, ContactOutputs
from gearstudy.tasks._loaded_contact.members import Stage, stage_of
from gearstudy.tasks._loaded_contact.modification import MICROMETRE

_NOMINAL = -1, 0


def evaluate(design: ContactInputs) -> ContactOutputs:
    stage = stage_of(design)
    cycle = solve_cycle(design, stage)
    return ContactOutputs(
        **_transmission_error(design, cycle),
        **_load_distribution(design, cycle),
        **_stresses(cycle),
        **_loss(design, stage, cycle),
        **_geometry(design, stage),
    )


def _transmission_error(design: ContactInputs, cycle: Cycle) -> dict[str, Any]:
    error = cycle.lag / MICROMETRE
    peak_to_peak = np.ptp(error, axis=-1)
    harmonics = 2 / design.positions * abs(np.fft.rfft(error))
    stiffness = cycle.stiffness * MICROMETRE / design.face_width
    return {
        "te_curve": error[_NOMINAL],
        "te_mean": float(error[_NOMINAL].mean()),
        "te_peak_to_peak": float(peak_to_peak[_NOMINAL]),
        **{f"te_harmonic_{order}": float(harmonics[_NOMINAL][order]) for order in (1, 2, 3)},
        "stiffness_curve": stiffness,
        "mesh_stiffness": float(stiffness.mean()),
        "worst_te_peak_to_peak": float(peak_to_peak.max()),
        "worst_te_harmonic_1": float(harmonics[..., 1].max()),
        "torques": cycle.torques,
        "te_by_torque": peak_to_peak.max(axis=1),
        "harris_map": error[:, 0].flatten(),
    }


def _load_distribution(design: ContactInputs, cycle: Cycle) -> dict[str, Any]:
    face_load = cycle.slice_force * (cycle.slice_force.shape[-1] / design.face_width)
    # Rounding may put the mean of an even load above its greatest, and gear-pair takes no factor below 1.
    factor = np.maximum(face_load.max(axis=-1) / face_load.mean(axis=-1), 1)
    tip_share = 100 * cycle.tip_force / cycle.forces[:, None]
    loaded = np.flatnonzero(cycle.pair_force)
    load_share = np.minimum(cycle.pair_force[loaded[0] : loaded[-1] + 1] / cycle.forces[-1], 1)
    return {
        "face_load": face_load[_NOMINAL],
        "face_load_factor": float(factor[_NOMINAL]),
        "load_share": load_share,
        "max_load_share": float(load_share.max()),
        "tip_contact": bool(tip_share[_NOMINAL] > 0),
        "tip_load_share": float(tip_share[_NOMINAL]),
        "worst_face_load_factor": float(factor.max()),
        "face_load_factor_by_torque": factor.max(axis=1),
        "worst_tip_load_share": float(tip_share.max()),
    }


def _stresses(cycle: Cycle) -> dict[str, Any]:
    pinion, gear = cycle.root_stress
    return {
        "pressure_curve": cycle.pressure_curve,
        "contact_pressure": float(cycle.pressure[_NOMINAL]),
        "contact_pattern": cycle.pattern.ravel(),
        "pinion_root_curve": pinion,
        "gear_root_curve": gear,
        "pinion_root_stress": float(pinion.max()),
        "gear_root_stress": float(gear.max()),
        "worst_contact_pressure": float(cycle.pressure.max()),
        "worst_pinion_root_stress": cycle.worst_root_stress[0],
        "worst_gear_root_stress": cycle.worst_root_stress[1],
    }


def _loss(design: ContactInputs, stage: Stage, cycle: Cycle) -> dict[str, Any]:
    """H_V = (1 + z1/z2) Σ f |L - L_C| / (F r_b1 cos β_b), as a mean over the positions."""
    pair = stage.pair
    normal_moment = cycle.forces[-1] * pair.pinion.d_b / 2 * np.cos(pair.system.beta_b)
    loss_factor = float((1 + 1 / pair.u) * cycle.sliding_moment / normal_moment)
    return {"loss_factor": loss_factor, "efficiency": 100 * (1 - design.friction * loss_factor)}


def _geometry(design: ContactInputs, stage: Stage) -> dict[str, Any]:
    def margin(value: float, least: float) -> float:
        return value - least if abs(value - least) > ROUNDING else 0.0

    pair = stage.pair
    return {
        "gear_teeth": pair.gear.z,
        "actual_ratio": pair.u,
        "gear_profile_shift": pair.gear.x,
        "design_center_distance": float(pair.a),
        "transverse_contact_ratio": float(pair.eps_alpha),
        "overlap_ratio": float(pair.eps_beta),
        "tip_thickness_margin": margin(stage.tip_thickness, design.min_tip_thickness),
        "clearance_margin": margin(stage.tip_clearance, design.min_tip_clearance),
        "contact_ratio_margin": margin(float(pair.eps_alpha), design.min_contact_ratio),
    }
