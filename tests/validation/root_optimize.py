from tempfile import TemporaryDirectory

import numpy as np

from gearstudy.studies import run
from gearstudy.tasks import InvalidDesign, root_optimize, root_stress
from tests.tasks.spur_root.test_optimize_limits import PLAIN, best_round_tip, depth_of_cut
from tests.tasks.spur_root.test_two_sided import BEST_KNOWN, optimized
from tests.validation.page import error, percent

GEARS = 30


def catalogue():
    with TemporaryDirectory() as folder:
        rows = run("hobbable-catalogue", folder, workers=0, report=False, progress=False).table.to_pylist()
    yield (
        "gear",
        "teeth",
        "mate's teeth",
        "shift",
        "pressure angle",
        "over the standard hob",
        "over a full-radius hob",
    )
    for row in sorted(rows, key=lambda row: row["teeth"]):
        gear = [f"{row[name]:g}" for name in ("teeth", "mate_teeth", "profile_shift", "pressure_angle")]
        gains = []
        for gain, clearance in [
            ("reduction", "baseline_clearance"),
            ("full_radius_reduction", "full_radius_clearance"),
        ]:
            remark = " *" if row[clearance] < row["min_clearance"] else ""
            gains.append(f"{row[gain]:.1f}%{remark}")
        yield row["Gear"], *gear, *gains


def _optimized_gears():
    random = np.random.default_rng(5)
    found = []
    while len(found) < GEARS:
        gear = PLAIN | {
            "teeth": round(np.exp(random.uniform(np.log(9), np.log(400)))),
            "mate_teeth": round(np.exp(random.uniform(np.log(12), np.log(400)))),
            "pressure_angle": random.uniform(14, 28),
            "profile_shift": random.uniform(-0.5, 0.8),
            "tooth_thinning": random.uniform(0, 0.1),
        }
        try:
            found.append((gear, root_optimize(**gear)))
        except InvalidDesign:
            continue
    return found


def random_gears():
    gears = _optimized_gears()
    with_round_tip = [
        (found, tension) for gear, found in gears if (tension := best_round_tip(gear, 25)) < np.inf
    ]
    cleared = sum(found.mate_clearance >= 0 for found, _ in with_round_tip)
    gains = [1 - found.tension / tension for found, tension in with_round_tip]
    cuts = [abs(depth_of_cut(gear, found, found.fillet_x, found.fillet_y)).max() for gear, found in gears]
    errors = [
        error(found.tension, root_optimize(**gear, solver="reference").tension) for gear, found in gears
    ]
    yield f"check of `hobbable` on {GEARS} gears", "result"
    yield "it clears the mate, where one of 25 round tips does", f"{cleared} of {len(with_round_tip)}"
    yield "its gain over the best of those tips: least, median", f"{min(gains):.1%}, {np.median(gains):.1%}"
    yield "the largest gap or overcut when its cutter is rolled past its fillet", f"{max(cuts):.5f} modules"
    yield "the largest error of `tension`, against `solver=reference`", percent(max(errors))


def paper():
    fillets = [
        ("circle, of radius 10.4 mm", 3.301, root_stress(fillet="circle", fillet_radius=10.4 / 24)),
        ("geometric optimum: `fillet=spline`", 2.802, root_stress(fillet="spline")),
        ("structural optimum: `reweight`", 2.608, root_optimize(method="reweight")),
        ("standard hob", "", root_stress()),
        ("`hobbable`", "", root_optimize(method="hobbable")),
        ("`free`", "", root_optimize(method="free")),
    ]
    yield "fillet", "the paper", "our `compression`", "our `tension`"
    for name, published, found in fillets:
        yield name, published, f"{found.compression:.3f}", f"{found.tension:.3f}"


def asymmetry():
    standard = root_stress(torque=225.526).tension
    yield "drive, coast angle", "`reverse_share`", "`method`", "`tension`", "gain", "`reverse_tension`"
    for drive, coast, share in [(20, None, 0), *BEST_KNOWN]:
        for method in ("hobbable", "free"):
            found = optimized(drive, coast, share, method)
            angles, gain = f"{drive}, {coast or 'unset'}", f"{1 - found.tension / standard:.0%}"
            yield angles, share, f"`{method}`", f"{found.tension:.3f}", gain, f"{found.reverse_tension:.2f}"
