"""A rack cutter, or hob, whose tip is any convex curve."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points, steps
from gearstudy.tasks._geometry.envelope import cutter_flank
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.spiral import Spiral, spiral_chord


class Cutter:
    """ln ρ is `shape`, plus a constant, at equal steps of the normal's angle β from α to π/2.

    The constant makes the curve take the share `width` of half the tip, between its sharp corners. The rest
    of the tip is flat. As h + iu, the curve's heading is β. This is one corner; the cutter of a two-sided
    tooth has an `opposite` one too, and their widths sum to 2 at most.
    """

    def __init__(self, gear: Gear, shape: Floats, width: float) -> None:
        alpha, corner = gear.pressure_angle, cutter_flank(gear, gear.dedendum)
        self._angles = [alpha + (math.pi / 2 - alpha) * k / (len(shape) - 1) for k in range(len(shape))]
        room = (math.pi - corner - cutter_flank(gear.opposite, gear.dedendum)) / 2
        chord = spiral_chord(self._angles, shape.tolist())
        scale = width * room / (chord.imag - chord.real * math.tan(alpha))
        self.gear, self.log_radii = gear, shape + math.log(scale)
        self.start = complex(gear.dedendum, corner + width * room) - scale * chord
        self.opposite: Cutter | None = None

    @cached_property
    def curve(self) -> Spiral:
        return Spiral(np.array(self._angles), self.log_radii)

    def tip(self, beta: Floats) -> tuple[Floats, Floats, Floats]:
        """u, h and ρ, as `rack_cut` takes them."""
        point, radius = self.curve.at_heading(beta)
        return self.start.imag + point.imag, self.start.real + point.real, radius

    def at(self, t: Floats) -> Points:
        """Distance from the tooth's centre line + i · depth beyond the datum line, from the flank (t = 0)."""
        u, h, _ = self.tip(self.curve.even_headings(t)[0])
        aside = math.pi / 2 - u
        points: Points = (aside if self.gear.two_sided else np.maximum(aside, 0)) + 1j * h
        return points

    @property
    def corners(self) -> tuple["Cutter", ...]:
        """Those that differ."""
        return (self, self.opposite) if self.opposite else (self,)

    def points(self, count: int) -> Points:
        """From the flank along this corner and, if there is one, on along the opposite corner."""
        if self.opposite is None:
            return self.at(steps(count - 1))
        own, rest = self.at(steps(count // 2)), count - count // 2 - 1
        has_flat = own[-1].real + self.opposite.at(np.ones(1))[0].real > 1e-9
        other = self.opposite.at(steps(rest - 1) if has_flat else steps(rest)[:-1])
        return np.append(own, -other[::-1].conj())

    def tooth(self, sample: Callable[["Cutter"], Points], top: float, least_flat: float = 1e-9) -> Points:
        """The whole tooth through the points that `sample` takes of a corner, up to the depth `top`."""
        own, other = (
            np.append(complex(math.pi / 2 - cutter_flank(corner.gear, top), top), sample(corner))
            for corner in (self, self.opposite or self)
        )
        other = -other[::-1].conj()
        if abs(own[-1] - other[0]) < 2 * least_flat:
            return np.concatenate([own[:-1], [(own[-1] + other[0]) / 2], other[1:]])
        return np.append(own, other)


def round_cutter(gear: Gear, radius: float) -> Cutter:
    """With this radius on both corners."""
    # Each corner takes ρ (1 - sin α)/cos α of the tip, and two of the largest radius take all of it.
    own, other = ((1 - math.sin(angle)) / math.cos(angle) for angle in gear.angles)
    width = 2 * radius / gear.largest_tool_radius() / (own + other)
    cutter = Cutter(gear, np.zeros(2), width * own)
    if gear.two_sided:
        cutter.opposite = Cutter(gear.opposite, np.zeros(2), width * other)
    return cutter
