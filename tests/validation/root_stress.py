from contextlib import suppress

import numpy as np

from gearstudy.tasks import InvalidDesign, root_stress
from tests.tasks.spur_root import test_ring
from tests.tasks.spur_root.gears import FILLETS, ring_inputs, two_sided_inputs, valid_designs
from tests.tasks.spur_root.test_stress import BOUNDARY_ELEMENTS, GEARCALC
from tests.tasks.spur_root.test_two_sided import peaks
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
        errors, distributions = [], []
        for inputs in valid_designs(fillet, GEARS, seed=21):
            fast, fine = root_stress(**inputs), root_stress(**inputs, solver="reference")
            errors.append(error([fast.tension, fast.compression], [fine.tension, fine.compression]))
            tension = np.abs(fast.tension_distribution - fine.tension_distribution) / fine.tension
            compression = (
                np.abs(fast.compression_distribution - fine.compression_distribution) / fine.compression
            )
            distributions.append(max(tension.max(), compression.max()))
        yield f"`{fillet}`", GEARS, *median_and_worst(errors), *median_and_worst(distributions)


def variants():
    yield "gear", "`fillet`", "gears", "peaks, median", "peaks, worst"
    for name, draw in {"ring": ring_inputs, "two-sided": two_sided_inputs}.items():
        for fillet in FILLETS[:3]:
            errors = []
            for inputs in valid_designs(fillet, GEARS, 21, draw):
                with suppress(InvalidDesign):
                    fine = root_stress(**inputs, solver="reference")
                    errors.append(error(peaks(root_stress(**inputs)), peaks(fine)))
            yield name, f"`{fillet}`", f"{len(errors)} of {GEARS}", *median_and_worst(errors)


def ring_boundary_elements():
    yield "teeth", "gearcalc", "`tension`", "difference", "`iso_stress` above `tension`"
    for inputs, expected in test_ring.BOUNDARY_ELEMENTS:
        found = root_stress(**test_ring.GEARCALC, **inputs)
        excess = f"{found.iso_stress / found.tension - 1:.0%}"
        yield (
            inputs["teeth"],
            expected,
            f"{found.tension:.4f}",
            percent(error(found.tension, expected)),
            excess,
        )


def boundary_elements():
    yield "teeth", "gearcalc", "`tension`", "difference"
    for inputs, expected in BOUNDARY_ELEMENTS:
        found = root_stress(**GEARCALC, model_teeth=5, **inputs).tension
        yield inputs["teeth"], expected, f"{found:.4f}", percent(error(found, expected))
