"""The gear's outline as it is drawn: clockwise, in modules, with a tooth on +y whose drive flank is at x > 0.

A ring's outline is that of its toothed hole.
"""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.curves import Piece
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import Curve, flatten
from gearstudy.tasks._geometry.polar import as_columns


def pitch_curves(fillet: Fillet) -> list[Curve]:
    """From the middle of one tip to that of the next."""

    def drawn(piece: Piece) -> Curve:
        return lambda t: as_columns(fillet.gear.upright(piece.point(t)))

    return [drawn(piece) for piece in fillet.whole_pitch()]


def gear_outline(fillet: Fillet, tolerance: float) -> Floats:
    """The vertices of the whole gear, with none repeated."""
    teeth, pitch = round(abs(fillet.gear.teeth)), flatten(pitch_curves(fillet), tolerance)[:-1]
    points: Points = pitch[:, 0] + 1j * pitch[:, 1]
    return as_columns(np.outer(np.exp(-2j * np.pi * np.arange(teeth) / teeth), points).ravel())
