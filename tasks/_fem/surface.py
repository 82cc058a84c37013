"""The stress along the free outline of the two tooth spaces next to the loaded tooth."""

from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats


@dataclass(frozen=True)
class SurfaceStress:
    """Samples over both whole tooth spaces, in units of F/(b m).

    `arc` rises from the loaded tooth's form point, through mid-space at the fillet's length, to the next
    tooth's. `tension` is the surface stress on the loaded side, `compression` minus that on the other: at
    the mirror images of those places or, if the tooth is two-sided, at the same places one pitch back.
    """

    arc: Floats
    tension: Floats
    compression: Floats

    @property
    def peak_tension(self) -> float:
        return _peak(self.arc, self.tension)

    @property
    def peak_compression(self) -> float:
        return _peak(self.arc, self.compression)

    def at(self, arc: Floats) -> tuple[Floats, Floats]:
        """Tension and compression, linear between the samples and constant beyond the last."""
        return np.interp(arc, self.arc, self.tension), np.interp(arc, self.arc, self.compression)


def _peak(arc: Floats, stress: Floats) -> float:
    """The top of the parabola through the largest sample and its two neighbours."""
    top = int(stress.argmax())
    if top in (0, len(stress) - 1):
        return float(stress[top])
    (a, b, c), (before, largest, after) = arc[top - 1 : top + 2].tolist(), stress[top - 1 : top + 2].tolist()
    rise, fall = (largest - before) / (b - a), (after - largest) / (c - b)
    bend = (fall - rise) / (c - a)
    return float(largest - (rise + bend * (b - a)) ** 2 / (4 * bend))
