"""Pictures that the spur and bevel root tasks share: the fillet, the cutter and a search's progress."""

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._fillet_search.hobs import hob_radii
from gearstudy.tasks._geometry.arrays import Points, steps
from gearstudy.tasks._geometry.clearance import tip_paths
from gearstudy.tasks._geometry.cutter import Cutter, round_cutter
from gearstudy.tasks._geometry.fillet import STATIONS, Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import as_columns, from_polar

X_AXIS, Y_AXIS = "x (mm)", "y (mm)"


def guide(name: str, vertices: Floats) -> Line:
    return Line(name, vertices[:, 0], vertices[:, 1], "guide")


def fillet_shape(module: float, pair: Pair, fillet: Fillet) -> Picture:
    gear = pair.gear

    def drawn(points: Points) -> Floats:
        return module * as_columns(gear.upright(points))

    flank, swept = _flank_and_tip_path(pair, fillet)
    lines = [guide("involute", drawn(flank))]
    caption = "From the involute to mid-space."
    if gear.two_sided:
        coast_flank, coast_swept = map(
            gear.from_opposite, _flank_and_tip_path(pair.opposite, fillet.opposite)
        )
        lines.append(guide("coast involute", drawn(coast_flank)))
        swept = np.append(coast_swept[::-1], swept)
        caption = "From the drive flank, on the left, to the next tooth's coast flank."
    caption += " The fillet must stay outside the path of the mate's tip"
    if pair.closest_distance < pair.center_distance:
        caption += ", which is drawn on the closest centres"
    x, y = drawn(fillet.shown(STATIONS).point).T
    lines = [Line("fillet", x, y), *lines, guide("path of the mate's tip", drawn(swept))]
    return Picture("Fillet shape", X_AXIS, Y_AXIS, lines, caption=f"{caption}.", to_scale=True)


def _flank_and_tip_path(pair: Pair, fillet: Fillet) -> tuple[Points, Points]:
    """Of one side, to a little above the form point. The path starts under the middle of the mate's tip."""
    path, other = tip_paths(pair)[-1], tip_paths(pair.opposite)[-1]
    top = min(max(fillet.form_radius, path.floor) + 0.4, pair.gear.tip_radius)
    middle = pair.gear.mid_space + (path.floor_angle - other.floor_angle) / 2
    floor = from_polar(path.floor, np.linspace(middle, path.floor_angle, 9))
    radius = fillet.form_radius + (top - fillet.form_radius) * steps(30) ** 2
    flank = from_polar(radius, pair.gear.half_angle(radius))
    return flank, np.append(floor, path.at(path.turn_at(np.array(top)) * steps(60))[0])


def cutter_picture(module: float, pair: Pair, cutter: Cutter) -> Picture:
    rounds = {name: round_cutter(pair.gear, radius) for name, radius in hob_radii(pair).items()}
    top = min(corner.start.real for tip in (cutter, *rounds.values()) for corner in tip.corners) - 0.15
    least_radius = module * np.exp(min(corner.curve.log_radii.min() for corner in cutter.corners))
    sides = " The drive flank is on the right." if pair.gear.two_sided else ""

    def line(name: str, tip: Cutter) -> Line:
        points = module * tip.tooth(lambda corner: corner.at(steps(100)), top)
        return Line(name, points.real, -points.imag, "curve" if tip is cutter else "guide")

    return Picture(
        "The cutter's tip",
        "distance from the cutter tooth's centre line (mm)",
        "height above the datum line (mm)",
        [line("cutter", cutter), *(line(name, tip) for name, tip in rounds.items())],
        caption=f"The tip of the rack, or hob, that cuts this fillet. Its least radius is "
        f"{least_radius:.3g} mm.{sides}",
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
