"""The cones of a straight bevel gear, in modules at the heel and radians.

The apex is the origin and the gear's axis the third coordinate. The virtual spur gear is wrapped on the back
cone, at the points X. The solid is all s X, from the toe at s = 1 - b/R to the heel at s = 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats, Points
from gearstudy.tasks._geometry.pair import Contact
from gearstudy.tasks._geometry.polar import polar_angle


def pitch_angle(teeth: int, mate_teeth: int, shaft_angle: float) -> float:
    """δ = atan2(sin Σ, z2/z + cos Σ)."""
    return math.atan2(math.sin(shaft_angle), mate_teeth / teeth + math.cos(shaft_angle))


@dataclass(frozen=True)
class Cone:
    """The load per length is constant along the face, or `proportional` to s."""

    teeth: int
    pitch_angle: float
    face_width: float
    proportional: bool = False

    @property
    def distance(self) -> float:
        """R = z/(2 sin δ)."""
        return self.teeth / (2 * math.sin(self.pitch_angle))

    @property
    def face_ratio(self) -> float:
        return self.face_width / self.distance

    def angle_at(self, height: float) -> float:
        """The half angle of the cone that passes this far above the heel's pitch circle."""
        return self.pitch_angle + math.atan(height / self.distance)

    def scale(self, position: Floats) -> Floats:
        """s at each position t along the face: 0 is the toe, 1 the heel."""
        return 1 - (1 - position) * self.face_ratio

    def wrap(self, points: Points) -> Floats:
        """X = (r cos δ sin θ, r cos δ cos θ, R/cos δ - r sin δ), with θ = φ/cos δ, on a new last axis."""
        cos, sin, r = math.cos(self.pitch_angle), math.sin(self.pitch_angle), abs(points)
        theta = polar_angle(points) / cos
        return np.stack([r * cos * np.sin(theta), r * cos * np.cos(theta), self.distance / cos - r * sin], -1)

    def load_direction(self, contact: Contact) -> Floats:
        """The flank's normal into the tooth: X(H) × the tangent of the wrapped involute at H."""
        cos, sin = math.cos(self.pitch_angle), math.sin(self.pitch_angle)
        theta = float(polar_angle(contact.point)) / cos
        outward = np.array([cos * math.sin(theta), cos * math.cos(theta), -sin])
        anticlockwise = np.array([-math.cos(theta), math.sin(theta), 0])
        # Wrapping keeps angles, so the tangent keeps its parts along and across the radius.
        tangent = -1j * contact.direction / contact.point
        normal = np.cross(
            self.wrap(np.array(contact.point)), tangent.real * outward + tangent.imag * anticlockwise
        )
        return normal / np.linalg.norm(normal)

    def load_intensity(self, position: Floats) -> Floats:
        """The share of the load per unit of t."""
        return (
            self.scale(position) / (1 - self.face_ratio / 2) if self.proportional else np.ones_like(position)
        )

    def load_arm(self, contact: Contact) -> float:
        """The size of the moment of a unit load about the gear's axis. It acts at the load's mean s."""
        mean = 1 - self.face_ratio / 2
        if self.proportional:
            mean += self.face_ratio**2 / (12 * mean)
        return mean * abs(
            float(np.cross(self.wrap(np.array(contact.point)), self.load_direction(contact))[2])
        )
