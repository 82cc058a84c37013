"""The outputs of the bevel root tasks, for any fillet."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstudy.tasks._bevel_root.inputs import BevelInputs
from gearstudy.tasks._bevel_root.mesh import solid_mesh
from gearstudy.tasks._bevel_root.solver import Solution, solve
from gearstudy.tasks._bevel_root.surface import FACE_STEPS, RootSurface, root_surface
from gearstudy.tasks._declare.fields import Floats, output
from gearstudy.tasks._spur_root.clearance import mate_clearance
from gearstudy.tasks._spur_root.fast import fast_stress
from gearstudy.tasks._spur_root.fillet import Fillet, steps
from gearstudy.tasks._spur_root.iso import iso_factors
from gearstudy.tasks._spur_root.mate import mate_root
from gearstudy.tasks._spur_root.mesh import FINE
from gearstudy.tasks._spur_root.pair import Pair


@dataclass(frozen=True, kw_only=True)
class BevelRootStress:
    tension: float = output("MPa", "greatest principal stress in the tooth space next to the loaded flank")
    compression: float = output("MPa", "minus the least principal stress in the space on the other side")
    von_mises: float = output("MPa", "greatest von Mises stress in those two spaces")
    tension_position: float = output("", "where tension peaks along the face: 0 at the toe, 1 at the heel")
    compression_position: float = output("", "where compression peaks along the face")
    virtual_tension: float = output("MPa", "2D estimate of tension: the virtual spur gear at mid-face")
    virtual_compression: float = output("MPa", "2D estimate of compression")
    iso_stress: float = output("MPa", "nominal root stress of that virtual gear, by ISO 6336-3 method B")
    mate_iso_stress: float = output(
        "MPa", "the same for the mate's virtual gear, as the standard rack cuts it"
    )
    applied_load: float = output("N", "the whole force normal to the flank, as used")
    applied_torque: float = output("N*m", "that force's moment about the gear's axis")
    applied_model_depth: float = output("modules", "the model's depth, as used")
    pitch_angle: float = output("degrees", "half angle δ of the pitch cone")
    face_angle: float = output("degrees", "half angle of the tip cone")
    root_angle: float = output("degrees", "half angle of the root cone")
    cone_distance: float = output("mm", "R, from the apex to the heel along the pitch cone")
    tip_diameter: float = output("mm", "outside diameter at the heel")
    root_diameter: float = output("mm", "diameter of the root cone at the heel")
    tip_thickness: float = output(
        "mm", "top land at the heel: arc thickness on the virtual gear's tip circle"
    )
    mate_tip_thickness: float = output("mm", "the mate's top land at the heel")
    face_ratio: float = output("", "face width over cone distance")
    virtual_teeth: float = output("", "teeth of the virtual spur gear, z/cos δ")
    mate_virtual_teeth: float = output("", "teeth of the mate's virtual spur gear")
    contact_ratio: float = output(
        "", "contact ratio of the virtual pair, shortened by either gear's undercut"
    )
    mate_clearance: float = output(
        "mm", "least gap from the fillet to the mate's tip, at the heel; negative: they collide"
    )
    mate_root_clearance: float = output("mm", "the same gap from the mate's fillet to this gear's tip")
    bottom_clearance: float = output("mm", "gap from either tip to the other gear's root, at the heel")
    undercut: bool = output("", "whether a cutter removes part of the virtual gear's involute", "flag")
    fillet_x: Floats = output(
        "mm",
        "101 evenly spaced points at the heel, form point to mid-space: distance from the tooth's axis",
        "array",
    )
    fillet_y: Floats = output("mm", "their distance along that axis from the virtual gear's centre", "array")
    tension_distribution: Floats = output("MPa", "tension at those points, at tension_position", "array")
    compression_distribution: Floats = output(
        "MPa", "compression at their mirror images, at compression_position", "array"
    )
    tension_along_face: Floats = output(
        "MPa", "greatest tension across the tooth space, at 101 equal steps from toe to heel", "array"
    )
    compression_along_face: Floats = output("MPa", "greatest compression at those steps", "array")


def solid(design: BevelInputs, pair: Pair, fillet: Fillet, fineness: float = 1) -> Solution:
    model = design.model()
    grid, modes = solid_mesh(design.cone(), pair, fillet, model, fineness)
    return solve(grid, modes, fillet.contact, model)


def evaluate(design: BevelInputs, pair: Pair, fillet: Fillet) -> BevelRootStress:
    return outputs_of(design, pair, fillet, root_surface(solid(design, pair, fillet)))


def outputs_of(design: BevelInputs, pair: Pair, fillet: Fillet, surface: RootSurface) -> BevelRootStress:
    cone, module, shift = design.cone(), design.module, design.profile_shift
    force, unit = design.force(fillet.contact), design.unit_stress(fillet.contact)
    virtual_unit = design.virtual_unit_stress(fillet.contact)
    virtual = fast_stress(pair, fillet, design.model(), FINE)
    mate = mate_root(pair, fillet.contact.ratio)
    points = module * fillet.stations.point[::2]
    arc, at_steps = fillet.length * steps(len(points) - 1), surface.position.searchsorted(FACE_STEPS)
    stresses: dict[str, Any] = {}
    for name, stress in (("tension", unit * surface.tension), ("compression", unit * surface.compression)):
        ridge = surface.ridge(stress)
        peak = ridge.argmax()
        stresses |= {
            name: float(ridge[peak]),
            f"{name}_position": float(surface.position[peak]),
            f"{name}_distribution": np.interp(arc, surface.arc, stress[peak]),
            f"{name}_along_face": ridge[at_steps],
        }
    return BevelRootStress(
        **stresses,
        von_mises=unit * float(surface.ridge(surface.von_mises).max()),
        virtual_tension=virtual_unit * virtual.peak_tension,
        virtual_compression=virtual_unit * virtual.peak_compression,
        iso_stress=virtual_unit * iso_factors(pair.gear, fillet.pieces, fillet.contact).stress,
        mate_iso_stress=virtual_unit * mate.iso_stress,
        applied_load=force,
        applied_torque=force * cone.load_arm(fillet.contact) * module / 1000,
        applied_model_depth=design.model().depth,
        pitch_angle=math.degrees(cone.pitch_angle),
        face_angle=math.degrees(cone.angle_at(design.addendum + shift)),
        root_angle=math.degrees(cone.angle_at(shift - design.dedendum)),
        cone_distance=module * cone.distance,
        tip_diameter=module * (design.teeth + 2 * (design.addendum + shift) * math.cos(cone.pitch_angle)),
        root_diameter=module * (design.teeth + 2 * (shift - design.dedendum) * math.cos(cone.pitch_angle)),
        tip_thickness=module * pair.gear.tip_thickness,
        mate_tip_thickness=module * pair.mate.tip_thickness,
        face_ratio=cone.face_ratio,
        virtual_teeth=pair.gear.teeth,
        mate_virtual_teeth=pair.mate.teeth,
        contact_ratio=fillet.contact.ratio,
        mate_clearance=module * mate_clearance(pair, fillet),
        mate_root_clearance=module * mate.clearance,
        bottom_clearance=module * pair.bottom_clearance,
        undercut=fillet.undercut,
        fillet_x=points.real,
        fillet_y=points.imag,
    )
