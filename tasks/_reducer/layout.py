"""Where the parts stand, the box round them, and their mass. Lengths are in mm.

Two rows are the pinion's shaft and the gear's. Both wheels are centred at the axial coordinate 0.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import pi
from typing import Any

import numpy as np

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Columns, Floats
from gearstudy.tasks._declare.rowwise import MEMBERS, stacked
from gearstudy.tasks._reducer import catalogue
from gearstudy.tasks._reducer.catalogue import Bearings
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.mesh import SpurMesh

_PLACES = ("near_bearing", "far_bearing")
# The side of its wheel on which each shaft's near bearing stands, then its far bearing.
_SIDES = {
    "opposite_overhung": np.array([[[1.0], [-1.0]], [[1.0], [-1.0]]]),
    "single_side_overhung": np.array([[[1.0], [1.0]], [[1.0], [1.0]]]),
    "straddle": np.array([[[-1.0], [-1.0]], [[1.0], [1.0]]]),
}


@dataclass
class Layout:
    d: Floats
    d_i: Floats
    near: Bearings
    far: Bearings
    A: Floats
    B: Floats
    A_min: Floats
    B_min: Floats
    span: Floats
    near_at: Floats  # axial coordinates of the bearings' mid-planes
    far_at: Floats
    low_end: Floats  # axial coordinates of the shaft's ends
    high_end: Floats
    bearing_diameter: Floats  # the larger of the shaft's two


@dataclass
class Box:
    """`left` is the reach beyond the pinion's axis, away from the gear; `front` the lowest axial face."""

    left: Floats
    front: Floats
    length: Floats
    height: Floats
    width: Floats


def layout_of(design: ReducerDesign, invalid: InvalidRows) -> Layout:
    d, f = stacked(design.pinion_shaft_diameter, design.gear_shaft_diameter), design.face_width
    near, far = (_bearings(design.bearing_table, p, getattr(design, p), d, invalid) for p in _PLACES)
    straddle, by_gap = design.arrangement == "straddle", design.placement == "gap"

    A_min = f + near.width
    if by_gap:
        A = A_min + stacked(design.pinion_near_gap, design.gear_near_gap)
    else:
        A = stacked(design.pinion_near_distance, design.gear_near_distance)
    B_min = f + far.width if straddle else A + (near.width + far.width) / 2
    if by_gap:
        B = B_min + stacked(design.pinion_far_gap, design.gear_far_gap)
    else:
        B = stacked(design.pinion_far_distance, design.gear_far_distance)
    if not (straddle or by_gap):
        _reject_swapped_bearings(A, B, invalid)

    near_side, far_side = _SIDES[design.arrangement]
    near_at, far_at = near_side * A, far_side * B
    return Layout(
        d=d,
        d_i=np.maximum(d - 2 * design.shaft_wall, 0),
        near=near,
        far=far,
        A=A,
        B=B,
        A_min=A_min,
        B_min=B_min,
        span=abs(far_at - near_at),
        near_at=near_at,
        far_at=far_at,
        low_end=np.minimum(np.minimum(near_at - near.width / 2, far_at - far.width / 2), -f / 2),
        high_end=np.maximum(np.maximum(near_at + near.width / 2, far_at + far.width / 2), f / 2),
        bearing_diameter=np.maximum(near.outside_diameter, far.outside_diameter),
    )


def check_bores(values: Mapping[str, Sequence[Any]]) -> None:
    """Refuses a study that chooses a faulty family, or a shaft diameter that none of its families has."""
    diameters = [values.get(f"{member}_shaft_diameter") or [np.nan] for member in MEMBERS]
    d = np.array([[value, np.nan] for value in diameters[0]] + [[np.nan, value] for value in diameters[1]]).T
    for place in _PLACES:
        tried = []
        for table, name in product(values.get("bearing_table", ()), values.get(place, ())):
            if fault := catalogue.fault_in(table, name):
                raise InvalidDesign(fault)
            tried.append(InvalidRows(d.shape[1]))
            _bearings(table, place, name, d, tried[-1])
        for row in range(d.shape[1]):
            if tried and all(invalid.mask[row] for invalid in tried):
                raise InvalidDesign(tried[0].causes[row])


def _bearings(table: Columns | None, place: str, name: str, d: Floats, invalid: InvalidRows) -> Bearings:
    family = catalogue.family(table, name)
    if not len(family.bore):
        invalid.reject(True, f"bearing_table lacks the family of {place}, {name}. Add it, or choose another.")
        return Bearings(d, d, d, d)
    if fault := catalogue.fault_in(table, name):
        invalid.reject(True, fault)
        return Bearings(d, d, d, d)
    least, most = family.bore[[0, -1]].tolist()
    for member, bore, beyond in zip(MEMBERS, d, (d < least) | (d > most), strict=True):
        invalid.reject(
            beyond,
            f"{member}_shaft_diameter = {{bore:.10g}} mm is outside the bores of {place} = {name!r}, "
            f"{least:g} to {most:g} mm. Change the diameter, the family or bearing_table.",
            bore=bore,
        )
    return family.at(d)


def _reject_swapped_bearings(A: Floats, B: Floats, invalid: InvalidRows) -> None:
    for member, near, far in zip(MEMBERS, A, B, strict=True):
        invalid.reject(
            far <= near,
            f"{member}_far_distance = {{far:g}} mm must exceed {member}_near_distance = {{near:g}} mm on an "
            "overhung shaft. Move the far bearing out.",
            near=near,
            far=far,
        )


def box_of(design: ReducerDesign, mesh: SpurMesh, layout: Layout) -> Box:
    """The least box round the tip circles and the bearings."""
    c = mesh.center_distance
    P1, P2 = np.maximum(mesh.r + design.module, layout.bearing_diameter / 2)
    left, front = np.maximum(P1, P2 - c), layout.low_end.min(axis=0)
    return Box(
        left=left,
        front=front,
        length=left + np.maximum(c + P2, P1),
        height=2 * np.maximum(P1, P2),
        width=layout.high_end.max(axis=0) - front,
    )


def mass_of(design: ReducerDesign, mesh: SpurMesh, layout: Layout) -> Floats:
    """In kg: full discs to the pitch circles, the shafts, and the steel share of the bearings' outlines."""
    d, near, far = layout.d, layout.near, layout.far
    wheel = np.maximum(4 * mesh.r**2 - d**2, 0) * design.face_width
    shaft = (d**2 - layout.d_i**2) * (layout.high_end - layout.low_end)
    bearings = (near.outside_diameter**2 - d**2) * near.width + (far.outside_diameter**2 - d**2) * far.width
    pinion, gear = pi / 4 * (wheel + shaft + design.bearing_fill * bearings)
    mass: Floats = 1e-9 * design.density * (pinion + gear)
    return mass
