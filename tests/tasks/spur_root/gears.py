"""Seeded random designs for the tests and the benchmark."""

import numpy as np

from gearstudy.tasks import InvalidDesign, root_stress

FILLETS = ("trochoid", "circle", "full-round", "spline")


def any_inputs(random, fillet):
    """From the whole of every range. One draw in five is at an end of its range."""

    def between(low, high):
        return float(np.clip(low + (high - low) * random.uniform(-0.125, 1.125), low, high))

    def spread(low, high):
        return float(np.clip(np.exp(between(np.log(low), np.log(high))), low, high))

    return {
        "fillet": fillet,
        "teeth": round(spread(6, 400)),
        "mate_teeth": round(spread(6, 1000)),
        "module": 1,
        "pressure_angle": between(14, 30),
        "profile_shift": between(-1, 1.2),
        "mate_profile_shift": between(-1, 1.2),
        "addendum": between(0.5, 1.5),
        "dedendum": between(0.6, 1.8),
        "tooth_thinning": between(0, 0.5) * int(random.integers(2)),
        "plane": str(random.choice(["stress", "strain"])),
        "poisson_ratio": between(0, 0.45),
        "model_teeth": int(random.choice([3, 3, 3, 5, 7, 9])),
        "model_depth": spread(1, 20),
        "tool_radius": spread(0.05, 1) if random.random() < 0.7 else None,
        "fillet_radius": spread(0.1, 1),
        "spline_points": round(spread(6, 60)),
        "spline_start": between(0, 1),
        "weight_strength": between(0, 3),
        "weight_center": between(0, 1),
        "weight_width": between(0.1, 1),
    }


def usual_inputs(random, fillet):
    """A gear such as a study would try."""
    inputs = {
        "fillet": fillet,
        "teeth": int(random.integers(15, 81)),
        "mate_teeth": int(random.integers(20, 121)),
        "profile_shift": random.uniform(-0.2, 0.5),
        "tool_radius": random.uniform(0.2, 0.45),
    }
    bump = {"weight_strength": (0, 3), "weight_center": (0, 1), "weight_width": (0.1, 1)}
    return inputs | {name: random.uniform(*ends) for name, ends in (bump | {"spline_start": (0, 1)}).items()}


def ring_inputs(random, fillet):
    """A ring from the whole of every range, one in three of them two-sided."""
    inputs = two_sided_inputs(random, fillet) if random.random() < 1 / 3 else any_inputs(random, fillet)
    pinion, ring = sorted([inputs["teeth"], min(inputs["mate_teeth"], 400)])
    cutter = int(random.integers(6, ring + 1)) if random.random() < 0.5 else None
    return inputs | {"mesh": "internal", "teeth": ring, "mate_teeth": pinion, "cutter_teeth": cutter}


def two_sided_inputs(random, fillet):
    drive, coast = random.uniform(14, 45, 2).tolist()
    corner = random.uniform(0.05, 0.5) if random.random() < 0.5 else None
    sides = {"pressure_angle": drive, "coast_pressure_angle": coast, "coast_tool_radius": corner}
    return any_inputs(random, fillet) | sides


def valid_designs(fillet, count, seed, draw=any_inputs):
    random, found = np.random.default_rng(seed), []
    while len(found) < count:
        inputs = draw(random, fillet)
        try:
            root_stress(**inputs)
        except InvalidDesign:
            continue
        found.append(inputs)
    return found
