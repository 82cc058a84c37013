import numpy as np

from gearstudy.tasks import involute_fit
from gearstudy.tasks._involute_fit.fit import fit_flank
from tests.tasks.involute_fit.cases import involute, measured

INCH = 25.4
COUNTS = (9, 12)
DRAWS = 2000


def _fit(count):
    return fit_flank(involute_fit.design({"sites": "paper", "control_points": count}))


def _distances(count, *, rounded):
    """The mean and greatest distance from the involute, in inches."""
    fit = _fit(count)
    base_radius = fit.base_radius / INCH
    data = np.round(base_radius * fit.data, 4) if rounded else base_radius * fit.data
    t = np.linspace(fit.start, fit.end, 1001)
    distance = abs(fit.basis(t) @ fit.inverse @ data @ [1, 1j] - involute(t, base_radius))
    return f"{distance.mean():.1e}, {distance.max():.1e}"


def _share_outside_the_disks(count):
    fit, random = _fit(count), np.random.default_rng(1)
    errors = np.sqrt(random.random((count, DRAWS))) * np.exp(2j * np.pi * random.random((count, DRAWS)))
    moved = abs(fit.basis(np.linspace(fit.start, fit.end, 1001)) @ fit.inverse @ errors)
    return np.mean(moved.max(axis=0) > 1)


def paper():
    yield "", *(f"{count} control points" for count in COUNTS)
    yield "mean and greatest distance in inches: the paper's Table I", "4.0e-05, 9.5e-05", "2.5e-05, 7.1e-05"
    yield "ours, from exact points", *(_distances(count, rounded=False) for count in COUNTS)
    yield "ours, from points rounded to 0.0001 in", *(_distances(count, rounded=True) for count in COUNTS)
    amplifications = [involute_fit(sites="paper", control_points=count).amplification for count in COUNTS]
    yield "`amplification`", *(f"{value:.1f}" for value in amplifications)
    yield (
        f"splines that leave the paper's disks, of {DRAWS} drawn",
        *(f"{_share_outside_the_disks(count):.0%}" for count in COUNTS),
    )


def sites():
    yield "sites of 41 exact points", "`max_deviation`, mm"
    for name, choice in [("by chord length, as in the paper", "paper"), ("by roll angle", "greville")]:
        yield name, f"{involute_fit(points=measured(), sites=choice).max_deviation:.1e}"
