"""The outline of a whole gear, as one closed polyline, from that of half a pitch.

The tooth's axis is +y, and a half pitch runs clockwise from that axis to mid-space.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from gearstudy.tasks._geometry.arrays import Floats
from gearstudy.tasks._geometry.polar import as_columns, from_polar

# A smooth curve: its points (n × 2) at parameters from 0 to 1.
Curve = Callable[[Floats], Floats]

TOLERANCE = 1e-4  # modules, of what is exported for CAD

_SAMPLES = np.linspace(0, 1, 1025)
_PROBES = np.array([0.25, 0.5, 0.75])
# Shares of the tolerance. The rest covers the true curve between probes.
_SAG_SHARE, _MERGE_SHARE = 0.7, 0.1


def cartesian(radius: Floats | float, angle: Floats | float) -> Floats:
    """Points (… × 2) at these polar coordinates."""
    return as_columns(from_polar(radius, angle))


def arc(radius: float, start: float, end: float) -> Curve:
    """A circle about the gear's centre, between two angles clockwise from +y."""
    return lambda t: cartesian(radius, start + (end - start) * t)


def flank(half_angle: Callable[[Floats], Floats], start: float, end: float) -> Curve:
    """A flank between two radii. Its steps shrink towards `end`, which may lie on the base circle."""

    def curve(t: Floats) -> Floats:
        radius = end + (start - end) * (1 - t) ** 2
        return cartesian(radius, half_angle(radius))

    return curve


def scaled(curve: Curve, factor: float) -> Curve:
    return lambda t: factor * curve(t)


def whole_pitch(half_pitch: Sequence[Curve], teeth: float) -> list[Curve]:
    """The curves of a half pitch, then their mirror images, from mid-space to the next tooth's axis."""

    def mirrored(curve: Curve) -> Curve:
        def image(t: Floats) -> Floats:
            x, y = curve(1 - t).T
            return cartesian(np.hypot(x, y), 2 * math.pi / teeth - np.arctan2(x, y))

        return image

    return [*half_pitch, *map(mirrored, reversed(half_pitch))]


def sampled(curves: Sequence[Curve]) -> list[Floats]:
    """So many points of each curve that a spline can be fitted to them, and checked against them."""
    return [curve(_SAMPLES) for curve in curves]


def in_plane(points: Floats) -> Floats:
    """With z = 0."""
    return np.pad(points, ((0, 0), (0, 1)))


def flatten(curves: Sequence[Curve], tolerance: float) -> Floats:
    """Vertices of a polyline within `tolerance` of curves that follow one another end to start."""
    vertices = np.concatenate([_chords(curve, _SAG_SHARE * tolerance) for curve in curves])
    kept = [vertices[0]]
    for vertex in vertices[1:]:
        if math.dist(vertex, kept[-1]) > _MERGE_SHARE * tolerance:
            kept.append(vertex)
    kept[-1] = vertices[-1]
    return np.array(kept)


def whole_gear(half_pitch: Floats, teeth: int) -> Floats:
    """The closed outline, clockwise from the first tooth's tip, with no vertex repeated.

    `half_pitch` (n × 2) runs from the axis x = 0 to mid-space at the angle π/`teeth`, both ends included.
    """
    return repeat_teeth(half_pitch, 2 * math.pi / teeth, range(teeth))


def repeat_teeth(half_pitch: Floats, pitch_angle: float, spaces: Sequence[int]) -> Floats:
    """The outline from the axis of tooth k to just before that of tooth k + 1, for each k of `spaces`."""
    radius, angle = np.hypot(*half_pitch.T), np.arctan2(*half_pitch.T)
    radius = np.concatenate([radius, radius[-2:0:-1]])
    angle = np.concatenate([angle, pitch_angle - angle[-2:0:-1]])
    return np.concatenate([cartesian(radius, angle + k * pitch_angle) for k in spaces])


def _chords(curve: Curve, sag: float) -> Floats:
    """Halves each chord until the curve stays within `sag` of it."""
    ends = np.linspace(0, 1, 3)
    for _ in range(40):
        vertices = curve(ends)
        between = ends[:-1, None] + np.diff(ends)[:, None] * _PROBES
        probes = curve(between.ravel()).reshape(*between.shape, 2) - vertices[:-1, None]
        chord = np.diff(vertices, axis=0)[:, None]
        along = (probes * chord).sum(-1) / np.maximum((chord**2).sum(-1), np.finfo(float).tiny)
        gap = np.linalg.norm(probes - np.clip(along, 0, 1)[..., None] * chord, axis=-1).max(axis=1)
        if gap.max() <= sag:
            break
        halves = [(a + b) / 2 for (a, b), wide in zip(pairwise(ends), gap > sag, strict=True) if wide]
        ends = np.union1d(ends, halves)
    return vertices
