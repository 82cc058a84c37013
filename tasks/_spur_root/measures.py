"""What a fillet's outputs are made from, by one call of the kernel or by the Python geometry."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._fem.kernel import library, structs
from gearstudy.tasks._fem.outline import pair_struct
from gearstudy.tasks._fem.strips import SAFE, model_numbers
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.clearance import mate_clearance
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._root.iso import iso_factors
from gearstudy.tasks._root.mate import mate_root

# ISO 6336-3 has no formulas for a two-sided tooth.
_NO_ISO: tuple[float | None, float | None, float | None, float | None] = (None, None, None, None)


class CoastMeasures(NamedTuple):
    """Of a two-sided tooth's coast side. The stresses are in units of that side's own F/(b m)."""

    tension: float
    compression: float
    contact_ratio: float
    form_radius: float


class Measures(NamedTuple):
    """Lengths are in modules, and stresses in units of F/(b m)."""

    tension: float
    compression: float
    form_factor: float | None
    stress_correction_factor: float | None
    iso_stress: float | None
    mate_iso_stress: float | None
    contact_ratio: float
    load_radius: float
    form_radius: float
    mate_clearance: float
    mate_root_clearance: float
    undercut: bool
    along_fillet: Floats  # x, y, curvature, tension and compression, at equal steps of arc length
    root_radius: float
    mate_root_radius: float
    coast: CoastMeasures | None = None


def measure_in_kernel(pair: Pair, shapes: Sequence[structs.Shape], model: Model) -> Measures:
    """For an external pair, with a shape for each of its `sides`."""
    design = structs.Design(pair_struct(pair), shapes[0], model_numbers(model), SAFE, pair.mate_tool_radius)
    if pair.gear.two_sided:
        both = structs.TwoSidedDesign(design, pair_struct(pair.opposite), shapes[1])
        whole = library.run("evaluate_two_sided_root", both, structs.TwoSidedRoot)
        found, iso = whole.drive, _NO_ISO
        coast = CoastMeasures(whole.tension, whole.compression, whole.contact_ratio, whole.form_radius)
    else:
        found, coast = library.run("evaluate_root", design, structs.Root), None
        iso = found.form_factor, found.stress_correction_factor, found.iso_stress, found.mate_iso_stress
    return Measures(
        found.tension,
        found.compression,
        *iso,
        contact_ratio=found.contact_ratio,
        load_radius=found.load_radius,
        form_radius=found.form_radius,
        mate_clearance=found.mate_clearance,
        mate_root_clearance=found.mate_root_clearance,
        undercut=bool(found.undercut),
        along_fillet=library.copied(found.arrays, structs.ARRAYS, structs.POINTS),
        root_radius=pair.root_radius,
        mate_root_radius=pair.mate.root_radius,
        coast=coast,
    )


def measure_in_python(pair: Pair, fillet: Fillet, surfaces: Sequence[SurfaceStress]) -> Measures:
    """For any fillet, whose stress either solver has found under the load on each of its `sides`."""
    contacts, mate = pair.contacts(fillet), mate_root(pair, fillet)
    if pair.gear.two_sided:
        iso, reverse = _NO_ISO, surfaces[1]
        form_radius = fillet.opposite.form_radius
        coast = CoastMeasures(reverse.peak_tension, reverse.peak_compression, contacts[1].ratio, form_radius)
    else:
        iso, coast = (*iso_factors(pair.gear, fillet.pieces, contacts[0]), mate.iso_stress), None
    points, curvature = fillet.shown(structs.POINTS)
    points = pair.gear.upright(points)
    stresses = surfaces[0].at(fillet.shown_length * steps(structs.POINTS - 1))
    return Measures(
        surfaces[0].peak_tension,
        surfaces[0].peak_compression,
        *iso,
        contact_ratio=contacts[0].ratio,
        load_radius=contacts[0].radius,
        form_radius=fillet.form_radius,
        mate_clearance=mate_clearance(pair, fillet),
        mate_root_clearance=mate.clearance,
        undercut=any(side.undercut for side in fillet.sides),
        along_fillet=np.array([points.real, points.imag, curvature, *stresses]),
        root_radius=fillet.gear.root_radius,
        mate_root_radius=mate.root_radius,
        coast=coast,
    )
