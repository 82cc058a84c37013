"""Hertz stresses, and the two measures of scoring at the gear's tip."""

from dataclasses import dataclass
from math import pi

from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._reducer.declaration import Design
from gearstudy.tasks._reducer.mesh import Mesh


@dataclass
class Contact:
    """In mm, MPa, m/s and K."""

    radius: Floats  # relative, at the pinion's lowest point of single contact
    stress: Floats
    tip_stress: Floats
    sliding_velocity: Floats
    pv: Floats
    flash_temperature: Floats


def contact_of(design: Design, mesh: Mesh) -> Contact:
    m, path = design.module, mesh.path
    kappa = 2 * (1 - design.poisson_ratio**2) / design.youngs_modulus
    radius, tip_radius = m * path.relative_radius(path.lowest_single), m * path.relative_radius(path.tip)
    tip_load = mesh.q / 2  # Two pairs of teeth share the load there.
    tip_stress = hertz_stress(tip_load, tip_radius, kappa)
    omega_1, omega_2 = pi / 30 * mesh.speed
    v1, v2 = omega_1 * m * path.tip, omega_2 * m * (path.length - path.tip)
    sliding = abs(v2 - v1) / 1000
    flash = flash_temperature(design, tip_load, hertz_half_width(tip_load, tip_radius, kappa), v1, v2)
    return Contact(
        radius, hertz_stress(mesh.q, radius, kappa), tip_stress, sliding, tip_stress * sliding, flash
    )


def hertz_stress(q: Floats, R: Floats, kappa: Floats) -> Floats:
    """p = √(q / (π κ R)), for the line load q and the compliance κ = 2 (1 − ν²) / E."""
    return sqrt(q / (pi * kappa * R))


def hertz_half_width(q: Floats, R: Floats, kappa: Floats) -> Floats:
    """b_H = √(4 q κ R / π)."""
    return sqrt(4 / pi * q * kappa * R)


def flash_temperature(design: Design, q: Floats, b_H: Floats, v1: Floats, v2: Floats) -> Floats:
    """Blok's rise 1.11 μ q |√v2 − √v1| / (B_M √(2 b_H)), with the rolling velocities in mm/s."""
    heat = 1.11 * design.friction * q * abs(sqrt(v2) - sqrt(v1))
    rise: Floats = heat / (design.thermal_contact_coefficient * sqrt(2 * b_H))
    return rise
