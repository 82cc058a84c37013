"""A rack cutter, or hob, whose tip is any convex curve."""

import math

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.envelope import cutter_flank
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.spiral import Spiral


class Cutter:
    """ln ρ is `shape`, plus a constant, at equal steps of the normal's angle β from α to π/2.

    The constant makes the curve take the share `width` of the room between the sharp corner and the tooth's
    centre line. The rest of the tip is flat. As h + iu, the curve's heading is β.
    """

    def __init__(self, gear: Gear, shape: Floats, width: float) -> None:
        alpha, corner = gear.pressure_angle, cutter_flank(gear, gear.dedendum)
        angles, room = alpha + (math.pi / 2 - alpha) * steps(len(shape) - 1), math.pi / 2 - corner
        chord = Spiral(angles, shape).chord
        scale = width * room / (chord.imag - chord.real * math.tan(alpha))
        self.gear, self.curve = gear, Spiral(angles, shape + math.log(scale))
        self.start = complex(gear.dedendum, corner + width * room) - self.curve.chord

    def tip(self, beta: Floats) -> tuple[Floats, Floats, Floats]:
        """u, h and ρ, as `rack_cut` takes them."""
        point, radius = self.curve.at_heading(beta)
        return self.start.imag + point.imag, self.start.real + point.real, radius

    def at(self, t: Floats) -> Points:
        """Distance from the tooth's centre line + i · depth beyond the datum line, from the flank (t = 0)."""
        u, h, _ = self.tip(self.curve.even_headings(t)[0])
        points: Points = np.maximum(math.pi / 2 - u, 0) + 1j * h
        return points

    def points(self, count: int) -> Points:
        return self.at(steps(count - 1))

    def tooth(self, tip: Points, top: float, least_flat: float = 1e-9) -> Points:
        """The whole tooth through the points `tip`, with both flanks up to the depth `top`."""
        half = np.append(complex(math.pi / 2 - cutter_flank(self.gear, top), top), tip)
        if tip[-1].real < least_flat:
            return np.concatenate([half[:-1], [1j * tip[-1].imag], -half[-2::-1].conj()])
        return np.append(half, -half[::-1].conj())
