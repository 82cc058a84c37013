import numpy as np

from gearstudy.tasks import root_stress
from tests.tasks.spur_root.gears import FILLETS, valid_designs
from tests.tasks.spur_root.test_stress import BOUNDARY_ELEMENTS, GEARCALC
from tests.validation.page import error, median_and_worst, percent

GEARS = 30


def solvers():
    yield (
        "`fillet`",
        "gears",
        "peaks, median",
        "peaks, worst",
        "distributions, median",
        "distributions, worst",
    )
    for fillet in FILLETS:
        peaks, distributions = [], []
        for inputs in valid_designs(fillet, GEARS, seed=21):
            fast, fine = root_stress(**inputs), root_stress(**inputs, solver="reference")
            peaks.append(error([fast.tension, fast.compression], [fine.tension, fine.compression]))
            tension = np.abs(fast.tension_distribution - fine.tension_distribution) / fine.tension
            compression = (
                np.abs(fast.compression_distribution - fine.compression_distribution) / fine.compression
            )
            distributions.append(max(tension.max(), compression.max()))
        yield f"`{fillet}`", GEARS, *median_and_worst(peaks), *median_and_worst(distributions)


def boundary_elements():
    yield "teeth", "gearcalc", "`tension`", "difference"
    for inputs, expected in BOUNDARY_ELEMENTS:
        found = root_stress(**GEARCALC, model_teeth=5, **inputs).tension
        yield inputs["teeth"], expected, f"{found:.4f}", percent(error(found, expected))
