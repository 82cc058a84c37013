"""The pictures of a spur gear's root."""

import math

import numpy as np

from gearstudy.tasks._declare.views import Field, Line, Picture
from gearstudy.tasks._fem.elasticity import solid_stress, von_mises
from gearstudy.tasks._fem.kernel.structs import Mesh
from gearstudy.tasks._fem.reference import solve
from gearstudy.tasks._fem.spacing import Density
from gearstudy.tasks._fem.strips import SAFE
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import arc
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._root.pictures import X_AXIS, Y_AXIS, fillet_shape, guide
from gearstudy.tasks._spur_root.declaration import SpurInputs
from gearstudy.tasks._spur_root.evaluate import evaluate
from gearstudy.tasks._spur_root.outline import gear_outline

_ALONG = "along the fillet, form point to mid-space (%)"
_ACROSS = "across the tooth space, drive form point to coast form point (%)"
_RING_RIM = 3.0  # modules; for the picture only
_FIELD_DENSITY = Density(flank=8, step=0.15, rim=1.5, across=6, order=2)
# A 9-node cell as eight triangles about its centre.
_FAN = np.array([[a, b, 8] for a, b in zip([0, 4, 1, 5, 2, 6, 3, 7], [4, 1, 5, 2, 6, 3, 7, 0], strict=True)])


def pictures(design: SpurInputs, pair: Pair, fillet: Fillet, mesh: Mesh = SAFE) -> list[Picture]:
    found = evaluate(design, pair, fillet, mesh)
    label = _ACROSS if pair.gear.two_sided else _ALONG
    along = 100 * steps(len(found.fillet_x) - 1)
    return [
        _gear(design, pair, fillet),
        fillet_shape(design.module, pair, fillet),
        Picture(
            "Fillet curvature",
            label,
            "curvature (1/mm)",
            [Line("curvature", along, found.fillet_curvature)],
            caption="Positive where the fillet is concave.",
        ),
        Picture(
            "Tension along the fillet",
            label,
            "surface stress (MPa)",
            [Line("tension", along, found.tension_distribution)],
            caption="On the loaded side of the tooth, where fatigue cracks start.",
            band="tension_distribution",
        ),
        Picture(
            "Compression along the fillet",
            label,
            "compressive surface stress (MPa)",
            [Line("compression", along, found.compression_distribution)],
            caption="On the tooth's other side.",
            band="compression_distribution",
        ),
        _stress_field(design, pair, fillet),
    ]


def _gear(design: SpurInputs, pair: Pair, fillet: Fillet) -> Picture:
    radius = abs(pair.gear.radius)
    outline = gear_outline(fillet, min(2e-4 * radius, 0.01))
    if pair.gear.is_ring:
        # Round the teeth, and then the other way round the rim, so that the hole stays empty.
        start = math.atan2(*outline[0])
        rim = arc(_RING_RIM - pair.root_radius, start + 2 * math.pi, start)(steps(360))
        outline = np.concatenate([outline, outline[:1], rim])
    outline *= design.module
    reference = arc(design.module * radius, 0, 2 * math.pi)(steps(360))
    return Picture(
        "The gear",
        X_AXIS,
        Y_AXIS,
        [Line("gear", outline[:, 0], outline[:, 1], "body"), guide("reference circle", reference)],
        caption=f"{design.teeth} teeth of module {design.module:g} mm, to scale. {design.mate_in_words()}",
        to_scale=True,
        overlay=False,
    )


def _stress_field(design: SpurInputs, pair: Pair, fillet: Fillet) -> Picture:
    contact = pair.contact(fillet)
    solution = solve(fillet, contact, design.model(), _FIELD_DENSITY)
    whole = solution.whole
    stress = von_mises(solid_stress(solution.stress(), design.poisson_ratio, design.plane))
    # A point load's stress is infinite, and would leave no colours for the root.
    stress = np.minimum(stress, stress[np.append(whole.space(1), whole.space(-1))].max())
    tooth = whole.tooth_cells[design.model_teeth // 2]
    shallow = pair.gear.polar(whole.points[tooth[:, 0, 0]])[0] > pair.root_radius - 1
    triangles = tooth[shallow].reshape(-1, 9)[:, _FAN].reshape(-1, 3)
    kept = np.unique(triangles)
    field = Field(
        design.module * as_columns(pair.gear.upright(whole.points[kept])),
        kept.searchsorted(triangles),
        design.unit_stress(pair) * stress[kept],
        "von Mises stress (MPa)",
    )
    load = design.module * as_columns(
        pair.gear.upright(contact.point - contact.direction * np.array([0.6, 0]))
    )
    return Picture(
        "Stress in the tooth",
        X_AXIS,
        Y_AXIS,
        [guide("load", load)],
        field,
        caption="The stress under the load is cut off at the root's greatest.",
        to_scale=True,
        overlay=False,
    )
