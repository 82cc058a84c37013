"""The task `gear-pair`."""

from math import pi

import numpy as np
from numpy import tan

from gearstudy.tasks._declare.arrays import ArrayTask, InvalidRows
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.margins import margin_limits
from gearstudy.tasks._declare.rowwise import compacted
from gearstudy.tasks._gear_pair import rules
from gearstudy.tasks._gear_pair.declaration import GearPairInputs, GearPairOutputs
from gearstudy.tasks._gear_pair.members import Member, Stage, stage_of
from gearstudy.tasks._gear_pair.notes import NOTES, verdict
from gearstudy.tasks._gear_pair.rating import FlankRating, Rating, RootRating, rate
from gearstudy.tasks._gear_pair.views import VIEWS
from gearstudy.tasks._geometry import inspection
from gearstudy.tasks._rating.duty import pinion_torque


def evaluate(design: GearPairInputs, invalid: InvalidRows) -> GearPairOutputs:
    design = compacted(design, len(invalid.mask))
    stage = stage_of(design)
    rules.reject_invalid(stage, invalid)
    rating = rate(stage, pinion_torque(design.torque, design.power, design.speed))
    margins = rules.margins(stage, rating)
    # Contact stress grows with the root of the torque.
    reserve = np.minimum((1 + margins["contact_margin"]) ** 2, 1 + margins["bending_margin"])
    members = {
        f"{member.name}_{name}": value
        for member, flank, root in zip(stage.members, rating.flanks, rating.roots, strict=True)
        for name, value in (_sizes(member) | _strengths(flank, root)).items()
    }
    return GearPairOutputs(
        contact_safety=rating.contact_safety,
        bending_safety=rating.bending_safety,
        torque_capacity=rating.loads.torque * reserve,
        nominal_contact_stress=rating.contact.sigma_H0,
        applied_friction=rating.loss.mu,
        loss_factor=rating.loss.H_V,
        power_loss=rating.loss.power,
        efficiency=100 * (1 - rating.loss.mu * rating.loss.H_V),
        **_mesh(stage),
        **_loads(stage, rating),
        **members,
        **margins,
    )


def _mesh(stage: Stage) -> dict[str, Floats]:
    pair = stage.pair
    squares = pair.gear.d_f**2 if stage.gear.ring else pair.pinion.d_a**2 + pair.gear.d_a**2
    return {
        "design_pinion_teeth": pair.pinion.z,
        "gear_teeth": abs(pair.gear.z),
        "actual_ratio": abs(pair.u),
        "design_center_distance": abs(pair.a),
        "working_pressure_angle": np.degrees(pair.alpha_w),
        "gear_profile_shift": pair.gear.x,
        "design_tip_alteration": stage.tip_alteration,
        "circumferential_backlash": pair.backlash(),
        "transverse_contact_ratio": pair.eps_alpha,
        "overlap_ratio": pair.eps_beta,
        "total_contact_ratio": pair.eps_gamma,
        "volume": pi / 4 * stage.design.face_width * squares,
    }


def _loads(stage: Stage, rating: Rating) -> dict[str, Floats]:
    loads, system = rating.loads, stage.pair.system
    return {
        "pinion_torque": loads.torque,
        "pitch_line_velocity": loads.v_w,
        "tangential_force": loads.F_t,
        "radial_force": loads.F_t * tan(system.alpha_t),
        "axial_force": loads.F_t * tan(system.beta) * (2 - stage.design.helices),
        "mesh_stiffness": loads.dynamics.c_gamma,
        "resonance_ratio": loads.dynamics.N,
        "effective_misalignment": loads.face.F_beta_y,
        "applied_dynamic_factor": loads.dynamics.K_v,
        "applied_face_load_factor": loads.face.K_H_beta,
        "applied_root_face_load_factor": loads.face.K_F_beta,
        "applied_transverse_load_factor": loads.K_H_alpha,
        "applied_root_transverse_load_factor": loads.K_F_alpha,
    }


def _sizes(member: Member) -> dict[str, Floats]:
    gear = member.gear
    span_teeth = np.full(1, np.nan) if member.ring else inspection.span_teeth(gear)
    return {
        "pitch_diameter": abs(gear.d),
        "base_diameter": abs(gear.d_b),
        "tip_diameter": abs(gear.d_a),
        "root_diameter": abs(gear.d_f),
        "form_diameter": abs(member.root.form_diameter),
        "active_diameter": abs(member.engagement.active_diameter),
        "tip_thickness": gear.tip_thickness(),
        "span_teeth": span_teeth,
        "span": inspection.span(gear, span_teeth),
        "ball_dimension": inspection.ball_dimension(gear, member.ball_diameter),
        "specific_sliding": member.engagement.specific_sliding,
    }


def _strengths(flank: FlankRating, root: RootRating) -> dict[str, Floats]:
    return {
        "contact_stress": flank.sigma_H,
        "contact_strength": flank.sigma_HG,
        "contact_safety": flank.S_H,
        "form_factor": root.Y_F,
        "stress_correction_factor": root.Y_S,
        "nominal_bending_stress": root.sigma_F0,
        "bending_stress": root.sigma_F,
        "bending_strength": root.sigma_FG,
        "bending_safety": root.S_F,
    }


gear_pair = ArrayTask(
    "gear-pair",
    "Size and rate a spur, helical or internal pair by ISO 21771 and ISO 6336:2019.",
    evaluate,
    GearPairInputs,
    GearPairOutputs,
    revision=1,
    limits=margin_limits(GearPairOutputs),
    headline=["contact_safety", "bending_safety", "torque_capacity", "power_loss", "total_contact_ratio"],
    verdict=verdict,
    notes=NOTES,
    views=VIEWS,
    key_inputs=[
        *("torque", "speed", "life", "pinion_teeth", "ratio", "module", "helix_angle", "face_width"),
        *("material", "application_factor"),
    ],
    sizes=[
        *("module", "design_pinion_teeth", "gear_teeth", "face_width", "helix_angle"),
        *("design_center_distance", "gear_profile_shift"),
    ],
)
