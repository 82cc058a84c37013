"""Judges a measured flank by its own points, after the turn that fits them best to the involute.

Lengths are in base radii, and angles in radians.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._involute_fit.flank import normal_deviation, roll_angle


@dataclass(frozen=True)
class Placement:
    """Where a flank lies: the nominal one, mirrored in the y axis or not, then turned anticlockwise."""

    turn: float = 0.0
    mirrored: bool = False

    def from_nominal(self, points: Floats) -> Floats:
        return points @ self._matrix()

    def to_nominal(self, points: Floats) -> Floats:
        return points @ self._matrix().T

    def _matrix(self) -> Floats:
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        side = -1 if self.mirrored else 1
        return np.array([[side * cos, side * sin], [-sin, cos]])


@dataclass(frozen=True)
class Inspection:
    """Each point's roll angle and deviation, and ISO 1328-1's F_α, f_fα and f_Hα over their range."""

    roll: Floats
    deviation: Floats
    total: float
    form: float
    slope: float


def best_placement(points: Floats) -> Placement:
    """The flank, left or right, and the turn that leave the least sum of squared deviations."""

    def squares(placement: Placement) -> float:
        return float(np.sum(normal_deviation(placement.to_nominal(points)) ** 2))

    return min((_best_turn(points, mirrored) for mirrored in (False, True)), key=squares)


def _best_turn(points: Floats, mirrored: bool) -> Placement:
    """A turn adds the same to every deviation, so the least-squares one takes away their mean."""
    offsets = normal_deviation(Placement(0.0, mirrored).to_nominal(points))
    # The circular mean comes first, as the offsets of a tooth near -y lie on both sides of ±π.
    rough = float(np.angle(np.exp(1j * offsets).sum()))
    mean = rough + float(np.angle(np.exp(1j * (offsets - rough))).mean())
    return Placement(mean if mirrored else -mean, mirrored)


def inspect(points: Floats) -> Inspection:
    """Of points in the nominal frame. The mean profile line is the least-squares line over roll angle.

    The slope has the standard's sign: positive where material gains towards the tip.
    """
    roll, deviation = roll_angle(points), normal_deviation(points)
    centred = roll - roll.mean()
    gradient = float(centred @ deviation / (centred @ centred))
    return Inspection(
        roll=roll,
        deviation=deviation,
        total=float(np.ptp(deviation)),
        form=float(np.ptp(deviation - gradient * centred)),
        slope=-gradient * float(np.ptp(roll)),
    )
