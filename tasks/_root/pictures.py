"""Pictures that the spur and bevel root tasks share: the fillet, the cutter and a search's progress."""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._fillet_search.hobs import hob_radii
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.clearance import tip_paths
from gearstudy.tasks._geometry.cutter import Cutter
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.outline import arc, cartesian
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns
from gearstudy.tasks._geometry.rack import largest_tip

X_AXIS, Y_AXIS = "x (mm)", "y (mm)"


def guide(name: str, vertices: Floats) -> Line:
    return Line(name, vertices[:, 0], vertices[:, 1], "guide")


def fillet_shape(module: float, pair: Pair, fillet: Fillet) -> Picture:
    points, path = module * fillet.stations.point, tip_paths(pair)[-1]
    top = min(max(fillet.form_radius, path.floor) + 0.4, pair.gear.tip_radius)
    swept = [
        arc(path.floor, pair.gear.mid_space, path.floor_angle)(steps(8)),
        as_columns(path.at(path.turn_at(np.array(top)) * steps(60))[0]),
    ]
    radius = fillet.form_radius + (top - fillet.form_radius) * steps(30) ** 2
    flank = cartesian(radius, pair.gear.half_angle(radius))
    return Picture(
        "Fillet shape",
        X_AXIS,
        Y_AXIS,
        [
            Line("fillet", points.real, points.imag),
            guide("involute", module * flank),
            guide("path of the mate's tip", module * np.concatenate(swept)),
        ],
        caption="From the involute to mid-space. The fillet must stay outside the path of the mate's tip"
        + (
            ", which is drawn on the closest centres."
            if pair.closest_distance < pair.center_distance
            else "."
        ),
        to_scale=True,
    )


def cutter_picture(module: float, pair: Pair, cutter: Cutter) -> Picture:
    rounds = {
        name: Cutter(pair.gear, np.zeros(2), radius / largest_tip(pair.gear))
        for name, radius in hob_radii(pair).items()
    }
    top = min(tip.start.real for tip in (cutter, *rounds.values())) - 0.15

    def line(name: str, tip: Cutter) -> Line:
        points = module * tip.tooth(tip.points(101), top)
        return Line(name, points.real, -points.imag, "curve" if tip is cutter else "guide")

    return Picture(
        "The cutter's tip",
        "distance from the cutter tooth's centre line (mm)",
        "height above the datum line (mm)",
        [line("cutter", cutter), *(line(name, tip) for name, tip in rounds.items())],
        caption=f"The tip of the rack, or hob, that cuts this fillet. Its least radius is "
        f"{module * np.exp(cutter.curve.log_radii.min()):.3g} mm.",
        to_scale=True,
    )


def history_picture(tension: Floats) -> Picture:
    """`tension` is in MPa."""
    return Picture(
        "Progress of the optimiser",
        "iteration (count)",
        "tension (MPa)",
        [Line("tension", np.arange(1.0, len(tension) + 1), tension)],
        caption="The tension after each round of reweighting, or the least so far that keeps the limits.",
    )
