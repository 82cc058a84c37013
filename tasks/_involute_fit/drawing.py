"""The fitted flank as a polynomial spline, which is the only kind that CAD files hold."""

from decimal import ROUND_CEILING, Context

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from gearstudy.tasks._declare.views import Drawing, Spline
from gearstudy.tasks._involute_fit.basis import clamped_knots, greville_sites
from gearstudy.tasks._involute_fit.declaration import FitDesign, FitResult
from gearstudy.tasks._involute_fit.fit import Fit, fit_flank
from gearstudy.tasks._involute_fit.flank import normal_deviation

# A refit may use up this share of `tolerance`, and gains control points until it does not.
_REFIT_SHARE = 0.01
_MOST_CONTROL_POINTS = 200
# The highest order of a DXF spline that ezdxf evaluates. It puts AutoCAD's limit one higher.
_HIGHEST_ORDER = 11
_SAMPLES = 20_001
# Rounding in the control points, in base radii.
_ROUNDING = 1e-14


def drawing(design: FitDesign, result: FitResult) -> Drawing:
    fit = fit_flank(design)
    refitted = design.basis == "naut" or fit.order > _HIGHEST_ORDER
    spline = _refit(fit, _REFIT_SHARE * design.tolerance / fit.base_radius) if refitted else _from_start(fit)
    sampled = abs(normal_deviation(spline(np.linspace(fit.start, fit.end, _SAMPLES)))).max()
    # The thousandth covers a peak between samples.
    bound = fit.base_radius * (1.001 * sampled + _ROUNDING)
    tolerance = float(Context(prec=3, rounding=ROUND_CEILING).create_decimal_from_float(bound))
    note = (
        f"One flank of a {design.teeth}-tooth gear centred on the origin, as a B-spline of degree {spline.k} "
        f"with {len(spline.c)} control points. It lies within {tolerance:g} mm of the true involute."
    )
    if refitted:
        note += (
            " CAD files have no trigonometric basis, so this is a polynomial refit of the NAUT spline, "
            if design.basis == "naut"
            else f" Degree {fit.order - 1} is too high for some readers, so this is a refit of the curve, "
        )
        note += f"which has {len(fit.control)} control points and deviates by {result.max_deviation:.3g} mm."
    if design.points is not None:
        note += (
            " It is in the frame of the measured points, and smooths them: they deviate from the involute "
            f"by {result.total_deviation:.3g} mm in all."
        )
    control = fit.base_radius * fit.placement.from_nominal(spline.c)
    return Drawing([Spline("FLANK", spline.k, spline.t, control)], tolerance, note)


def _refit(fit: Fit, allowed: float) -> BSpline:
    """The polynomial spline with the fewest control points that keep the fit's shape."""
    order = min(fit.order, _HIGHEST_ORDER)
    t = np.linspace(fit.start, fit.end, 2001)
    fitted = normal_deviation(fit.curve(t))
    for count in range(len(fit.control), _MOST_CONTROL_POINTS + 1):
        knots = clamped_knots(fit.start, fit.end, order, count)
        sites = greville_sites(knots, order)
        spline = make_interp_spline(sites, fit.curve(sites), order - 1, knots)
        if abs(normal_deviation(spline(t)) - fitted).max() <= max(allowed, _ROUNDING):
            break
    return spline


def _from_start(fit: Fit) -> BSpline:
    """The same curve, without what lies before the flank's start: the paper's knots begin at zero."""
    spline = BSpline(fit.knots, fit.control, fit.order - 1)
    if fit.knots[0] == fit.start:
        return spline
    # A knot within rounding of the start is taken for it, lest the first span have no length.
    nearest = fit.knots[abs(fit.knots - fit.start).argmin()]
    start = nearest if np.isclose(nearest, fit.start, rtol=1e-12, atol=0) else fit.start
    spline = spline.insert_knot(start, fit.order - np.count_nonzero(fit.knots == start))
    first = np.searchsorted(spline.t, start)
    return BSpline(spline.t[first:], spline.c[first : len(spline.t) - fit.order], spline.k)
