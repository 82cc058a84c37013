"""The mate's own root, as the standard rack cuts it: its stress, and its room for this gear's tip."""

from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Points, steps
from gearstudy.tasks._geometry.clearance import clearance, tip_paths
from gearstudy.tasks._geometry.curves import Piece
from gearstudy.tasks._geometry.fillet import STATIONS, Fillet
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import polar_angle
from gearstudy.tasks._geometry.rack import cut_curve
from gearstudy.tasks._root.iso import iso_factors


class MateRoot(NamedTuple):
    iso_stress: float  # in units of F/(b m)
    clearance: float  # modules


def mate_root(pair: Pair, fillet: Fillet) -> MateRoot:
    mate = pair.mate
    trochoid = Piece(cut_curve(mate, pair.mate_tool, pair.mate_form.beta))
    angles = polar_angle(trochoid.table.point)
    if angles.min() <= 0:
        raise InvalidDesign(
            f"The undercut cuts through the mate's teeth, with {mate.teeth:g} teeth, a shift of "
            f"{mate.shift:g} and dedendum = {pair.dedendum:g}. Raise the mate's shift or lower dedendum."
        )
    return MateRoot(
        iso_factors(mate, [trochoid], pair.mate_contact(fillet)).stress,
        clearance(tip_paths(pair, swapped=True), _stations(mate, trochoid, float(angles[-1]))),
    )


def _stations(mate: Gear, trochoid: Piece, end_angle: float) -> Points:
    """Equal steps of arc from the form point to mid-space, as on the gear under study."""
    rest = max(mate.mid_space - end_angle, 0) * mate.root_radius
    arc = (trochoid.length + rest) * steps(STATIONS - 1)
    on_curve = trochoid.curve(np.interp(arc, trochoid.arc, trochoid.parameter)).point
    points: Points = on_curve * np.exp(-1j * np.maximum(arc - trochoid.length, 0) / mate.root_radius)
    if end_angle <= mate.mid_space + 1e-12:
        return points
    # The tool's tip is too wide for its tooth, so the two fillets of a space meet above the root circle.
    return points[: max(int((polar_angle(points) > mate.mid_space).argmax()), 1)]
