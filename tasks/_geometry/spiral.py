"""A convex curve given by its radius of curvature ρ at each heading θ: dz = ρ exp(iθ) dθ."""

import cmath
from collections.abc import Sequence

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points


class Spiral:
    """From the origin, with ln ρ linear in θ between knots: logarithmic spirals that join in curvature.

    With b = d ln ρ/dθ, z = z_k + (ρ exp(iθ) - ρ_k exp(iθ_k))/(b + i).
    """

    def __init__(self, headings: Floats, log_radii: Floats) -> None:
        self.headings, self.log_radii = headings, log_radii
        self.turns = headings[1:] - headings[:-1]
        # Never exactly 0, so that a circle needs no formula of its own.
        self.growth = (log_radii[1:] - log_radii[:-1]) / self.turns + 1e-100
        arms, self.factor = np.exp(log_radii + 1j * headings), 1 / (self.growth + 1j)
        ends = ((arms[1:] - arms[:-1]) * self.factor).cumsum()
        self.poles = ends - arms[1:] * self.factor
        self.chord = complex(ends[-1])

    def at_heading(self, heading: Floats) -> tuple[Points, Floats]:
        """The point and ρ."""
        knot = self.headings[1:-1].searchsorted(heading)
        radius = np.exp(np.interp(heading, self.headings, self.log_radii))
        return self.poles[knot] + radius * np.exp(1j * heading) * self.factor[knot], radius

    def even_headings(self, t: Floats) -> tuple[Floats, float]:
        """θ at the shares t of ∫ sqrt(ρ) dθ, and that integral. Such chords stray equally far from the curve.

        Between knots, sqrt(ρ) is linear in t.
        """
        roots, growth = np.exp(self.log_radii[:-1] / 2), self.growth / 2
        ends = np.append(0, (roots * np.expm1(growth * self.turns) / growth).cumsum())
        knot = ends[1:-1].searchsorted(t * ends[-1])
        rise = growth[knot] * (t * ends[-1] - ends[knot]) / roots[knot]
        return self.headings[knot] + np.log1p(rise) / growth[knot], float(ends[-1])


def spiral_chord(headings: Sequence[float], log_radii: Sequence[float]) -> complex:
    """A `Spiral`'s chord alone. For so few knots, plain numbers are several times faster than arrays."""
    chord, arm = 0j, cmath.exp(complex(log_radii[0], headings[0]))
    for k in range(1, len(headings)):
        growth = (log_radii[k] - log_radii[k - 1]) / (headings[k] - headings[k - 1])
        before, arm = arm, cmath.exp(complex(log_radii[k], headings[k]))
        chord += (arm - before) / complex(growth, 1)
    return chord
