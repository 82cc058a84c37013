"""The outputs of the bevel root tasks, for any fillet."""

import math
from typing import Any

import numpy as np

from gearstudy.tasks._bevel_root.declaration import BevelInputs, BevelRootStress
from gearstudy.tasks._bevel_root.mesh import solid_mesh
from gearstudy.tasks._bevel_root.solver import SolidSolution, solve
from gearstudy.tasks._bevel_root.surface import FACE_STEPS, RootSurface, root_surface
from gearstudy.tasks._fem.fast import fast_stress
from gearstudy.tasks._fem.strips import FINE
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.clearance import mate_clearance
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._root.iso import iso_factors
from gearstudy.tasks._root.mate import mate_root


def solid(design: BevelInputs, pair: Pair, fillet: Fillet, fineness: float = 1) -> SolidSolution:
    model = design.model()
    grid, modes = solid_mesh(design.cone(), pair, fillet, model, fineness)
    return solve(grid, modes, pair.contact(fillet), model)


def evaluate(design: BevelInputs, pair: Pair, fillet: Fillet) -> BevelRootStress:
    return outputs_of(design, pair, fillet, root_surface(solid(design, pair, fillet)))


def outputs_of(design: BevelInputs, pair: Pair, fillet: Fillet, surface: RootSurface) -> BevelRootStress:
    cone, module, shift = design.cone(), design.module, design.profile_shift
    contact = pair.contact(fillet)
    force, unit = design.force(contact), design.unit_stress(contact)
    virtual_unit = design.virtual_unit_stress(contact)
    virtual = fast_stress(fillet, contact, design.model(), FINE)
    mate = mate_root(pair, fillet)
    assert mate.iso_stress is not None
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
        iso_stress=virtual_unit * iso_factors(pair.gear, fillet.pieces, contact).stress,
        mate_iso_stress=virtual_unit * mate.iso_stress,
        applied_load=force,
        applied_torque=force * cone.load_arm(contact) * module / 1000,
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
        contact_ratio=contact.ratio,
        mate_clearance=module * mate_clearance(pair, fillet),
        mate_root_clearance=module * mate.clearance,
        bottom_clearance=module * pair.bottom_clearance,
        undercut=fillet.undercut,
        fillet_x=points.real,
        fillet_y=points.imag,
    )
