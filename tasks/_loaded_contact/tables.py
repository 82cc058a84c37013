"""One member's compliance and root stress under a point load, from plane finite elements of the whole gear.

The model is the virtual spur gear in plane strain, fixed at its bore. Lengths are in modules, and Young's
modulus and the load are 1. The tables are smooth in the roll length, so each is a Chebyshev series in it.
"""

import math
from dataclasses import dataclass

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel import library
from gearstudy.tasks._fem.kernel.structs import Mesh
from gearstudy.tasks._fem.outline import half_tooth, trochoid_shape
from gearstudy.tasks._fem.strips import model_numbers
from gearstudy.tasks._geometry.gear import Gear
from gearstudy.tasks._loaded_contact import structs
from gearstudy.tasks._loaded_contact.structs import TERMS


@dataclass(frozen=True)
class VirtualGear:
    """Its ring closes after `real_teeth` pitches."""

    gear: Gear
    real_teeth: int
    tool_radius: float
    bore_radius: float


@dataclass(frozen=True)
class Tables:
    """The first axis of `body` and `stress` is tooth d, which lies d pitches towards the loaded side.

    `body` is B_d(v, w), the motion of that tooth's flank at v from a load at w, as far as it passes through
    the loaded tooth's cuts. `tooth` is the rest, t(v), measured where the load's line cuts the tooth's axis.
    `stress` is S_d(w), at points along the loaded side's fillet.
    """

    tooth: Floats  # terms
    body: Floats  # teeth × terms × terms
    stress: Floats  # teeth × terms × points
    struct: structs.Tables  # points into those three


def mesh_for(depth: float) -> Mesh:
    """For a body this deep. A deflection needs more strips near the tip than a root stress does."""
    rim = math.ceil(0.6 * math.log1p(2 * depth))
    return Mesh(order=4, flank=4, curve=5, root=2, rim=rim, across=6.5, rise=1)


def tables_of(virtual: VirtualGear, poisson_ratio: float, neighbours: int) -> Tables:
    """For the teeth from -`neighbours` to `neighbours`."""
    model = Model(virtual.real_teeth, virtual.gear.root_radius - virtual.bore_radius, "strain", poisson_ratio)
    half = half_tooth(virtual.gear, trochoid_shape(virtual.tool_radius))
    given = structs.VirtualGear(
        half.gear, half.shape, model_numbers(model), mesh_for(model.depth), neighbours
    )
    found = library.run("contact_tables", given, structs.Tables)
    tooth = library.copied(found.tooth, TERMS)
    body = library.copied(found.body, 2 * neighbours + 1, TERMS, TERMS)
    stress = library.copied(found.stress, 2 * neighbours + 1, TERMS, found.samples)
    found.tooth, found.body, found.stress = (table.ctypes.data for table in (tooth, body, stress))
    return Tables(tooth, body, stress, found)
