"""Flanks and random designs that several tests use."""

import math

import numpy as np

from gearstudy.tasks import InvalidDesign, involute_fit

BASE_RADIUS = 15.875 * math.cos(math.radians(14.5))
TIP_ROLL = math.sqrt((17.4625 / BASE_RADIUS) ** 2 - 1)


def involute(t, base_radius=BASE_RADIUS):
    """A taut string of length r t, unwound from the base circle; as x + iy."""
    return base_radius * (1j - t) * np.exp(-1j * t)


def measured(wave=0.0, count=41):
    """Points of the default flank, moved into the tooth by one period of a sine."""
    share = np.linspace(0, 1, count)
    t = TIP_ROLL * (0.1 + 0.9 * share)
    points = involute(t) + wave * np.sin(math.tau * share) * np.exp(-1j * t)
    return {"x": points.real, "y": points.imag}


def distance_from_involute(points, base_radius):
    """The distance to the nearest point, by bisection on the foot of the normal."""
    radius = abs(points) / base_radius
    roll = np.sqrt(radius**2 - 1)
    low, high = roll / 2, roll + 0.2
    for _ in range(60):
        t = (low + high) / 2
        ahead = ((points - involute(t, base_radius)) * np.exp(1j * t)).imag > 0
        low, high = np.where(ahead, t, low), np.where(ahead, high, t)
    return abs(points - involute(t, base_radius))


def random_designs(seed, count):
    """The valid ones of `count` designs from the whole range, with their results. Bounds come up often."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        given = {"module": 10 ** rng.uniform(-3, 3)}
        for name, declared in involute_fit.inputs.items():
            if declared.choices:
                given[name] = str(rng.choice(declared.choices))
            elif declared.le is not None:
                low = declared.ge if declared.ge is not None else 1e-3
                value = low + (declared.le - low) * np.clip(rng.uniform(-0.3, 1.1), 0, 1) ** 2
                given[name] = round(value) if declared.kind == "whole" else min(value, declared.le)
        try:
            yield given, involute_fit(**given)
        except InvalidDesign:
            continue
