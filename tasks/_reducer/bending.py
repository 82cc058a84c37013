"""The pinion's root stress by AGMA's construction. Lengths are in modules, angles in radians."""

from math import pi

from numpy import cos, sin, tan

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.rowwise import raised
from gearstudy.tasks._gearing.involute import involute
from gearstudy.tasks._reducer.declaration import Design
from gearstudy.tasks._reducer.mesh import Mesh
from gearstudy.tasks._reducer.undercut import RACK_TIP_RADIUS

_NEWTON_STEPS = 4  # They settle J to 1e-13 for every pair in range.


def bending_stress(design: Design, mesh: Mesh, J: Floats) -> Floats:
    """σ = K_v F_t / (f m J), MPa."""
    return mesh.K_v * mesh.F_t / (design.face_width * design.module * J)


def geometry_factor(mesh: Mesh) -> Floats:
    """J = cos φ / (K_f cos φ_L (6h / s² − tan φ_L / s)), loaded at the highest point of single contact."""
    r, phi = mesh.z[0] / 2, mesh.phi
    r_b = r * cos(phi)
    phi_L = mesh.path.highest_single / r_b - involute(phi) - pi / (4 * r)
    cos_phi_L = cos(phi_L)
    s, h = critical_section(r, phi, r_b / cos_phi_L)
    J: Floats = cos(phi) / (stress_correction_factor(r, phi, s, h) * (6 * h * cos_phi_L / s - sin(phi_L)) / s)
    return J


def stress_correction_factor(r: Floats, phi: Floats, s: Floats, h: Floats) -> Floats:
    """Dolan and Broghamer's K_f = H + (s / ρ_f)^L (s / h)^M, with the fillet's least radius ρ_f."""
    rho_f = RACK_TIP_RADIUS + 1 / (r + 1)
    H, L, M = 0.331 - 0.436 * phi, 0.324 - 0.492 * phi, 0.261 + 0.545 * phi
    return H + raised(s / rho_f, L) * raised(s / h, M)


def critical_section(r: Floats, phi: Floats, r_L: Floats) -> tuple[Floats, Floats]:
    """The thickness s where Lewis's parabola from the radius r_L touches the fillet, and its depth h there.

    The rack cuts a fillet point (half thickness x, depth h) when their common normal makes the angle α with
    the pitch line; there the fillet leans by β. Newton's method solves 2h sin β = x cos β for α.
    """
    u = pi / 4 + tan(phi) + RACK_TIP_RADIUS / cos(phi)
    alpha = 0.5 + 2.5 / r
    for _ in range(_NEWTON_STEPS):
        sin_alpha = sin(alpha)
        theta = (u + cos(alpha) / sin_alpha) / r
        sin_beta, cos_beta = sin(alpha - theta), cos(alpha - theta)
        reach = 1 / sin_alpha + RACK_TIP_RADIUS
        x = r * sin(theta) - reach * cos_beta
        h = r_L - r * cos(theta) + reach * sin_beta

        turn = 1 / (r * sin_alpha**2)  # −dθ/dα
        arc = RACK_TIP_RADIUS + reach * turn  # length of fillet per unit of α
        slope = arc * sin_beta * cos_beta + (1 + turn) * (2 * h * cos_beta + x * sin_beta)
        step = (x * cos_beta - 2 * h * sin_beta) / slope
        alpha = alpha + step
    return 2 * (x + arc * sin_beta * step), h + arc * cos_beta * step
