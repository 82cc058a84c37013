"""The names that each task had in the first release. This list never grows.

A user's study may hold a column that bears a later name, and the task then gives way to it.
"""

from typing import Any

from gearstudy.tasks._declare.task import Task

_INPUTS_AND_OUTPUTS = {
    "root-stress": """
        teeth module pressure_angle profile_shift addendum dedendum tooth_thinning face_width mate_teeth
        mate_profile_shift load torque model_teeth model_depth youngs_modulus poisson_ratio plane solver
        fillet spline_points tool_radius fillet_radius spline_start weight_strength weight_center
        weight_width tension compression iso_stress form_factor stress_correction_factor contact_ratio
        center_distance load_radius form_radius mate_clearance applied_load applied_tool_radius undercut
        fillet_x fillet_y fillet_curvature tension_distribution compression_distribution
    """,
    "root-optimize": """
        teeth module pressure_angle profile_shift addendum dedendum tooth_thinning face_width mate_teeth
        mate_profile_shift load torque model_teeth model_depth youngs_modulus poisson_ratio plane solver
        method min_clearance min_radius spline_points tension compression iso_stress form_factor
        stress_correction_factor contact_ratio center_distance load_radius form_radius mate_clearance
        applied_load applied_tool_radius undercut fillet_x fillet_y fillet_curvature tension_distribution
        compression_distribution baseline_tension full_radius_tension reduction full_radius_reduction
        baseline_clearance full_radius_clearance solves tension_history cutter_x cutter_y
    """,
    "bevel-root-stress": """
        teeth mate_teeth shaft_angle module pressure_angle profile_shift addendum dedendum face_width load
        torque load_distribution model_teeth model_depth youngs_modulus poisson_ratio fillet spline_points
        tool_radius fillet_radius spline_start weight_strength weight_center weight_width tension
        compression von_mises tension_position compression_position virtual_tension virtual_compression
        applied_load applied_torque pitch_angle face_angle root_angle cone_distance tip_diameter face_ratio
        virtual_teeth mate_virtual_teeth contact_ratio mate_clearance undercut fillet_x fillet_y
        tension_distribution compression_distribution tension_along_face compression_along_face
    """,
    "bevel-root-optimize": """
        teeth mate_teeth shaft_angle module pressure_angle profile_shift addendum dedendum face_width load
        torque load_distribution model_teeth model_depth youngs_modulus poisson_ratio method baseline
        min_clearance min_radius spline_points tool_radius fillet_radius tension compression von_mises
        tension_position compression_position virtual_tension virtual_compression applied_load
        applied_torque pitch_angle face_angle root_angle cone_distance tip_diameter face_ratio virtual_teeth
        mate_virtual_teeth contact_ratio mate_clearance undercut fillet_x fillet_y tension_distribution
        compression_distribution tension_along_face compression_along_face baseline_tension
        baseline_von_mises baseline_clearance reduction von_mises_reduction virtual_reduction
        tension_history cutter_x cutter_y
    """,
    "involute-fit": """
        teeth module pressure_angle profile_shift addendum start_fraction basis order control_points shape
        sites disk_radius tolerance points base_radius tip_radius start_roll end_roll max_deviation
        rms_deviation mean_distance max_distance paper_error tangent_error curvature_error max_residual
        amplification envelope tolerance_margin control_x control_y knots roll curve_x curve_y deviation
        band
    """,
    "tooth-vibration": """
        profile teeth root_radius tip_radius bore_radius face_width root_rounding tip_rounding joint_height
        joint_angle root_blend lower_joint_blend upper_joint_blend tip_blend pressure_angle fillet_share
        clearance youngs_modulus density poisson_ratio load damping_ratio modes pulse_duration refinement
        first_frequency mean_frequency tip_compliance root_stress peak_amplitude peak_frequency
        peak_displacement settling_time mass center_distance transmission_error backlash frequencies
        response_frequency response_amplitude transient_time transient_displacement mesh_lead outline_x
        outline_y
    """,
    "spiral-bevel": """
        torque power speed ratio life loaded_flank pinion_teeth spiral_angle face_width_ratio face_width
        module module_series pressure_angle profile_shift addendum dedendum pinion_thickness_shift
        gear_thickness_shift pinion_tool_radius gear_tool_radius cutter_radius effective_face_fraction
        profile_crowning accuracy_grade pitch_deviation flank_roughness root_roughness oil_viscosity
        contact_limit bending_limit youngs_modulus poisson_ratio density application_factor face_load_factor
        dynamic_factor transverse_load_factor min_contact_safety min_bending_safety min_face_width_ratio
        max_face_width_ratio max_face_modules min_module max_module min_tip_thickness design_module
        design_face_width design_face_width_ratio design_profile_shift pinion_torque gear_teeth actual_ratio
        pinion_cone_angle gear_cone_angle outer_cone_distance mean_cone_distance mean_normal_module
        pinion_pitch_diameter gear_pitch_diameter pinion_mean_diameter gear_mean_diameter volume
        overlap_ratio effective_overlap_ratio transverse_contact_ratio total_contact_ratio
        pitch_line_velocity tangential_force pinion_axial_force gear_axial_force pinion_radial_force
        gear_radial_force resonance_ratio applied_dynamic_factor applied_transverse_load_factor
        contact_line_length relative_curvature_radius load_share mid_zone_factor spiral_angle_factor
        pinion_form_factor gear_form_factor pinion_stress_correction_factor gear_stress_correction_factor
        nominal_contact_stress contact_stress pinion_bending_stress gear_bending_stress
        pinion_contact_safety gear_contact_safety pinion_bending_safety gear_bending_safety contact_safety
        bending_safety contact_margin bending_margin face_width_margin face_modules_margin module_margin
        undercut_margin tip_thickness_margin resonance_margin min_margin
    """,
    "reducer": """
        torque power speed ratio arrangement pinion_teeth module face_width pressure_angle quality
        pinion_shaft_diameter gear_shaft_diameter shaft_wall placement pinion_near_distance
        gear_near_distance pinion_far_distance gear_far_distance pinion_near_gap gear_near_gap
        pinion_far_gap gear_far_gap near_bearing far_bearing bearing_table bearing_fill youngs_modulus
        poisson_ratio density ball_life_factor roller_life_factor bearing_load_factor tooth_life_factor
        ball_weibull_slope roller_weibull_slope tooth_weibull_slope tooth_load_life_exponent
        surface_constant friction oil_temperature thermal_contact_coefficient allowed_bending_stress
        allowed_contact_stress pv_limit temperature_limit shaft_stress_limit slope_limit deflection_limit
        rim_factor bearing_clearance merit_exponent gear_teeth actual_ratio contact_ratio input_torque
        input_power center_distance pinion_near_position gear_near_position pinion_far_position
        gear_far_position pitch_line_velocity sliding_velocity dynamic_factor geometry_factor mesh_force
        pinion_near_load gear_near_load pinion_far_load gear_far_load bending_stress contact_stress
        tip_contact_stress pv flash_temperature contact_temperature pinion_shaft_stress gear_shaft_stress
        pinion_slope gear_slope pinion_deflection gear_deflection pinion_life gear_life pinion_near_life
        gear_near_life pinion_far_life gear_far_life system_life mean_life system_weibull_slope box_length
        box_height box_width volume mass merit bending_margin contact_margin tip_contact_margin pv_margin
        temperature_margin interference_margin pinion_shaft_stress_margin gear_shaft_stress_margin
        pinion_slope_margin gear_slope_margin pinion_deflection_margin gear_deflection_margin
        pinion_near_margin gear_near_margin pinion_far_margin gear_far_margin pinion_rim_margin
        gear_rim_margin bearing_clearance_margin min_margin
    """,
}


def new_names(task: Task[Any, Any]) -> set[str]:
    """The inputs and outputs that a built-in task has gained. A task that is itself new has gained none."""
    if task.name not in _INPUTS_AND_OUTPUTS:
        return set()
    return {*task.inputs, *task.outputs} - set(_INPUTS_AND_OUTPUTS[task.name].split())
