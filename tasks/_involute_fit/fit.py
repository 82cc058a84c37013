"""Chooses the knots, the sites and the data, and solves for the control points."""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Columns, Floats
from gearstudy.tasks._geometry.involute import roll_length
from gearstudy.tasks._involute_fit.basis import (
    Basis,
    NautBasis,
    clamped_knots,
    greville_sites,
    polynomial_basis,
)
from gearstudy.tasks._involute_fit.declaration import FitDesign
from gearstudy.tasks._involute_fit.flank import involute_points, roll_angle
from gearstudy.tasks._involute_fit.inspection import Placement, best_placement

_CHEBYSHEV_POINTS = 16
_LEAST_SINGULAR_VALUE = 1e-10
# In base radii. No flank reaches a tenth of this, so points beyond it are in the wrong unit or frame.
_FARTHEST_POINT = 100
# Data points whose gains are summed at once, which bounds the memory that a long scan takes.
_BLOCK = 2048


@dataclass(frozen=True)
class Fit:
    """C(t) = Σ P_i N_i(t) for t from `start` to `end`. Radii are in mm, other lengths in base radii.

    The curve and the data are in the nominal frame. `placement` takes them to that of the measured points.
    """

    base_radius: float
    tip_radius: float
    start: float
    end: float
    order: int
    knots: Floats
    basis: Basis
    sites: Floats
    data: Floats
    control: Floats
    inverse: Floats  # A⁺, where A_ji = N_i(site j)
    placement: Placement

    def curve(self, t: Floats, derivative: int = 0) -> Floats:
        return self.basis(t, derivative) @ self.control

    def gain(self, t: Floats) -> Floats:
        """L(t) = Σ_j |(N(t) A⁺)_j|: the most that C(t) moves when no data point moves by more than 1."""
        values, starts = self.basis(t), range(0, len(self.sites), _BLOCK)
        return np.asarray(sum(abs(values @ self.inverse[:, j : j + _BLOCK]).sum(axis=1) for j in starts))


def fit_flank(design: FitDesign) -> Fit:
    base, tip = _radii(design)
    order = _order(design)
    as_in_paper = design.sites == "paper" and design.basis != "chebyshev"
    if design.points is None:
        end = float(roll_length(tip / base, 1.0))
        start = design.start_fraction * end
        knots = _knots(0.0 if as_in_paper else start, end, order, design)
        sites = _exact_sites(start, knots, design)
        data = involute_points(sites)
        placement = Placement()
    else:
        data = _measured(design.points, base, design)
        sites = roll_angle(data)
        start, end = float(sites[0]), float(sites[-1])
        knots = _knots(start, end, order, design)
        placement = best_placement(data)
        data = placement.to_nominal(data)
        if as_in_paper:
            chords = np.append(0, np.cumsum(np.hypot(*np.diff(data, axis=0).T)))
            sites = start + (end - start) * chords / chords[-1]
    basis = _basis(knots, order, design)
    values = basis(sites)
    inverse = _pseudo_inverse(values, design)
    control = inverse @ data
    # One correction takes the residual down to rounding, however ill-conditioned A is.
    control += inverse @ (data - values @ control)
    return Fit(base, tip, start, end, order, knots, basis, sites, data, control, inverse, placement)


def _radii(design: FitDesign) -> tuple[float, float]:
    base = design.module * (design.teeth / 2 * math.cos(math.radians(design.pressure_angle)))
    tip = design.module * (design.teeth / 2 + design.addendum + design.profile_shift)
    if not math.isfinite(tip):
        raise InvalidDesign(f"module = {design.module:g} mm is too large to compute with. Lower it.")
    if tip <= base:
        raise InvalidDesign(
            f"The tip circle ({tip:.6g} mm) is not outside the base circle ({base:.6g} mm), so there is no "
            "involute. Raise addendum or profile_shift."
        )
    return base, tip


def _order(design: FitDesign) -> int:
    count = design.control_points
    if design.basis == "chebyshev":
        if count > _CHEBYSHEV_POINTS:
            raise InvalidDesign(
                f"control_points = {count} is more than the {_CHEBYSHEV_POINTS} that basis = chebyshev "
                "allows. Lower it, or choose another basis."
            )
        return count
    if count < design.order:
        raise InvalidDesign(
            f"control_points = {count} is less than order = {design.order}. "
            "Add control points or lower the order."
        )
    return design.order


def _measured(points: Columns, base: float, design: FitDesign) -> Floats:
    """The points in base radii, from the innermost outwards."""
    x, y = points["x"], points["y"]
    if len(x) < design.control_points:
        raise InvalidDesign(
            f"points has {len(x)} rows, fewer than control_points = {design.control_points}. "
            "Measure more points or lower control_points."
        )
    data = np.column_stack([x, y]) / base
    radius = np.hypot(*data.T)
    for row, place in (
        (radius.argmin(), "on or inside" if radius.min() <= 1 else None),
        (radius.argmax(), "far outside" if radius.max() > _FARTHEST_POINT else None),
    ):
        if place:
            raise InvalidDesign(
                f"The point ({x[row]:.6g}, {y[row]:.6g}) in points lies {place} the base circle "
                f"({base:.6g} mm). Leave it out, or check the points' unit and origin, teeth, module and "
                "pressure_angle."
            )
    # Ties in radius are broken by x and y, so that the order of the rows never matters.
    return np.asarray(data[np.lexsort((y, x, radius))])


def _knots(start: float, end: float, order: int, design: FitDesign) -> Floats:
    if end - start <= _LEAST_SINGULAR_VALUE * end:
        remedy = "Raise addendum." if design.points is None else "Measure points at several radii."
        raise InvalidDesign(
            f"The data do not determine the curve: they all lie at a roll angle of {math.degrees(end):.6g} "
            f"degrees. {remedy}"
        )
    return clamped_knots(start, end, order, design.control_points)


def _exact_sites(start: float, knots: Floats, design: FitDesign) -> Floats:
    count, end = design.control_points, knots[-1]
    if design.basis == "chebyshev":
        angles = (2 * np.arange(count) + 1) * math.pi / (2 * count)
        return np.asarray((start + end) / 2 - (end - start) / 2 * np.cos(angles))
    if design.sites == "paper":
        return np.append(start, np.linspace(0, end, count)[1:])
    return greville_sites(knots, design.order)


def _basis(knots: Floats, order: int, design: FitDesign) -> Basis:
    if design.basis != "naut":
        return polynomial_basis(knots, order)
    span = knots[order] - knots[0]
    if design.shape * span >= math.pi:
        raise InvalidDesign(
            f"shape = {design.shape:g} is too high for knot spans of {span:.4g} rad: their product must be "
            f"below π. Keep shape below {math.pi / span:.4g}, or add control points."
        )
    return NautBasis(knots, order, design.shape)


def _pseudo_inverse(values: Floats, design: FitDesign) -> Floats:
    left, singular, right = np.linalg.svd(values, full_matrices=False)
    if singular[-1] < _LEAST_SINGULAR_VALUE * singular[0]:
        remedy = "Use sites = greville" if design.points is None else "Spread the points over the flank"
        raise InvalidDesign(
            "The data do not determine the curve: sites coincide or leave knot spans empty (the least "
            f"singular value is {singular[-1] / singular[0]:.1e} of the greatest). {remedy}, or change "
            f"control_points = {design.control_points}."
        )
    return np.asarray(right.T / singular @ left.T)
