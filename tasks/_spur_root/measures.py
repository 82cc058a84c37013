"""What a fillet's outputs are made from, by one call of the kernel or by the Python geometry."""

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


class Measures(NamedTuple):
    """Lengths are in modules, and stresses in units of F/(b m)."""

    tension: float
    compression: float
    form_factor: float
    stress_correction_factor: float
    iso_stress: float
    mate_iso_stress: float
    contact_ratio: float
    load_radius: float
    form_radius: float
    mate_clearance: float
    mate_root_clearance: float
    undercut: bool
    along_fillet: Floats  # x, y, curvature, tension and compression, at equal steps of arc length


def measure_in_kernel(pair: Pair, shape: structs.Shape, model: Model) -> Measures:
    """For a symmetric tooth of an external pair."""
    design = structs.Design(pair_struct(pair), shape, model_numbers(model), SAFE, pair.mate_tool_radius)
    found = library.run("evaluate_root", design, structs.Root)
    return Measures(
        tension=found.tension,
        compression=found.compression,
        form_factor=found.form_factor,
        stress_correction_factor=found.stress_correction_factor,
        iso_stress=found.iso_stress,
        mate_iso_stress=found.mate_iso_stress,
        contact_ratio=found.contact_ratio,
        load_radius=found.load_radius,
        form_radius=found.form_radius,
        mate_clearance=found.mate_clearance,
        mate_root_clearance=found.mate_root_clearance,
        undercut=bool(found.undercut),
        along_fillet=library.copied(found.arrays, structs.ARRAYS, structs.POINTS),
    )


def measure_in_python(pair: Pair, fillet: Fillet, surface: SurfaceStress) -> Measures:
    """For any fillet, whose stress either solver has found."""
    contact, mate = pair.contact(fillet), mate_root(pair, fillet)
    iso = iso_factors(pair.gear, fillet.pieces, contact)
    points, curvature = fillet.stations.point[::2], fillet.stations.curvature[::2]
    stresses = surface.at(fillet.length * steps(len(points) - 1))
    return Measures(
        tension=surface.peak_tension,
        compression=surface.peak_compression,
        form_factor=iso.form,
        stress_correction_factor=iso.stress_correction,
        iso_stress=iso.stress,
        mate_iso_stress=mate.iso_stress,
        contact_ratio=contact.ratio,
        load_radius=contact.radius,
        form_radius=fillet.form_radius,
        mate_clearance=mate_clearance(pair, fillet),
        mate_root_clearance=mate.clearance,
        undercut=fillet.undercut,
        along_fillet=np.array([points.real, points.imag, curvature, *stresses]),
    )
