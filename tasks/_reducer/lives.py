"""Two-parameter Weibull lives, in hours: of the six parts, and of the reducer, which fails with the first.

A part with the life L (its L10) and the slope b survives the time t with the probability 0.9^((t/L)^b).
The reducer's reliability is thus 0.9^H, with H(t) = Σ (t / L_i)^b_i.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised, stacked
from gearstudy.tasks._reducer.catalogue import Bearings
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.layout import Layout
from gearstudy.tasks._reducer.mesh import SpurMesh
from gearstudy.tasks._reducer.shafts import Shafts

_LOAD_LIFE_EXPONENT = {"ball": 3.0, "roller": 10 / 3}
_LOG_H_CHARACTERISTIC = -math.log(-math.log(0.9))  # ln H where the reliability is 1/e
_NEWTON_STEPS = 30
_SETTLED = 1e-8  # Newton's error after a step is about that step squared.


@dataclass
class Parts:
    """Six rows: the pinion and the gear, their near bearings, and their far bearings."""

    life: Floats
    slope: Floats


@dataclass
class System:
    life: Floats
    slope: Floats
    mean_life: Floats


def parts_of(design: ReducerDesign, mesh: SpurMesh, radius: Floats, layout: Layout, shafts: Shafts) -> Parts:
    near, b_near = bearing_life(design, design.near_bearing, layout.near, shafts.near_load)
    far, b_far = bearing_life(design, design.far_bearing, layout.far, shafts.far_load)
    hours = 1e6 / (60 * mesh.speed)  # for a million turns
    b_g = design.tooth_weibull_slope
    return Parts(
        life=stacked(*(wheel_life(design, mesh, radius) * hours), *(near * hours), *(far * hours)),
        slope=stacked(b_g, b_g, b_near, b_near, b_far, b_far),
    )


def wheel_life(design: ReducerDesign, mesh: SpurMesh, radius: Floats) -> Floats:
    """L10 in millions of turns: (K R / q)^p_g for one tooth, and z^(−1/b_g) of that for the first of z."""
    tooth = raised(design.surface_constant * radius / mesh.q, design.tooth_load_life_exponent)
    return design.tooth_life_factor * tooth * raised(mesh.z, -1 / design.tooth_weibull_slope)


def bearing_life(
    design: ReducerDesign, family: str, bearings: Bearings, load: Floats
) -> tuple[Floats, Floats]:
    """L10 in millions of turns, a (C / (v P))^p as in ISO 281, and the Weibull slope of the family's kind."""
    kind = family.partition("_")[0]
    basic = (bearings.dynamic_rating / (design.bearing_load_factor * load)) ** _LOAD_LIFE_EXPONENT[kind]
    return getattr(design, f"{kind}_life_factor") * basic, getattr(design, f"{kind}_weibull_slope")


def system_of(parts: Parts) -> System:
    """The Weibull distribution through the reducer's L10 and its characteristic life Θ; mean Θ Γ(1 + 1/b)."""
    log_L10, log_theta = log_time_at(parts, np.array([0, _LOG_H_CHARACTERISTIC]))
    inverse_slope = (log_theta - log_L10) / _LOG_H_CHARACTERISTIC
    # A design that is invalid may hold any number here, and math.gamma raises on some.
    arguments = (1 + inverse_slope.clip(0, 3)).tolist()
    gamma = np.fromiter(map(math.gamma, arguments), float, len(arguments))
    return System(np.exp(log_L10), 1 / inverse_slope, np.exp(log_theta) * gamma)


def log_time_at(parts: Parts, log_H: Floats) -> Floats:
    """ln t at each level ln H (levels × designs), by Newton's method.

    ln H is convex in ln t, so the steps fall steadily from the first time that one part alone reaches the
    level. A design is left alone once it has settled.
    """
    log_life, b, level = np.log(parts.life)[:, None], parts.slope[:, None], log_H[:, None]
    log_t: Floats = (log_life + level / b).min(axis=0)
    moving = np.ones(log_t.shape, dtype=bool)
    for _ in range(_NEWTON_STEPS):
        terms = np.exp(b * (log_t - log_life))
        H = sum(terms)
        step = (np.log(H) - level) * H / sum(b * terms)
        log_t = np.where(moving, log_t - step, log_t)
        moving &= abs(step) > _SETTLED
        if not moving.any():
            break
    return log_t
