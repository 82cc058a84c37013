"""Hertz stresses, and the two measures of scoring at the gear's tip."""

from dataclasses import dataclass
from math import pi

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._rating.hertz import flash_temperature, hertz_half_width, hertz_stress
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.mesh import SpurMesh


@dataclass
class FlankContact:
    """In mm, MPa, m/s and K."""

    radius: Floats  # relative, at the pinion's lowest point of single contact
    stress: Floats
    tip_stress: Floats
    sliding_velocity: Floats
    pv: Floats
    flash_temperature: Floats


def contact_of(design: ReducerDesign, mesh: SpurMesh) -> FlankContact:
    m, path = design.module, mesh.path
    kappa = 2 * (1 - design.poisson_ratio**2) / design.youngs_modulus
    radius, tip_radius = m * path.relative_radius(path.lowest_single), m * path.relative_radius(path.tip)
    tip_load = mesh.q / 2  # Two pairs of teeth share the load there.
    tip_stress = hertz_stress(tip_load, tip_radius, kappa)
    omega_1, omega_2 = pi / 30 * mesh.speed
    v1, v2 = omega_1 * m * path.tip, omega_2 * m * (path.length - path.tip)
    sliding = abs(v2 - v1) / 1000
    half_width = hertz_half_width(tip_load, tip_radius, kappa)
    flash = flash_temperature(
        design.friction, tip_load, half_width, v1, v2, design.thermal_contact_coefficient
    )
    return FlankContact(
        radius, hertz_stress(mesh.q, radius, kappa), tip_stress, sliding, tip_stress * sliding, flash
    )
