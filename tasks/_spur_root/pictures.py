"""The pictures of a spur gear's root."""

import math

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Field, Line, Picture
from gearstudy.tasks._gearing.elasticity import solid_stress, von_mises
from gearstudy.tasks._gearing.outline import arc, cartesian, whole_gear
from gearstudy.tasks._spur_root.clearance import tip_paths
from gearstudy.tasks._spur_root.drawing import half_outline
from gearstudy.tasks._spur_root.fillet import Fillet, steps
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.outputs import evaluate
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.reference import solve
from gearstudy.tasks._spur_root.spacing import Density, Meshing
from gearstudy.tasks._spur_root.whole_model import columns

_X, _Y, _ALONG = "x (mm)", "y (mm)", "along the fillet, form point to mid-space (%)"
_FIELD_DENSITY = Density(flank=8, step=0.15, rim=1.5, across=6, order=2)
# A 9-node cell as eight triangles about its centre.
_FAN = np.array([[a, b, 8] for a, b in zip([0, 4, 1, 5, 2, 6, 3, 7], [4, 1, 5, 2, 6, 3, 7, 0], strict=True)])


def pictures(design: SpurInputs, pair: Pair, fillet: Fillet, density: Meshing | None = None) -> list[Picture]:
    found = evaluate(design, pair, fillet, density)
    along = 100 * steps(len(found.fillet_x) - 1)
    return [
        _gear(design, pair, fillet),
        fillet_shape(design.module, pair, fillet),
        Picture(
            "Fillet curvature",
            _ALONG,
            "curvature (1/mm)",
            [Line("curvature", along, found.fillet_curvature)],
            caption="Positive where the fillet is hollow.",
        ),
        Picture(
            "Tension along the fillet",
            _ALONG,
            "surface stress (MPa)",
            [Line("tension", along, found.tension_distribution)],
            caption="On the loaded side of the tooth, where fatigue cracks start.",
            band="tension_distribution",
        ),
        Picture(
            "Compression along the fillet",
            _ALONG,
            "compressive surface stress (MPa)",
            [Line("compression", along, found.compression_distribution)],
            caption="On the tooth's other side.",
            band="compression_distribution",
        ),
        _stress_field(design, pair, fillet),
    ]


def _guide(name: str, vertices: Floats) -> Line:
    return Line(name, vertices[:, 0], vertices[:, 1], "guide")


def _gear(design: SpurInputs, pair: Pair, fillet: Fillet) -> Picture:
    outline = design.module * whole_gear(half_outline(pair, fillet, 2e-4 * pair.gear.radius), design.teeth)
    reference = arc(design.module * pair.gear.radius, 0, 2 * math.pi)(steps(360))
    return Picture(
        "The gear",
        _X,
        _Y,
        [Line("gear", outline[:, 0], outline[:, 1], "body"), _guide("reference circle", reference)],
        caption=f"{design.teeth} teeth of module {design.module:g} mm, to scale. {design.mate_in_words()}",
        to_scale=True,
        overlay=False,
    )


def fillet_shape(module: float, pair: Pair, fillet: Fillet) -> Picture:
    points, path = module * fillet.stations.point, tip_paths(pair)[-1]
    top = min(max(fillet.form_radius, path.floor) + 0.4, pair.gear.tip_radius)
    swept = [
        arc(path.floor, pair.gear.mid_space, path.floor_angle)(steps(8)),
        columns(path.at(path.turn_at(np.array(top)) * steps(60))[0]),
    ]
    radius = fillet.form_radius + (top - fillet.form_radius) * steps(30) ** 2
    flank = cartesian(radius, pair.gear.half_angle(radius))
    return Picture(
        "Fillet shape",
        _X,
        _Y,
        [
            Line("fillet", points.real, points.imag),
            _guide("involute", module * flank),
            _guide("path of the mate's tip", module * np.concatenate(swept)),
        ],
        caption="From the involute to mid-space. The fillet must stay outside the path of the mate's tip"
        + (
            ", which is drawn on the closest centres."
            if pair.closest_distance < pair.center_distance
            else "."
        ),
        to_scale=True,
    )


def _stress_field(design: SpurInputs, pair: Pair, fillet: Fillet) -> Picture:
    solution = solve(pair, fillet, design.model(), _FIELD_DENSITY)
    whole = solution.whole
    stress = von_mises(solid_stress(solution.stress(), design.poisson_ratio, design.plane))
    # A point load's stress is infinite, and would leave no colours for the root.
    stress = np.minimum(stress, stress[np.append(whole.space(1), whole.space(-1))].max())
    tooth = whole.tooth_cells[design.model_teeth // 2]
    shallow = abs(whole.points[tooth[:, 0, 0]]) > pair.root_radius - 1
    triangles = tooth[shallow].reshape(-1, 9)[:, _FAN].reshape(-1, 3)
    kept = np.unique(triangles)
    field = Field(
        design.module * columns(whole.points[kept]),
        kept.searchsorted(triangles),
        design.unit_stress(pair) * stress[kept],
        "von Mises stress (MPa)",
    )
    load = design.module * columns(fillet.contact.point - fillet.contact.direction * np.array([0.6, 0]))
    return Picture(
        "Stress in the tooth",
        _X,
        _Y,
        [_guide("load", load)],
        field,
        caption="The stress under the load is cut off at the root's greatest.",
        to_scale=True,
        overlay=False,
    )
