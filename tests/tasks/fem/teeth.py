"""Teeth with circular fillets, external or internal, with unlike sides, drawn without our own geometry."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._fem.outline import half_tooth, tabled_shape
from gearstudy.tasks._geometry.curves import Arc


def polar(radius, angle):
    return radius * (np.sin(angle) + 1j * np.cos(angle))


@dataclass
class Side:
    """In its own frame. A ring has negative `teeth`. The circle must touch the involute."""

    teeth: int
    degrees: float
    fillet_radius: float
    shift: float = 0.0
    thinning: float = 0.0

    def __post_init__(self):
        z, alpha, c = self.teeth, math.radians(self.degrees), self.fillet_radius
        self.pressure_angle, self.base_radius = alpha, z / 2 * math.cos(alpha)
        self.tip_radius, self.root_radius = z / 2 + 1 + self.shift, z / 2 - 1.25 + self.shift
        self.base_half_angle = (math.pi / 2 + 2 * self.shift * math.tan(alpha)) / z + math.tan(alpha) - alpha
        self.tip_roll, self.form_roll = self.roll(self.tip_radius), self.roll(self.root_radius + c) - c
        self.center = self.flank(self.form_roll) + c * self.normal(self.form_roll)
        self.end_angle = math.atan(self.center.real / self.center.imag)
        self.heading = cmath.phase(self.normal(self.form_roll)) - math.pi / 2
        self.turn = -self.end_angle - self.heading

    def roll(self, radius):
        return math.copysign(math.sqrt(radius**2 - self.base_radius**2), radius)

    def roll_at(self, share):
        """From the form point (0) to the tip (1)."""
        return self.form_roll + share * (self.tip_roll - self.form_roll)

    def normal(self, roll):
        return np.exp(1j * (roll / self.base_radius - self.base_half_angle))

    def flank(self, roll):
        return self.normal(roll) * (roll + 1j * self.base_radius)

    def fillet(self, share):
        return self.center - 1j * self.fillet_radius * np.exp(1j * (self.heading + self.turn * share))

    def for_kernel(self):
        c = self.fillet_radius
        arc = Arc(self.flank(self.form_roll), self.heading, 1 / c, c * self.turn)
        return half_tooth(self, tabled_shape(self.form_roll, [arc]))
