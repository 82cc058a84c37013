import numpy as np

from gearstudy.tasks import InvalidDesign, tooth_vibration
from tests.tasks.tooth_vibration.cases import random_design
from tests.tasks.tooth_vibration.test_task import CONVERGED, GEARS
from tests.validation.page import error, median_and_worst, percent

RANDOM_GEARS = 20
OUTPUTS = [
    "frequencies",
    "tip_compliance",
    "root_stress",
    "peak_amplitude",
    "peak_displacement",
    "settling_time",
]
PROFILES = ["c", "arcs", "s", "involute"]


def whole_gear():
    found = [vars(tooth_vibration(**gear)) for gear in GEARS]
    yield "output", f"worst error on {len(GEARS)} gears"
    for name, (_tolerance, *expected) in CONVERGED.items():
        yield f"`{name}`", percent(error([result[name] for result in found], expected))


def convergence():
    random = np.random.default_rng(21)
    pairs = []
    while len(pairs) < RANDOM_GEARS:
        inputs = random_design(random)
        try:
            pairs.append((vars(tooth_vibration(**inputs)), vars(tooth_vibration(**inputs, refinement=2.5))))
        except InvalidDesign:
            continue
    yield "output", f"median of {RANDOM_GEARS} gears", "worst"
    for name in OUTPUTS:
        yield f"`{name}`", *median_and_worst([error(usual[name], fine[name]) for usual, fine in pairs])


def paper():
    found = [vars(tooth_vibration(profile=profile)) for profile in PROFILES]

    def ours(label, name, factor, style):
        return label, *(format(factor * result[name], style) for result in found)

    yield "", "`c`", "`arcs` (EM)", "`s`", "`involute`"
    yield "mean of ten frequencies, paper (Hz)", 0.7408, 0.7769, 0.7926, ""
    yield ours("mean of ten frequencies, ours (MHz)", "mean_frequency", 1e-6, ".3f")
    yield "mean harmonic displacement, paper (µm)", "1.00", 1.09, 1.15, ""
    yield ours("`peak_amplitude`, ours (µm)", "peak_amplitude", 1000, ".2f")
    yield "mean transient displacement, paper (µm)", 17.11, 18.08, 18.38, ""
    yield ours("`peak_displacement`, ours (µm)", "peak_displacement", 1000, ".3f")
    yield ours("`root_stress`, ours (MPa)", "root_stress", 1, ".0f")
    yield ours("`transmission_error`, ours (degrees)", "transmission_error", 1, ".2f")
    yield ours("`backlash`, ours (degrees)", "backlash", 1, ".2f")
