import numpy as np

from gearstudy.tasks import InvalidDesign, bevel_root_optimize, bevel_root_stress
from tests.tasks.bevel_root.gears import any_inputs, on_a_finer_mesh, peaks
from tests.validation.page import error, median_and_worst

GEARS = 20


def _error(inputs):
    design = bevel_root_stress.design(inputs)
    fine = on_a_finer_mesh(design, design.geometry()[1])
    return error(peaks(bevel_root_stress(**inputs)), peaks(fine))


def convergence():
    random = np.random.default_rng(21)
    errors = []
    while len(errors) < GEARS:
        try:
            errors.append(_error(any_inputs(random)))
        except InvalidDesign:
            continue
    yield "against", "gears", "median error", "worst error"
    yield "the same solver, 1.6 times as fine", GEARS, *median_and_worst(errors)


def paper():
    circle = bevel_root_stress()
    fillets = [
        ("circle", 53.88, circle),
        ("geometric optimum: `fillet=spline`", 47.09, bevel_root_stress(fillet="spline")),
        ("full-round", "", bevel_root_stress(fillet="full-round")),
        ("trochoid", "", bevel_root_stress(fillet="trochoid")),
        ("structural optimum: `reweight-3d`", 45.29, bevel_root_optimize(method="reweight-3d")),
        *(
            (f"`{method}`", "", bevel_root_optimize(method=method))
            for method in ("reweight", "hobbable", "free")
        ),
    ]
    yield (
        "fillet",
        "the paper's von Mises",
        "`von_mises`",
        "`tension`",
        "gain in 3D",
        "gain of the virtual gear",
    )
    for name, published, found in fillets:
        gains = (1 - found.tension / circle.tension, 1 - found.virtual_tension / circle.virtual_tension)
        yield (
            name,
            published,
            f"{found.von_mises:.1f}",
            f"{found.tension:.1f}",
            *(f"{gain:.0%}" for gain in gains),
        )
