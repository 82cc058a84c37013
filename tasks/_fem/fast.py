"""The `fast` solver on a tooth under its mesh load, in units of F/(b m)."""

from collections.abc import Sequence

from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel.structs import LEFT, RIGHT, Mesh
from gearstudy.tasks._fem.outline import fillet_shape, half_tooth
from gearstudy.tasks._fem.strips import SAFE, FlankLoad, solve_tooth
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Contact


def fast_stress(fillet: Fillet, contact: Contact, model: Model, mesh: Mesh = SAFE) -> SurfaceStress:
    half = half_tooth(fillet.gear, fillet_shape(fillet))
    arc, ahead, behind = solve_tooth(half, model, [FlankLoad(contact.roll, contact.share)], mesh)
    # The compressed space is the mirror image of the one in tension.
    return SurfaceStress(arc, ahead[0], -behind[0, ::-1])


def fast_stresses(
    fillet: Fillet, contacts: Sequence[Contact], model: Model, mesh: Mesh = SAFE
) -> list[SurfaceStress]:
    """Under the load on each of the fillet's `sides` in turn, as seen from that side."""
    if not fillet.gear.two_sided:
        return [fast_stress(fillet, contacts[0], model, mesh)]
    right, left = (half_tooth(side.gear, fillet_shape(side)) for side in fillet.sides)
    loads = [
        FlankLoad(load.roll, load.share, side) for load, side in zip(contacts, (RIGHT, LEFT), strict=True)
    ]
    arc, ahead, behind = solve_tooth(right, model, loads, mesh, left)
    return [
        SurfaceStress(arc, ahead[RIGHT], -behind[RIGHT]),
        SurfaceStress(fillet.shown_length - arc[::-1], behind[LEFT, ::-1], -ahead[LEFT, ::-1]),
    ]
