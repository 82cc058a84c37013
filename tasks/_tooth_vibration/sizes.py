"""How long an element's edges may be at each place in the sector. Lengths are in tip radii."""

import math

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._tooth_vibration.curves import Points
from gearstudy.tasks._tooth_vibration.outline import SMALLEST, Outline

_OUTLINE_EDGES = 14
# The most that an edge of the outline turns (radians): where the root stress is read, and above that.
_ROOT_TURN, _TIP_TURN = 0.15, 0.3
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

    def __init__(self, outline: Outline, bore: float, modes: int, refinement: float) -> None:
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


def _along_outline(outline: Outline, bore: float) -> tuple[Floats, Floats]:
    """Arc lengths, and the sizes that the outline's length, bends, rim and thickness ask for there."""
    low = outline.radius[1:] < outline.root + 0.55 * (1 - outline.root)
    turns = np.diff(outline.turning) / np.where(low, _ROOT_TURN, _TIP_TURN)
    edges = np.append(
        0, np.cumsum(np.maximum(turns, _OUTLINE_EDGES * np.diff(outline.length) / outline.length[-1]))
    )
    # The length of a whole edge, not the curvature at a point: an involute's is infinite at its base.
    first = np.clip(np.linspace(-0.5, edges[-1] - 0.5, math.ceil(_PROBES * edges[-1])), 0, edges[-1] - 1)
    lengths = np.interp(np.linspace(0, edges[-1], len(first)), edges, outline.length)
    bend = np.interp(first + 1, edges, outline.length) - np.interp(first, edges, outline.length)
    points = outline.at(lengths)
    chords = np.gradient(points)
    # Half the tooth's thickness, along the normal.
    thickness = np.append(
        -points.real[:-1] * abs(chords[:-1]) / abs(chords[:-1].imag).clip(min=1e-30), np.inf
    )
    return lengths, np.minimum.reduce([bend, 2 * (abs(points) - bore), thickness.clip(min=SMALLEST / 100)])


def _graded(lengths: Floats, sizes: Floats) -> Floats:
    """The largest sizes that are nowhere above those given and grow no faster than they may."""
    rise = _GROWTH * lengths
    forwards = np.minimum.accumulate(sizes - rise) + rise
    backwards = np.minimum.accumulate((sizes + rise)[::-1])[::-1] - rise
    return np.asarray(np.minimum(forwards, backwards))
