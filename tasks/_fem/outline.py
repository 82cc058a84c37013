"""Gears and fillets as the kernel takes them. Each struct keeps alive the arrays that it points to."""

from collections.abc import Sequence
from ctypes import Array, c_double

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.kernel import structs
from gearstudy.tasks._fem.kernel.structs import HalfTooth, Shape
from gearstudy.tasks._geometry.curves import Arc, Piece
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._geometry.pair import Pair


def half_tooth(gear: Gear, shape: Shape) -> HalfTooth:
    """One side of a tooth, in its own frame: its flank is at x > 0. A ring's count and radii are negative."""
    return HalfTooth(_gear_numbers(gear), shape)


def pair_struct(pair: Pair) -> structs.Pair:
    return structs.Pair(
        _gear_numbers(pair.gear), _gear_numbers(pair.mate), pair.center_distance, pair.closest_distance
    )


def tabled_shape(form_roll: float, pieces: Sequence[Piece]) -> Shape:
    """Any fillet, from the involute to the root circle. The kernel follows that circle on to the cut."""
    tables = (structs.Table * len(pieces))(*map(_table, pieces))
    return Shape(structs.TABLED, len(pieces), form_roll=form_roll, tables=tables)


def fillet_shape(fillet: Fillet) -> Shape:
    return tabled_shape(fillet.form_roll, fillet.pieces[: fillet.shaped_pieces])


def trochoid_shape(tool_radius: float) -> Shape:
    return Shape(structs.RACK, 0, tool_radius)


def rack_shape(log_radii: Floats) -> Shape:
    """What a rack cuts whose tip has these ln ρ, at equal steps of its normal's angle from α to π/2."""
    return Shape(structs.RACK, len(log_radii), log_radii=_doubles(log_radii))


def circle_shape(radius: float) -> Shape:
    return Shape(structs.CIRCLE, 0, radius)


def spline_shape(pair: Pair, knots: int, start: float, strength: float, center: float, width: float) -> Shape:
    """The spline of least curvature, whose weights form a bump of this strength, centre and width."""
    return Shape(structs.SPLINE, knots, 0, start, strength, center, width, pair.mate_tip_roll)


def _gear_numbers(gear: Gear) -> tuple[float, ...]:
    return (
        gear.teeth,
        gear.pressure_angle,
        gear.shift,
        gear.thinning,
        gear.base_radius,
        gear.base_half_angle,
        gear.tip_radius,
        gear.root_radius,
    )


def _table(piece: Piece) -> structs.Table:
    table = piece.table
    bend = structs.SMOOTH if piece.smooth else structs.KINKED
    if isinstance(piece, Arc) and piece.curvature <= 0:
        bend = structs.FLAT
    rows = np.column_stack([table.point.real, table.point.imag, table.heading, table.curvature])
    return structs.Table(bend, len(rows) - 1, _doubles(rows))


def _doubles(values: Floats) -> Array[c_double]:
    return (c_double * values.size).from_buffer_copy(np.ascontiguousarray(values, float).data)
