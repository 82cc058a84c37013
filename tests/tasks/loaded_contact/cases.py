"""Pairs that several tests use."""

import random

from gearstudy.tasks import InvalidDesign, loaded_contact

QUIET_HELICAL = {"pinion_teeth": 23, "mate_teeth": 71, "module": 2.5, "helix_angle": 20, "face_width": 30}
QUIET_HELICAL |= {"profile_shift": 0.2, "mate_profile_shift": -0.2, "torque": 300}
NINE_CASES = {"min_torque": 100, "load_misalignment": 12, "misalignment_tolerance": 8}
BEST_KNOWN = {"tip_relief": 8.9, "tip_relief_length": 1.31, "pinion_profile_crown": 4.8}
BEST_KNOWN |= {"pinion_lead_crown": 1.6, "pinion_lead_slope": -9.6}

# For the plane model, whose profile shifts cancel.
SPUR_PAIRS = {
    "no relief": {},
    "short relief": {"pinion_teeth": 31, "mate_teeth": 45, "module": 3, "face_width": 40, "torque": 400}
    | {"profile_shift": 0.2, "tip_relief": 15, "tip_relief_length": 0.6},
    "long relief": {"tip_relief": 12, "tip_relief_length": 1.6},
}


def balanced(pair):
    return pair | {"mate_profile_shift": -pair.get("profile_shift", 0)}


def wide_inputs(rng):
    """From the whole range of most inputs, with loads over four decades and modifications to match."""
    teeth, module = round(8 * 40 ** rng.random() ** 2), 0.3 * 100 ** rng.random()
    width = module * 0.5 * 100 ** rng.random()
    strain = 3e-7 * 1e4 ** rng.random()  # F/(E b m)
    depth = rng.choice([1e4 * strain, 3]) * module

    def sometimes(low, high):
        return rng.choice([0, rng.uniform(low, high)])

    torque = strain * 206_000 * width * module**2 * teeth / 2000
    inputs = {
        "pinion_teeth": teeth,
        "ratio": 1 + 6 * rng.random() ** 2,
        "module": module,
        "face_width": width,
        "pressure_angle": rng.uniform(14, 28),
        "helix_angle": sometimes(0, 45),
        "profile_shift": rng.uniform(-0.3, 0.9),
        "mate_profile_shift": rng.uniform(-0.6, 0.6),
        "addendum": (addendum := rng.uniform(0.6, 1.4)),
        "dedendum": addendum + rng.uniform(0.1, 0.4),
        "gear_youngs_modulus": rng.choice([None, 70_000]),
        "poisson_ratio": rng.uniform(0, 0.45),
        "pinion_bore_diameter": rng.choice([None, rng.uniform(0.3, 0.95) * module * (teeth - 4)]),
        "torque": torque,
        "min_torque": rng.choice([None, torque * rng.uniform(0.01, 1)]),
        "tip_relief_length": rng.uniform(0.1, 4),
        "end_relief_length": rng.uniform(0.02, 0.5),
        "relief_shape": rng.choice(["linear", "parabolic"]),
        "positions": 8,
    }
    for name in ("tip_relief", "gear_end_relief", "pinion_profile_crown", "pinion_lead_crown"):
        inputs[name] = sometimes(0, 2 * depth)
    for name in ("misalignment", "load_misalignment", "gear_profile_slope", "gear_lead_slope"):
        inputs[name] = sometimes(-2 * depth, 2 * depth)
    return inputs | {"misalignment_tolerance": sometimes(0, depth)}


def valid_designs(count, seed):
    """Pairs of inputs and result. The solver must not give up on any design."""
    rng, found = random.Random(seed), []
    while len(found) < count:
        inputs = wide_inputs(rng)
        try:
            found.append((inputs, loaded_contact(**inputs)))
        except InvalidDesign as error:
            assert "settle" not in str(error) and "nan" not in str(error).split(), inputs
    return found
