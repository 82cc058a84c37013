"""The solved model, for ParaView."""

import numpy as np

from gearstudy.tasks._declare.views import SolvedMesh
from gearstudy.tasks._fem.elasticity import solid_stress, von_mises
from gearstudy.tasks._fem.reference import solve
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._spur_root.declaration import SpurInputs


def solved_mesh(design: SpurInputs, pair: Pair, fillet: Fillet) -> SolvedMesh:
    solution, unit = solve(fillet, pair.contact(fillet), design.model()), design.unit_stress(pair)
    stress = unit * solid_stress(solution.stress(), design.poisson_ratio, design.plane)
    displacement = unit * design.module / design.youngs_modulus * solution.nodal_displacement()
    if pair.gear.is_ring:
        # Setting it upright turns y round.
        displacement[:, 1] *= -1
        stress[:, 3] *= -1
    with_z = ((0, 0), (0, 1))
    return SolvedMesh(
        np.pad(design.module * as_columns(pair.gear.upright(solution.whole.points)), with_z),
        "quad9",
        solution.whole.upright_cells,
        {"displacement": np.pad(displacement, with_z), "stress": stress, "von_mises": von_mises(stress)},
    )
