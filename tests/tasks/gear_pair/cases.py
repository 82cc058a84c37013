"""Published pairs, with the values that their sources print."""

_ISO = {
    "application_factor": 1,
    "root_roughness": 0.018,
    "speed": 360,
    "center_distance": 500,
    "tip_alteration": 0,
    "oil_viscosity": 320,
    "tooth_thinning": 0.16,
}
_SOFT = {"material": "through-hardened", "hardness": 310, "gear_hardness": 260, "torque": 1000, "life": 10000}

# ISO/TR 6336-30:2022, examples 1, 3 and 6.
ISO_HELICAL = _ISO | {
    "torque": 9000, "life": 50000, "pinion_teeth": 17, "mate_teeth": 103, "module": 8, "helix_angle": 15.8,
    "face_width": 100, "profile_shift": 0.14522, "dedendum": 1.4, "tool_radius": 0.39, "accuracy_grade": 5,
    "flank_roughness": 0.006, "tip_relief": 70, "flank_modification": "optimized",
}  # fmt: skip
ISO_SPUR = _ISO | _SOFT | {
    "pinion_teeth": 17, "mate_teeth": 108, "module": 8, "face_width": 100, "profile_shift": 0.1,
    "tool_radius": 0.45, "gear_tool_radius": 0.4, "accuracy_grade": 8, "gear_accuracy_grade": 6,
    "flank_roughness": 0.018,
}  # fmt: skip
ISO_INTERNAL = _ISO | _SOFT | {
    "mesh": "internal", "application_factor": 1.3, "pinion_teeth": 15, "mate_teeth": 99, "module": 12,
    "center_distance": 500, "face_width": 125, "profile_shift": 0.323, "gear_addendum": 0.91667,
    "tool_radius": 0.39, "gear_tool_radius": 0.001, "cutter_teeth": 20, "gear_ball_diameter": 21.6,
    "gear_accuracy_grade": 8, "flank_roughness": 0.006, "gear_flank_roughness": 0.018,
}  # fmt: skip
# The helical example of KISSsoft 2026.
KISSSOFT = {
    "power": 12.5, "speed": 2950, "life": 20000, "pinion_teeth": 27, "mate_teeth": 104, "module": 1.5,
    "helix_angle": 14, "face_width": 20, "pinion_extra_width": 1, "center_distance": 101.845,
    "profile_shift": 0.3255, "tooth_thinning": 0.064, "gear_tooth_thinning": 0.13, "ball_diameter": 2.75,
    "material": "nitrided", "gear_contact_limit": 998, "gear_bending_limit": 363, "flank_roughness": 0.02,
    "root_roughness": 0.02, "oil_viscosity": 150, "oil_temperature": 75, "dynamic_factor": 1.07,
    "face_load_factor": 1.296, "transverse_load_factor": 1.09,
}  # fmt: skip
