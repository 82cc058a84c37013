"""Two equal rigid gears in mesh: how far the driven one leads an even motion. Lengths are in tip radii."""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._tooth_vibration.outline import ToothProfile

STEPS = 120
# The first look along the flank takes this many even steps, and one more for each such turn (radians).
_LOOKS, _LOOK_TURN = 96, 0.05
# Each closer look narrows a bracket to a quarter.
_ZOOMS, _ZOOM = 10, np.linspace(-1, 1, 9)
# Below any lead, in radians.
_APART = -10.0
# The tabulated flank gives the play to this (radians). Less counts as none, so that a tight pair passes.
_RESOLVED = math.radians(1e-5)


@dataclass(frozen=True)
class RigidMeshing:
    """`lead` (radians) is the driven gear's, at even steps through one pitch of the driver."""

    centres: float
    lead: Floats

    @property
    def transmission_error(self) -> float:
        return float(np.ptp(self.lead))

    @property
    def backlash(self) -> float:
        """The back flanks are the mirror image, so the play at step i is -(E_i + E_-i)."""
        play = float(-(self.lead + self.lead[-np.arange(STEPS)]).max())
        return 0.0 if abs(play) < _RESOLVED else play


def mesh_pair(outline: ToothProfile, clearance: float) -> RigidMeshing:
    """E_i: the greatest lead that any tooth of the driver forces at step i."""
    g, centres = outline.half_pitch, 1 + outline.root + clearance * (1 - outline.root)
    # No point further than this from the line of centres is inside both tip circles.
    reach = math.acos(centres / 2) if centres**2 > 2 else math.asin(1 / centres)
    step = 2 * g / STEPS
    steps = np.arange(math.floor(-(reach + g) / step), math.ceil(reach / step) + 1)
    lead = np.full(STEPS, -np.inf)
    np.maximum.at(lead, steps % STEPS, _tooth_lead(outline, centres, step * steps.astype(float)))
    if lead.min() <= _APART:
        raise InvalidDesign(
            f"Two such gears lose contact at clearance = {clearance:g}: for part of each pitch no tooth "
            "reaches inside the mate's tip circle. Lower clearance, deepen the teeth or add teeth."
        )
    return RigidMeshing(centres, lead)


def _tooth_lead(outline: ToothProfile, centres: float, turns: Floats) -> Floats:
    """e(φ): the greatest lead over one tooth's flank, for each turn φ from the line of centres.

    Every peak of a first look along the flank is narrowed down. That also finds a peak where the flank
    leaves the mate's tip circle, and a touch that lies between two looks.
    """
    turning = np.append(0, np.cumsum(abs(outline.turns)))
    measure = _LOOKS * outline.length / outline.length[-1] + turning / _LOOK_TURN
    looks = np.interp(np.linspace(0, measure[-1], math.ceil(measure[-1])), measure, outline.length)
    looks = np.union1d(looks, outline.joints)
    first = _point_lead(outline, centres, looks, turns[:, None])
    beside = np.pad(first, ((0, 0), (1, 1)), constant_values=-np.inf)
    turn, look = np.nonzero((first > beside[:, :-2]) & (first >= beside[:, 2:]))
    low, best, high = (looks[np.clip(look + side, 0, len(looks) - 1)] for side in (-1, 0, 1))
    peak = np.arange(len(look))
    for _ in range(_ZOOMS):
        # The best point so far is among the next ones, so the lead never falls.
        lengths = best[:, None] + np.where(_ZOOM < 0, (best - low)[:, None], (high - best)[:, None]) * _ZOOM
        leads = _point_lead(outline, centres, lengths, turns[turn, None])
        at = leads.argmax(axis=1)
        low, best, high = (lengths[peak, np.clip(at + side, 0, len(_ZOOM) - 1)] for side in (-1, 0, 1))
    greatest = np.full(len(turns), -np.inf)
    np.maximum.at(greatest, turn, leads[peak, at])
    return greatest


def _point_lead(outline: ToothProfile, centres: float, lengths: Floats, turns: Floats) -> Floats:
    """δ + ψ(r2) - φ - g, for points of the flank that the mate sees at the radius r2 and the angle δ.

    A point outside the mate's tip circle gets less than any lead, and the less the further out it is.
    """
    turned = np.interp(lengths, outline.length, outline.points) * np.exp(1j * turns)
    x, y = -turned.real, centres - turned.imag
    radius = np.sqrt(x**2 + y**2)
    lead = np.arctan2(x, y) + outline.angle_at(radius) - turns - outline.half_pitch
    return np.asarray(np.where(radius <= 1, lead, _APART - radius))
