"""The `fast` solver on a symmetric tooth under its mesh load, in units of F/(b m)."""

from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel.structs import HalfTooth, Mesh
from gearstudy.tasks._fem.outline import fillet_shape, half_tooth
from gearstudy.tasks._fem.strips import SAFE, FlankLoad, solve_tooth
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact


def fast_stress(fillet: Fillet, contact: Contact, model: Model, mesh: Mesh = SAFE) -> SurfaceStress:
    return tooth_stress(half_tooth(fillet.gear, fillet_shape(fillet)), contact, model, mesh)


def tooth_stress(half: HalfTooth, contact: Contact, model: Model, mesh: Mesh = SAFE) -> SurfaceStress:
    arc, ahead, behind = solve_tooth(half, model, [FlankLoad(contact.roll, contact.share)], mesh)
    # The compressed space is the mirror image of the one in tension.
    return SurfaceStress(arc, ahead[0], -behind[0, ::-1])
