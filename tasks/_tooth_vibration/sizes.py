"""How long an element's edges may be at each place in the sector. Lengths are in tip radii."""

import math

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._tooth_vibration.outline import SMALLEST, ToothProfile

# The outline is low up to this share of the tooth depth, a little above where the root stress is read.
_LOW = 0.55
# Edges to the half outline's length, where it is low and above that.
_LOW_EDGES, _HIGH_EDGES = 24, 14
# The most that an edge turns (radians): where the outline is low and concave, and elsewhere.
_FILLET_TURN, _OTHER_TURN = 0.12, 0.3
_FILLET_STRETCH, _JOINT_SHARE = 0.25, 0.5  # of an edge
# An edge of the outline is at most these times the rim below it and half the tooth's thickness.
_RIM_SHARE, _THICKNESS_SHARE = 2.0, 0.7
# How fast sizes grow with distance.
_GROWTH = 0.4
# Near the bore the stress falls as 1/r², so an edge is at most this share of its radius.
_RADIUS_SHARE = 0.25
# The phase of the shortest shear wave along one edge (radians).
_WAVE_PHASE = 1.0
_PROBES = 16  # sizes tabulated for each edge of the outline
_BLOCK = 2048


class Sizes:
    """Called with points, it gives the size there. `along` is the size at the outline's arc `lengths`."""

    def __init__(self, outline: ToothProfile, bore: float, modes: int, refinement: float) -> None:
        # Weyl's law: a plate of area A has about 1.35 A k²/4π in-plane modes up to the shear wavenumber k.
        area = 2 * math.pi / outline.half_pitch * outline.area(bore)
        self._largest = _WAVE_PHASE * math.sqrt(1.35 * area / (4 * math.pi * modes))
        self._radius_share = min(_RADIUS_SHARE, 1.5 * outline.half_pitch)
        self._refinement = refinement
        self.lengths, along = _along_outline(outline, bore)
        along = np.minimum(along, self._largest)
        along = _graded(self.lengths, np.minimum(along, self._radius_share * abs(outline.at(self.lengths))))
        # About one source an edge carries the outline's sizes inwards.
        count = np.append(0, np.cumsum(np.diff(self.lengths) / along[1:])).astype(int)
        sources = np.append(np.unique(count, return_index=True)[1], -1)
        self._sources, self._source_sizes = outline.at(self.lengths[sources]), along[sources]
        self.along = along / refinement

    def __call__(self, points: Points) -> Floats:
        grown = [
            (self._source_sizes + _GROWTH * abs(points[i : i + _BLOCK, None] - self._sources)).min(axis=1)
            for i in range(0, len(points), _BLOCK)
        ]
        cap = np.minimum(self._largest, self._radius_share * abs(points))
        return np.asarray(np.minimum(np.concatenate(grown), cap) / self._refinement)


def _along_outline(outline: ToothProfile, bore: float) -> tuple[Floats, Floats]:
    """Arc lengths, and the sizes that the outline's length, bends, rim and thickness ask for there."""
    low = outline.radius[1:] < outline.root + _LOW * (1 - outline.root)
    fillet = low & (outline.turns > 0)
    by_turn = abs(outline.turns) / np.where(fillet, _FILLET_TURN, _OTHER_TURN)
    by_length = np.diff(outline.length) / outline.length[-1] * np.where(low, _LOW_EDGES, _HIGH_EDGES)
    edges = np.append(0, np.cumsum(np.maximum(by_turn, by_length)))
    places = np.linspace(0, edges[-1], math.ceil(_PROBES * edges[-1]))
    lengths = np.interp(places, edges, outline.length)
    # The mean over a stretch, since an involute's curvature is infinite at its base. In the fillet the
    # stretch is short: the stress follows even a narrow spike of curvature.
    stretch = np.where(np.interp(places, edges[1:], fillet) > 0.5, _FILLET_STRETCH, 1)
    first = np.clip(places - stretch / 2, 0, edges[-1] - stretch)
    bend = np.diff(np.interp([first, first + stretch], edges, outline.length), axis=0)[0] / stretch
    # Where the curvature jumps, the stress peaks sharply.
    joints = outline.joints[1:-1]
    bend[np.searchsorted(lengths, joints[joints < outline.length_at(_LOW)])] *= _JOINT_SHARE
    points = outline.at(lengths)
    chords = np.gradient(points)[:-1]
    # Half the tooth's thickness, along the normal.
    thickness = np.append(-points.real[:-1] * abs(chords) / abs(chords.imag).clip(min=1e-30), np.inf)
    room = np.minimum(_RIM_SHARE * (abs(points) - bore), _THICKNESS_SHARE * thickness)
    return lengths, np.minimum(bend, room.clip(min=SMALLEST / 100))


def _graded(lengths: Floats, sizes: Floats) -> Floats:
    """The largest sizes that are nowhere above those given and grow no faster than they may."""
    rise = _GROWTH * lengths
    forwards = np.minimum.accumulate(sizes - rise) + rise
    backwards = np.minimum.accumulate((sizes + rise)[::-1])[::-1] - rise
    return np.asarray(np.minimum(forwards, backwards))
