"""The mate's own root, as the standard cutter leaves it: its stress, and its room for this gear's tip."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Points, steps
from gearstudy.tasks._geometry.circle import circle, full_round_radius
from gearstudy.tasks._geometry.clearance import clearance
from gearstudy.tasks._geometry.curves import Piece
from gearstudy.tasks._geometry.fillet import STATIONS, Fillet, cuts_through
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import polar_angle
from gearstudy.tasks._geometry.rack import cut_curve
from gearstudy.tasks._geometry.shaper import STANDARD_SHAPER_RADIUS
from gearstudy.tasks._root.iso import iso_factors


class MateRoot(NamedTuple):
    iso_stress: float | None  # in units of F/(b m); None for a two-sided tooth
    clearance: float  # modules
    root_radius: float


def mate_root(pair: Pair, fillet: Fillet) -> MateRoot:
    if pair.mate.is_ring:
        shaped = _ring_fillet(pair)
        pieces, root_radius = shaped.pieces, shaped.gear.root_radius
        stations = [side.stations.point for side in shaped.sides]
    else:
        trochoids = [Piece(cut_curve(side.mate, side.mate_tool, side.mate_form.beta)) for side in pair.sides]
        pieces, root_radius = trochoids[:1], pair.mate.root_radius
        stations = _hobbed_stations(pair.mate, trochoids)
    stress = None if pair.mate.two_sided else iso_factors(pair.mate, pieces, pair.mate_contact(fillet)).stress
    return MateRoot(stress, clearance(pair, stations, swapped=True), root_radius)


def _ring_fillet(pair: Pair) -> Fillet:
    """The shaper's. Where the assumed one cannot exist, a circle of its usual radius."""
    try:
        return pair.shaper().fillet()
    except InvalidDesign:
        if pair.shaper_teeth:
            raise
        return circle(pair.mate, min(STANDARD_SHAPER_RADIUS, full_round_radius(pair.mate)))


def _hobbed_stations(mate: Gear, trochoids: Sequence[Piece]) -> list[Points]:
    if cuts_through(mate, trochoids[0].table.point, trochoids[-1].table.point):
        raise InvalidDesign(
            f"The undercut cuts through the mate's teeth, with {mate.teeth:g} teeth, a shift of "
            f"{mate.shift:g} and dedendum = {mate.dedendum:g}. Raise the mate's shift or lower dedendum."
        )
    ends = [float(polar_angle(trochoid.table.point[-1])) for trochoid in trochoids]
    overlap = (ends[0] + ends[-1]) / 2 - mate.mid_space
    return [
        _stations(mate, trochoid, end, end - overlap) for trochoid, end in zip(trochoids, ends, strict=True)
    ]


def _stations(mate: Gear, trochoid: Piece, end_angle: float, cut_angle: float) -> Points:
    """Equal steps of arc from the form point to the middle of the root, as on the gear under study."""
    rest = max(cut_angle - end_angle, 0) * mate.root_radius
    arc = (trochoid.length + rest) * steps(STATIONS - 1)
    on_curve = trochoid.curve(np.interp(arc, trochoid.arc, trochoid.parameter)).point
    points: Points = on_curve * np.exp(-1j * np.maximum(arc - trochoid.length, 0) / mate.root_radius)
    if end_angle <= cut_angle + 1e-12:
        return points
    # The tool's tip is too wide for its tooth, so the two fillets of a space meet above the root circle.
    return points[: max(int((polar_angle(points) > cut_angle).argmax()), 1)]
