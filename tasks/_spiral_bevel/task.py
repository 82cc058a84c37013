"""The task `spiral-bevel`."""

import numpy as np

from gearstudy.tasks._declare.arrays import ArrayTask, InvalidRows
from gearstudy.tasks._declare.margins import margin_limits
from gearstudy.tasks._declare.rowwise import by_member, compacted
from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._spiral_bevel import rules
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign, SpiralBevelResult
from gearstudy.tasks._spiral_bevel.geometry import pinion_forces, volume
from gearstudy.tasks._spiral_bevel.notes import NOTES
from gearstudy.tasks._spiral_bevel.rating import weaker
from gearstudy.tasks._spiral_bevel.sizing import sized_and_rated
from gearstudy.tasks._spiral_bevel.views import pictures


def evaluate(design: SpiralBevelDesign, invalid: InvalidRows) -> SpiralBevelResult:
    design = compacted(design, len(invalid.mask))
    gears, module, rating = sized_and_rated(design, invalid)
    pair, face, mesh = gears.pair, rating.face, rating.face.mesh
    forces = pinion_forces(pair, rating.F_t, design.loaded_flank)
    return SpiralBevelResult(
        design_module=module,
        design_face_width=rating.b,
        design_face_width_ratio=mesh.face_ratio,
        design_profile_shift=pair.x[0],
        pinion_torque=gears.torque,
        gear_teeth=pair.z[1],
        actual_ratio=pair.u,
        outer_cone_distance=module * pair.cone_modules,
        mean_cone_distance=rating.m_t * pair.cone_modules,
        mean_normal_module=rating.m_n,
        volume=volume(pair, rating.m_t, rating.b),
        overlap_ratio=mesh.overlap,
        effective_overlap_ratio=mesh.eps_beta,
        transverse_contact_ratio=pair.eps_alpha,
        total_contact_ratio=mesh.eps_gamma,
        pitch_line_velocity=rating.v,
        tangential_force=rating.F_t,
        resonance_ratio=rating.N,
        applied_dynamic_factor=rating.K_v,
        applied_transverse_load_factor=rating.K_alpha,
        contact_line_length=rating.l_m,
        relative_curvature_radius=rating.rho,
        load_share=mesh.Y_LS,
        mid_zone_factor=face.Z_M,
        spiral_angle_factor=face.Y_BS,
        nominal_contact_stress=rating.sigma_H0,
        contact_stress=rating.sigma_H,
        contact_safety=weaker(rating.S_H),
        bending_safety=weaker(rating.S_F),
        **by_member(
            cone_angle=np.degrees(np.arctan(pair.z / pair.z[::-1])),
            pitch_diameter=module * pair.z,
            mean_diameter=rating.m_t * pair.z,
            axial_force=forces,
            radial_force=forces[::-1],
            form_factor=gears.Y_Fa,
            stress_correction_factor=gears.Y_Sa,
            bending_stress=rating.sigma_F,
            contact_safety=rating.S_H,
            bending_safety=rating.S_F,
        ),
        **rules.margins(gears, module, rating),
    )


spiral_bevel = ArrayTask(
    "spiral-bevel",
    "Size and rate a spiral bevel pair by ISO 10300 method B1",
    evaluate,
    SpiralBevelDesign,
    SpiralBevelResult,
    revision=2,
    views=Views(pictures=pictures),
    limits=margin_limits(SpiralBevelResult),
    notes=NOTES,
    key_inputs=[
        "torque",
        "speed",
        "ratio",
        "contact_limit",
        "bending_limit",
        "application_factor",
        "min_contact_safety",
        "min_bending_safety",
    ],
    sizes=[
        "design_module",
        "pinion_teeth",
        "gear_teeth",
        "design_face_width",
        "spiral_angle",
        "pinion_pitch_diameter",
        "gear_pitch_diameter",
    ],
    headline=[
        "volume",
        "overlap_ratio",
        "design_module",
        "design_face_width",
        "contact_safety",
        "bending_safety",
    ],
)
