"""The smallest module that carries the duty.

Safety need not rise with the module (resonance, a fixed face width), so a scan comes first. The number
of designs sets how wide a pass is, never a design's answer: each is left alone once it is settled.
"""

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.margins import ROUNDING
from gearstudy.tasks._declare.rowwise import raised, taken
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign
from gearstudy.tasks._spiral_bevel.rating import WIDEST_FACE, BevelRating, Gearset, gearset_of, rate, weaker
from gearstudy.tasks._spiral_bevel.rules import (
    is_sound,
    reject_contradictions,
    reject_unsound,
    strength_margins,
)

Rows = NDArray[np.intp]

_FIRST = [0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50]
_SECOND = [0.55, 0.7, 0.9, 1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45]
_SERIES = {"first": np.array(_FIRST), "both": np.sort(_FIRST + _SECOND)}  # ISO 54
_SCAN_STEPS = np.linspace(0, 1, 33)[:, None]
_TOLERANCE = 1e-7
_TRIALS_IN_A_PASS = 32_768


def sized_and_rated(design: SpiralBevelDesign, invalid: InvalidRows) -> tuple[Gearset, Floats, BevelRating]:
    """The pair, its module, and its rating at that module."""
    reject_contradictions(design, invalid)
    gears = gearset_of(design)
    module = _design_module(gears, invalid)
    rating = rate(gears, module)
    reject_unsound(gears, module, rating, invalid)
    return gears, module, rating


def _design_module(gears: Gearset, invalid: InvalidRows) -> Floats:
    """The module as given, or else sized; the largest allowed where none is strong enough."""
    design = gears.design
    unset = np.isnan(design.module)
    if not unset.any():
        return design.module
    if design.module_series == "none":
        candidates = design.min_module * raised(design.max_module / design.min_module, _SCAN_STEPS)
        candidates = np.minimum(candidates, design.max_module)
        candidates[-1] = design.max_module
    else:
        candidates = _series_in_range(design, invalid)

    module = np.full(invalid.mask.shape, design.module)
    rows = np.flatnonzero(unset & ~invalid.mask)
    if len(rows):
        gears, candidates = _some(gears, rows, len(module)), taken(candidates, rows)
        module[rows] = _smallest(gears, np.broadcast_to(candidates, (len(candidates), len(rows))))
    return module


def _series_in_range(design: SpiralBevelDesign, invalid: InvalidRows) -> Floats:
    """The series (trials × designs), with the values beyond a design's range moved to the last inside it."""
    series = _SERIES[design.module_series]
    first = np.searchsorted(series, design.min_module)
    last = np.searchsorted(series, design.max_module, side="right") - 1
    invalid.reject(
        np.isnan(design.module) & (first > last),
        f"module_series = {design.module_series!r} has no value from min_module = {{least:g}} to "
        "max_module = {most:g} mm. Widen that range.",
        least=design.min_module,
        most=design.max_module,
    )
    candidates: Floats = series[np.arange(first.min(), last.max() + 1)[:, None].clip(first, last)]
    return candidates


def _smallest(gears: Gearset, candidates: Floats) -> Floats:
    reserves = _scan(gears, candidates)
    passing, designs = reserves >= 0, np.arange(candidates.shape[1])
    found = passing.any(axis=0)
    upper = np.where(found, passing.argmax(axis=0), len(candidates) - 1)
    if gears.design.module_series != "none":
        standard: Floats = candidates[upper, designs]
        return standard
    ends = np.array([np.where(found, np.maximum(upper - 1, 0), upper), upper])
    return _narrow(gears, candidates[ends, designs], reserves[ends, designs])


def _scan(gears: Gearset, candidates: Floats) -> Floats:
    """The reserve at each candidate (trials × designs).

    A few designs are rated at every candidate in one pass. Many skip (as NaN) those after their first that
    passes, and all but the last of those that are certainly too small.
    """
    trials, count = candidates.shape
    if candidates.size <= _TRIALS_IN_A_PASS // 4:
        return _reserve(gears, candidates)
    reserves = np.full((trials, count), np.nan)
    start = np.maximum((candidates < _too_small(gears, candidates[-1])).sum(axis=0) - 1, 0)
    rows = np.arange(count)
    while len(rows):
        width = min(max(_TRIALS_IN_A_PASS // len(rows), 1), 8)
        steps = np.minimum(start[rows] + np.arange(width)[:, None], trials - 1)
        reserves[steps, rows] = found = _reserve(_some(gears, rows, count), candidates[steps, rows])
        start += width
        rows = rows[~(found >= 0).any(axis=0) & (start[rows] < trials)]
    return reserves


def _too_small(gears: Gearset, largest: Floats) -> Floats:
    """A module below which pitting is certain to fail the pair; 0 where the face width is given in mm.

    Scaled down from the `largest`, σ_H0 grows as m^−1.5, Z_v and Z_R fall, and K_v and K_α are 1 at best.
    """
    rating = rate(gears, largest)
    at_best = weaker(rating.S_H) * np.sqrt(rating.K_v * rating.K_alpha)
    bound = 0.999 * largest * (gears.design.min_contact_safety / at_best) ** (2 / 3)
    return np.where(np.isnan(gears.design.face_width), bound, 0)


def _narrow(gears: Gearset, ends: Floats, reserves: Floats) -> Floats:
    """The passing end of each bracket (a failing and a passing module), narrowed to the tolerance.

    Safety is close to a power of the module, so a secant on log–log axes all but finds the answer. A pass
    tries a module on either side of that, and the midpoint, which at worst halves the bracket.
    """
    count = ends.shape[1]
    while len(rows := np.flatnonzero(ends[1] - ends[0] > _TOLERANCE * ends[0])):
        open_gears = _some(gears, rows, count)
        (low, high), (short, spare) = ends[:, rows], reserves[:, rows]
        width, below, above = np.log(high / low), np.log1p(short), np.log1p(spare)
        secant = low * np.exp(width * below / (below - above))
        # An unsound low end gives no secant. The answer is then likely where the face first fits the cone.
        edge = open_gears.design.face_width / (WIDEST_FACE * open_gears.pair.cone_modules)
        guess = np.where(np.isnan(secant), np.fmax(edge, low), secant)
        spread = np.where(np.isnan(secant), 0, 0.03 * width**2) + 0.4 * _TOLERANCE
        trials = np.sort(np.array([guess * (1 - spread), guess * (1 + spread), (low + high) / 2]), axis=0)
        trials = trials.clip(low, high)

        modules = np.vstack([low, trials, high])
        found = np.vstack([short, _reserve(open_gears, trials), spare])
        upper = (found >= 0).argmax(axis=0)
        bracket = np.array([upper - 1, upper]), np.arange(len(rows))
        ends[:, rows], reserves[:, rows] = modules[bracket], found[bracket]
    passing: Floats = ends[1]
    return passing


def _reserve(gears: Gearset, modules: Floats) -> Floats:
    """The lesser strength margin at each module (trials × designs): it passes from 0 up. NaN if unsound."""
    rating = rate(gears, modules[:, None, :])
    reserve = np.minimum(*strength_margins(gears.design, rating)) + ROUNDING / 2
    return np.where(is_sound(gears, rating.face), reserve[:, None, :], np.nan)[:, 0]


def _some(gears: Gearset, rows: Rows, count: int) -> Gearset:
    return gears if len(rows) == count else taken(gears, rows)
