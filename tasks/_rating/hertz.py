"""Line contact of two cylinders, by Hertz and Blok. `q` is the line load and `R` the relative radius."""

from math import pi

from numpy import sqrt

from gearstudy.tasks._declare.fields import Floats


def hertz_stress(q: Floats, R: Floats, kappa: Floats) -> Floats:
    """p = √(q / (π κ R)), for the compliance κ = (1 − ν1²)/E1 + (1 − ν2²)/E2."""
    return sqrt(q / (pi * kappa * R))


def hertz_half_width(q: Floats, R: Floats, kappa: Floats) -> Floats:
    """b_H = √(4 q κ R / π)."""
    return sqrt(4 / pi * q * kappa * R)


def flash_temperature(mu: Floats, q: Floats, b_H: Floats, v1: Floats, v2: Floats, B_M: Floats) -> Floats:
    """Blok's rise 1.11 μ q |√v2 − √v1| / (B_M √(2 b_H)), with the rolling velocities in mm/s."""
    rise: Floats = 1.11 * mu * q * abs(sqrt(v2) - sqrt(v1)) / (B_M * sqrt(2 * b_H))
    return rise
