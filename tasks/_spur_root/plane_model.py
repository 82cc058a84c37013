"""The unsolved model, for another finite-element program to check."""

from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.views import PlaneModel
from gearstudy.tasks._fem.grid import REFERENCE, half_pitch
from gearstudy.tasks._fem.whole_model import columns, whole_model
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._spur_root.declaration import SpurInputs
from gearstudy.tasks._spur_root.evaluate import surface_stress

_DENSITY = replace(REFERENCE, node_at_load=True)


def plane_model(design: SpurInputs, pair: Pair, fillet: Fillet) -> PlaneModel:
    model, surface, unit = design.model(), surface_stress(design, pair, fillet), design.unit_stress(pair)
    whole = whole_model(pair, half_pitch(pair, fillet, model.depth, _DENSITY), model.teeth)
    cells = whole.cells[:, :8]
    kept = np.unique(cells)
    bearing = abs(whole.grid.load_shares) > 1e-9
    return PlaneModel(
        points=design.module * columns(whole.points[kept]),
        cells=kept.searchsorted(cells),
        fixed=kept.searchsorted(whole.fixed),
        loaded=kept.searchsorted(whole.loaded[bearing]),
        forces=design.force(pair) * columns(whole.grid.load_shares[bearing] * fillet.contact.force),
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
