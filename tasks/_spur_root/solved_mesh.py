"""The solved model, for ParaView."""

import numpy as np

from gearstudy.tasks._declare.views import SolvedMesh
from gearstudy.tasks._gearing.elasticity import solid_stress, von_mises
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.reference import solve
from gearstudy.tasks._spur_root.whole_model import columns


def solved_mesh(design: SpurInputs, pair: Pair, fillet: Fillet) -> SolvedMesh:
    solution, unit = solve(pair, fillet, design.model()), design.unit_stress(pair)
    stress = unit * solid_stress(solution.stress(), design.poisson_ratio, design.plane)
    displacement = unit * design.module / design.youngs_modulus * solution.displacement()
    with_z = ((0, 0), (0, 1))
    return SolvedMesh(
        np.pad(design.module * columns(solution.whole.points), with_z),
        "quad9",
        solution.whole.cells,
        {"displacement": np.pad(displacement, with_z), "stress": stress, "von_mises": von_mises(stress)},
    )
