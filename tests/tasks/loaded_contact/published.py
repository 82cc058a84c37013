"""Values from other programs and papers. No constant of the model was fitted to them."""

# Korta and Mundo, Mechanism and Machine Theory 109, 2017, tables 6 to 8, as the public project
# romusan/gears-inversion-reproducibility quotes them. The bores and the tool's radius are guesses.
KORTA = {"pinion_teeth": 57, "mate_teeth": 57, "module": 2.6, "face_width": 23, "center_distance": 150}
KORTA |= {"profile_shift": 0.3614, "tip_alteration": 0, "addendum": 0.85, "dedendum": 1.0893}
KORTA |= {"tooth_thinning": 0.988, "youngs_modulus": 210_000, "tool_radius": 0.2}
KORTA |= {"pinion_bore_diameter": 50, "gear_bore_diameter": 50, "torque": 650, "min_torque": 350}
KORTA_RELIEF = {"tip_relief": 16.3, "tip_relief_length": 3.08}
KORTA_ERRORS = [({}, [6.078, 8.276, 10.527]), (KORTA_RELIEF, [3.542, 5.689, 7.960])]
# That project's own plane model with the contact meshed, at positions 0 and 16. Its roots are nearly sharp.
MESHED = KORTA | {"tool_radius": 0.05}
MESHED_CURVES = {"te_curve": [40.58, 29.50], "stiffness_curve": [10.28, 14.07]}

# From the reports of the public project cfernandesFEUP/GEARpie, whose teeth are rigid.
_FZG = {"tip_alteration": 0, "pinion_bore_diameter": 30, "gear_bore_diameter": 30}
FZG_C = _FZG | {"pinion_teeth": 16, "mate_teeth": 24, "module": 4.5, "face_width": 14, "torque": 200}
FZG_C |= {"profile_shift": 0.1817, "mate_profile_shift": 0.1715}
H501 = _FZG | {"pinion_teeth": 20, "mate_teeth": 30, "module": 3.5, "face_width": 23, "torque": 100}
H501 |= {"helix_angle": 15, "profile_shift": 0.1809, "mate_profile_shift": 0.0891}
FZG_C_PITCH_PRESSURE, FZG_C_PRESSURE, FZG_C_LOSS, H501_LOSS = 1347.3, 1442.5, 0.1946, 0.1869
