"""The whole reducer: its parts' results put together, and its 19 margins."""

from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.margins import with_least
from gearstudy.tasks._declare.rowwise import by_member
from gearstudy.tasks._rating import agma
from gearstudy.tasks._reducer.contact import FlankContact, contact_of
from gearstudy.tasks._reducer.declaration import ReducerDesign
from gearstudy.tasks._reducer.layout import Box, Layout, box_of, layout_of
from gearstudy.tasks._reducer.lives import Parts, System, parts_of, system_of
from gearstudy.tasks._reducer.mesh import SpurMesh, mesh_of
from gearstudy.tasks._reducer.shafts import Shafts, shafts_of
from gearstudy.tasks._reducer.undercut import RACK_TIP_RADIUS

_DEDENDUM, _TOOTH_HEIGHT = 1.25, 2.25  # modules


@dataclass
class Reducer:
    mesh: SpurMesh
    J: Floats
    bending_stress: Floats
    contact: FlankContact
    layout: Layout
    box: Box
    shafts: Shafts
    parts: Parts
    system: System


def reducer_of(design: ReducerDesign, invalid: InvalidRows) -> Reducer:
    invalid.reject(
        design.temperature_limit <= design.oil_temperature,
        "temperature_limit = {limit:g} °C must be above oil_temperature = {oil:g} °C. Raise it.",
        limit=design.temperature_limit,
        oil=design.oil_temperature,
    )
    mesh, layout = mesh_of(design), layout_of(design, invalid)
    J = agma.geometry_factor(mesh.z[0] / 2, mesh.phi, RACK_TIP_RADIUS, mesh.path.highest_single)
    stress = agma.bending_stress(mesh.K_v, mesh.F_t, design.face_width, design.module, J)
    contact = contact_of(design, mesh)
    shafts = shafts_of(design, mesh, layout)
    parts = parts_of(design, mesh, contact.radius, layout, shafts)
    box = box_of(design, mesh, layout)
    return Reducer(mesh, J, stress, contact, layout, box, shafts, parts, system_of(parts))


def margins(design: ReducerDesign, reducer: Reducer) -> dict[str, Floats]:
    """The 19 margins and their least."""
    mesh, contact, layout, shafts = reducer.mesh, reducer.contact, reducer.layout, reducer.shafts
    largest_bore = 2 * (mesh.r - design.module * (_DEDENDUM + _TOOTH_HEIGHT * design.rim_factor))
    raw = {
        "bending_margin": 1 - reducer.bending_stress / design.allowed_bending_stress,
        "contact_margin": 1 - contact.stress / design.allowed_contact_stress,
        "tip_contact_margin": 1 - contact.tip_stress / design.allowed_contact_stress,
        "pv_margin": 1 - contact.pv / design.pv_limit,
        "temperature_margin": 1
        - contact.flash_temperature / (design.temperature_limit - design.oil_temperature),
        "interference_margin": mesh.path.start / (mesh.z[0] / 2 * np.sin(mesh.phi)),
        "bearing_clearance_margin": _clearance_margin(design, mesh, layout),
    } | by_member(
        shaft_stress_margin=1 - shafts.stress / design.shaft_stress_limit,
        slope_margin=1 - shafts.slope / design.slope_limit,
        deflection_margin=1 - shafts.deflection / design.deflection_limit,
        near_margin=layout.A / layout.A_min - 1,
        far_margin=layout.B / layout.B_min - 1,
        rim_margin=largest_bore / layout.d - 1,
    )
    return with_least(raw)


def _clearance_margin(design: ReducerDesign, mesh: SpurMesh, layout: Layout) -> Floats:
    if design.arrangement == "opposite_overhung":
        return np.ones(1)
    D1, D2 = layout.bearing_diameter
    margin: Floats = 1 - ((D1 + D2) / 2 + design.bearing_clearance) / mesh.center_distance
    return margin
