"""The unsolved model, for another finite-element program to check."""

from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.views import PlaneModel
from gearstudy.tasks._fem.grid import REFERENCE
from gearstudy.tasks._fem.whole_model import mesh_teeth
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._spur_root.declaration import SpurInputs
from gearstudy.tasks._spur_root.evaluate import surface_stresses


def plane_model(design: SpurInputs, pair: Pair, fillet: Fillet) -> PlaneModel:
    model, surface, unit = design.model(), surface_stresses(design, pair, fillet)[0], design.unit_stress(pair)
    contact = pair.contact(fillet)
    density = replace(REFERENCE, node_radius=contact.radius)
    whole = mesh_teeth(fillet, model, density)
    cells = whole.upright_cells[:, :8]
    kept = np.unique(cells)
    loaded, shares = whole.flank_shares(contact.radius)
    bearing = abs(shares) > 1e-9
    return PlaneModel(
        points=design.module * as_columns(pair.gear.upright(whole.points[kept])),
        cells=kept.searchsorted(cells),
        fixed=kept.searchsorted(whole.fixed),
        loaded=kept.searchsorted(loaded[bearing]),
        forces=design.force(pair) * as_columns(shares[bearing] * pair.gear.upright(contact.force)),
        thickness=design.face_width,
        plane=model.plane,
        youngs_modulus=design.youngs_modulus,
        poisson_ratio=model.poisson_ratio,
        node_sets={
            "TENSION_SPACE": kept.searchsorted(whole.space(1)),
            "COMPRESSION_SPACE": kept.searchsorted(whole.space(-1)),
        },
        note=(
            f"The greatest principal stress on TENSION_SPACE is {unit * surface.peak_tension:.4g} MPa, "
            f"and the least on COMPRESSION_SPACE {-unit * surface.peak_compression:.4g} MPa, within 1 %."
        ),
    )
