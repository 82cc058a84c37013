"""The transverse section of a ring's fillet, which an unshifted pinion cutter generates.

Lengths are in transverse modules, and all are positive. In the cutter's frame a point is a complex number,
and the real axis runs through the middle of a tooth.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.involute import base_half_angle, half_angle
from gearstudy.tasks._geometry.outline import Curve, cartesian

_SHARPEST = 1e-3  # of the tip round that is asked for


class PinionCutter:
    """Its corners are ellipses, with the semi-axes `width` along the tip circle and `depth` across it.

    Corners that would overlap are scaled down to a full round, by `corner_scale`.
    """

    def __init__(
        self, teeth: float, pressure_angle: float, tip_radius: float, width: float, depth: float
    ) -> None:
        from scipy.optimize import brentq

        self.teeth, self.tip_radius = teeth, tip_radius
        self.base_radius = teeth / 2 * math.cos(pressure_angle)
        self._base_half_angle = float(base_half_angle(teeth, pressure_angle))
        self._axes = width, depth
        if tip_radius - depth <= self.base_radius or self._placed(_SHARPEST)[1] < 0:
            raise InvalidDesign(
                f"No pinion cutter of {teeth:g} teeth reaches the ring's root with a rounded tip. "
                "Change cutter_teeth, or lower the ring's dedendum or tool radius."
            )
        self.corner_scale = 1.0
        if self._placed(1.0)[1] < 0:
            self.corner_scale = brentq(lambda scale: self._placed(scale)[1], _SHARPEST, 1.0)
        self._flank_normal, self._corner_angle = self._placed(self.corner_scale)

    def ring_fillet(self, ring_teeth: float, center_distance: float) -> Curve:
        """From where the ring's involute ends to its root circle, beside a tooth on the +y axis.

        A point P cuts when its normal n passes through the pitch point. That lies on the cutter's rolling
        circle r at the angle q, with r sin(arg n − q) = P × n. The ring has then turned by q z0/z.
        """
        rolling_radius = center_distance * self.teeth / (ring_teeth - self.teeth)

        def curve(t: Floats) -> Floats:
            normal = self._flank_normal * (1 - t)
            point = self._corner(normal, self.corner_scale)
            turn = normal - np.arcsin(_moment(point, normal) / rolling_radius)
            cut = center_distance + point * np.exp(-1j * turn)
            from_mid_space = np.angle(cut) + (turn + self._corner_angle) * self.teeth / ring_teeth
            return cartesian(abs(cut), math.pi / ring_teeth - from_mid_space)

        return curve

    def _corner(self, normal: Floats, scale: float) -> NDArray[np.complex128]:
        """The points whose normals have these angles, with the corner's centre on the real axis."""
        width, depth = (scale * axis for axis in self._axes)
        support = np.hypot(depth * np.cos(normal), width * np.sin(normal))
        offset = (depth**2 * np.cos(normal) + 1j * width**2 * np.sin(normal)) / support
        points: NDArray[np.complex128] = self.tip_radius - depth + offset
        return points

    def _placed(self, scale: float) -> tuple[float, float]:
        """The normal at which the corner touches the flank, and its centre's angle from the tooth's axis."""
        from scipy.optimize import brentq

        # The involute's normals touch the base circle.
        normal = brentq(lambda at: _moment(self._corner(at, scale), at) - self.base_radius, 0, math.pi / 2)
        point = self._corner(normal, scale)
        return normal, float(
            half_angle(abs(point), self.base_radius, self._base_half_angle) - np.angle(point)
        )


def _moment(point: NDArray[np.complex128], normal: Floats) -> Floats:
    """P × n: how far the normal passes from the cutter's centre."""
    return point.real * np.sin(normal) - point.imag * np.cos(normal)
