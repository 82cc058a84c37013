"""What one optimisation costs, beside the first release and beside `root-stress`, and what it reaches."""

from functools import partial

import numpy as np

from gearstudy.tasks import root_optimize, root_stress
from tests.benchmarks.measure import least_seconds, report
from tests.benchmarks.released import RELEASE, printed_by, unpacked_release

GEARS = [
    {},
    {"mate_teeth": 40},
    {"mate_teeth": 1000},
    {"teeth": 11, "mate_teeth": 80},
    {"teeth": 45, "profile_shift": 0.4, "min_clearance": 0.2},
    {"teeth": 200, "pressure_angle": 25},
]
# Of the first three gears, in MPa.
BEST_KNOWN = {"free": (1.775, 1.753, 1.772), "hobbable": (1.806, 1.798, 1.898)}
TIMED = f"""
from gearstudy.tasks import root_optimize
from tests.benchmarks.measure import least_seconds
print([least_seconds(lambda: root_optimize(method="hobbable", **gear), repeats=3) for gear in {GEARS}])
"""


def against_the_release():
    with unpacked_release() as release:
        rounds = [(printed_by(TIMED, release), printed_by(TIMED)) for _ in range(3)]
    before, now = np.min(rounds, axis=0)
    detail = (
        f"{len(GEARS)} gears in {sum(now):.3f} s beside {sum(before):.2f} s; "
        f"each {', '.join(f'{ratio:.1f}×' for ratio in before / now)}"
    )
    report(f"hobbable, speed over commit {RELEASE}", sum(before) / sum(now), at_least=4, detail=detail)


def main():
    for method in ("reweight", "free", "hobbable"):
        ratios, seconds, results = [], [], []
        for gear in GEARS:
            plain = partial(root_stress, **{name: gear[name] for name in gear.keys() & root_stress.inputs})
            optimize = partial(root_optimize, method=method, **gear)
            results.append(optimize())
            seconds.append(least_seconds(optimize, repeats=2))
            batch = least_seconds(lambda plain=plain: [plain() for _ in range(25)], repeats=3)
            ratios.append(25 * seconds[-1] / batch)
        solves = [result.solves for result in results]
        detail = (
            f"least {min(ratios):.0f}; {min(seconds):.2f} to {max(seconds):.2f} s; "
            f"{min(solves)} to {max(solves)} solves"
        )
        report(
            f"{method}, slowest of {len(GEARS)} gears",
            max(ratios),
            at_most=500,
            unit=" fast solves",
            detail=detail,
        )
        if method in BEST_KNOWN:
            excess = max(r.tension / best - 1 for r, best in zip(results, BEST_KNOWN[method], strict=False))
            report(f"{method}, most above the best known tension", 100 * excess, at_most=2, unit=" %")


if __name__ == "__main__":
    against_the_release()
    main()
