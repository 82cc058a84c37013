"""Each shaft as a uniform slender beam on two rigid pins, loaded at its wheel."""

from dataclasses import dataclass
from math import pi

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.layout import Layout
from gearstudy.tasks._reducer.mesh import SpurMesh


@dataclass
class Shafts:
    """In N, MPa, degrees and mm. The bearing loads are nominal; the rest includes K_v."""

    near_load: Floats
    far_load: Floats
    stress: Floats
    slope: Floats
    deflection: Floats


def shafts_of(design: ReducerDesign, mesh: SpurMesh, layout: Layout) -> Shafts:
    A, B, L, d = layout.A, layout.B, layout.span, layout.d
    arm, slope, deflection = (_straddle if design.arrangement == "straddle" else _overhung)(A, B, L)
    second_moment = pi / 64 * (d**2 - layout.d_i**2) * (d**2 + layout.d_i**2)
    EI = design.youngs_modulus * second_moment
    moment, torque = mesh.F * arm, mesh.F_t * mesh.r
    return Shafts(
        near_load=mesh.F * B / L,
        far_load=mesh.F * A / L,
        stress=mesh.K_v * np.sqrt(moment**2 + 0.75 * torque**2) * d / (2 * second_moment),
        slope=np.degrees(mesh.K_v * mesh.F_t * slope / EI),
        deflection=mesh.K_v * mesh.F_r * deflection / EI,
    )


def _overhung(A: Floats, B: Floats, L: Floats) -> tuple[Floats, Floats, Floats]:
    """For a unit force and EI = 1: the greatest moment, and the slope and deflection at the wheel."""
    return A, A * (2 * L + 3 * A) / 6, A**2 * B / 3


def _straddle(A: Floats, B: Floats, L: Floats) -> tuple[Floats, Floats, Floats]:
    """As `_overhung`, but the slope is greatest at the bearing closer to the wheel."""
    return A * B / L, A * B * (L + np.maximum(A, B)) / (6 * L), (A * B) ** 2 / (3 * L)
