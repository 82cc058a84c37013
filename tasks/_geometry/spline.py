"""The spline fillet of Shaker, Zou, Angeles and Morozov: a polar cubic spline of least weighted curvature."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.arrays import Floats, steps
from gearstudy.tasks._geometry.curves import Piece, Trace
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.polar import from_polar

# The spline leaves the involute at least this share of the way up from the root circle to the first contact.
LOWEST_START = 0.75
_TABLE_STEPS = 10  # of the arc length table, between two knots


@dataclass(frozen=True)
class Span:
    """From B on the involute to D, the root circle's point at mid-space, as seen from the pole E.

    E is where the flank's normal at B meets mid-space. A curve that is square to the rays from E at both
    ends is tangent to the involute and to the root circle. Its heading rises by `sweep` on the way.
    """

    form_roll: float
    start: complex
    end: complex
    pole: complex
    heading: float  # at B
    sweep: float


def span(
    pair: Pair,
    start: float,
    lowest: float = LOWEST_START,
    *,
    closest: bool = False,
    end_angle: float | None = None,
) -> Span:
    """`start` places B: 0 at the share `lowest` of the depth below first contact, 1 at first contact.

    With `closest`, that is first contact on the closest centres. An `end_angle` moves D off mid-space.
    """
    gear, root = pair.gear, pair.root_radius
    end_angle = gear.mid_space if end_angle is None else end_angle
    high_roll = pair.lowest_mate_tip_roll if closest else pair.mate_tip_roll
    if not gear.is_ring:
        high_roll = max(high_roll, 0.0)
    high = gear.radius_at(high_roll)
    if high <= root:
        raise InvalidDesign(
            f"Contact begins {root - high:.3g} modules below the root circle, which leaves no room for a "
            f"fillet, with dedendum = {pair.dedendum:g} and addendum = {pair.addendum:g}. Raise dedendum."
        )
    low_roll = gear.roll(root + lowest * (high - root))
    form_roll = low_roll + start * (high_roll - low_roll)
    if root * (gear.angle_at_roll(form_roll) - end_angle) >= 0:
        raise InvalidDesign(
            f"Neighbouring flanks meet above the start of the fillet, with dedendum = {pair.dedendum:g} and "
            f"pressure_angle = {math.degrees(pair.pressure_angle):g}. Lower either, or raise spline_start."
        )
    gamma = end_angle - gear.base_half_angle + form_roll / gear.base_radius
    outward = complex(from_polar(1.0, end_angle))
    pole, sweep = gear.base_radius / math.cos(gamma) * outward, math.pi / 2 - gamma
    return Span(form_roll, gear.flank_point(form_roll), root * outward, pole, -end_angle - sweep, sweep)


def bump_weights(points: int, strength: float, center: float, width: float) -> Floats:
    """w_k = exp(strength · exp(-((t_k - center)/width)²)) at the inner knots t_k = k/(n + 1)."""
    return np.exp(strength * np.exp(-(((steps(points + 1)[1:-1] - center) / width) ** 2)))


def check_spline_fits(pair: Pair) -> None:
    if pair.gear.is_ring or pair.gear.two_sided:
        raise InvalidDesign(
            f"The spline is defined only for a symmetric external tooth, and this is "
            f"{'a ring' if pair.gear.is_ring else 'two-sided'}. Choose another fillet, or method free."
        )


def spline(pair: Pair, start: float, weights: Floats) -> Fillet:
    """The curve ρ(θ) about E that minimises Σ w_k κ_k² over its inner knots, one for each of `weights`."""
    check_spline_fits(pair)
    ends = span(pair, start)
    pair.contact_above(ends.form_roll)
    knots = _least_curvature(ends, weights, -1 / pair.root_radius)
    intervals = len(knots) - 1
    width = ends.sweep / intervals
    slope, bend = _derivatives(intervals)[1:] @ knots / [[ends.sweep], [ends.sweep**2]]
    taylor = np.array([knots[:-1], slope[:-1], bend[:-1], (bend[1:] - bend[:-1]) / width])
    first_ray = (ends.start - ends.pole) / abs(ends.start - ends.pole)

    def curve(t: Floats) -> Trace:
        theta = ends.sweep * t
        knot = np.minimum((t * intervals).astype(np.intp), intervals - 1)
        a, b, c, d = taylor.take(knot, axis=1)
        x = theta - width * knot
        dx = d * x
        rho, d1, d2 = a + x * (b + x * (c / 2 + dx / 6)), b + x * (c + dx / 2), c + dx
        speed = np.hypot(rho, d1)
        return Trace(
            ends.pole + first_ray * rho * np.exp(1j * theta),
            ends.heading + theta - np.arctan2(d1, rho),
            speed * ends.sweep,
            (speed**2 + d1**2 - rho * d2) / speed**3,
        )

    return Fillet(pair.gear, ends.form_roll, [Piece(curve, _TABLE_STEPS * intervals)])


def knot_arcs(fillet: Fillet) -> Floats:
    """The arc length from the form point to each inner knot of a fillet that `spline` made."""
    return fillet.pieces[0].arc[_TABLE_STEPS:-1:_TABLE_STEPS]


@cache
def _derivatives(intervals: int) -> Floats:
    """Matrices that give ρ, dρ/dt and d²ρ/dt² at the knots from ρ there, when dρ/dt = 0 at both ends."""
    same, h = np.eye(intervals + 1), 1 / intervals
    chord = np.diff(same, axis=0) / h
    continuity = 4 * same + np.eye(intervals + 1, k=1) + np.eye(intervals + 1, k=-1)
    continuity[[0, -1], [0, -1]] = 2
    bend = np.linalg.solve(continuity, 6 / h * np.diff(chord, axis=0, prepend=0, append=0))
    slope = np.zeros_like(same)
    slope[1:-1] = (chord - h * (2 * bend[:-1] + bend[1:]) / 6)[1:]
    return np.array([same, slope, bend])


def _least_curvature(ends: Span, weights: Floats, root_curvature: float) -> Floats:
    """ρ at all knots, by Gauss-Newton, with κ = (ρ² + 2ρ'² - ρρ'')/(ρ² + ρ'²)^1.5.

    Where ρ' = 0, κ = (ρ - ρ'')/ρ². So κ = 0 at B and κ = -1/r_d at D are linear conditions on ρ''.
    """
    n, first, last = len(weights), abs(ends.start - ends.pole), abs(ends.end - ends.pole)
    t = steps(n + 1)
    knots = first + (last - first) * t**2 * (3 - 2 * t)
    operators = _derivatives(n + 1) / np.array([1, ends.sweep, ends.sweep**2])[:, None, None]
    inner, end_bends = operators[:, 1:-1], operators[2, [0, -1]]
    wanted = np.array([first, last - root_curvature * last**2])
    system, right = np.zeros((n + 2, n + 2)), np.empty(n + 2)
    system[n:, :n], system[:n, n:] = end_bends[:, 1:-1], end_bends[:, 1:-1].T
    for _ in range(200):
        rho, d1, d2 = inner @ knots
        square = rho**2 + d1**2
        scale = square**-1.5
        curvature = (square + d1**2 - rho * d2) * scale
        fall = 3 * curvature / square
        partials = np.array([(2 * rho - d2) * scale - fall * rho, (4 * scale - fall) * d1, -rho * scale])
        jacobian = np.einsum("ak,akj->kj", partials, inner[:, :, 1:-1])
        weighted = jacobian.T * weights
        system[:n, :n] = weighted @ jacobian
        right[:n], right[n:] = -(weighted @ curvature), wanted - end_bends @ knots
        try:
            step = np.linalg.solve(system, right)[:n]
        except np.linalg.LinAlgError:
            break
        size = abs(step).max()
        knots[1:-1] += step * (0.1 * first / max(size, 0.1 * first))
        if not (knots.min() >= 0.5 * min(first, last) and knots.max() <= 1.5 * max(first, last)):
            break
        if size < 1e-9:
            return knots
    raise InvalidDesign(
        f"The spline fails: it has no smooth shape of least curvature in a space {first:.3g} modules wide "
        f"and {last:.3g} deep, with weights up to {weights.max() / weights.min():.3g} to 1. Lower "
        "weight_strength, move weight_center or spline_start, or choose another fillet."
    )
