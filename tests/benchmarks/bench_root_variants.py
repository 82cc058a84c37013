"""What a two-sided tooth and a ring cost beside a symmetric external tooth, and what the searches reach."""

import logging
import statistics

from gearstudy.tasks import root_optimize, root_stress
from tests.benchmarks.measure import least_seconds, report
from tests.tasks.spur_root.gears import usual_inputs, valid_designs
from tests.tasks.spur_root.test_two_sided import BEST_KNOWN

GEARS, CALLS = 8, 40
NAMES = ("teeth", "mate_teeth", "profile_shift")


def seconds(inputs):
    return least_seconds(lambda: [root_stress(**inputs) for _ in range(CALLS)]) / CALLS


def report_cost(what, pairs, **target):
    """`pairs` hold the inputs of a symmetric external tooth, and of the variant."""
    times = [(seconds(plain), seconds(variant)) for plain, variant in pairs]
    ratios = [variant / plain for plain, variant in times]
    plain, variant = (1000 * statistics.median(column) for column in zip(*times, strict=True))
    detail = f"worst {max(ratios):.2f}×; {variant:.2f} ms beside {plain:.2f} ms"
    report(f"{what}, median cost on {len(pairs)} gears", statistics.median(ratios), detail=detail, **target)


def main():
    # Random gears give every input, and would warn of those that do not apply.
    logging.getLogger("gearstudy").setLevel(logging.ERROR)
    gears = [
        {name: gear[name] for name in NAMES} for gear in valid_designs("trochoid", GEARS, 1, usual_inputs)
    ]
    for fillet in ("trochoid", "full-round"):
        plain = [gear | {"fillet": fillet} for gear in gears]
        report_cost(
            f"two-sided {fillet}", [(gear, gear | {"coast_pressure_angle": 25}) for gear in plain], at_most=3
        )
    rings = [{"teeth": teeth, "mate_teeth": 25} for teeth in (50, 71, 120, 300)]
    report_cost("ring", [(gear, gear | {"mesh": "internal"}) for gear in rings])
    for column, method in enumerate(("hobbable", "free")):
        excesses, times = [], []
        for (drive, coast, share), best in BEST_KNOWN.items():
            inputs = {"pressure_angle": drive, "coast_pressure_angle": coast, "reverse_share": share}
            inputs |= {"torque": 225.526, "method": method}
            excesses.append(root_optimize(**inputs).tension / best[column] - 1)
            times.append(least_seconds(lambda inputs=inputs: root_optimize(**inputs), repeats=2))
        detail = f"{min(times):.2f} to {max(times):.2f} s"
        report(
            f"two-sided {method}, most above the best known",
            100 * max(excesses),
            at_most=2,
            unit=" %",
            detail=detail,
        )


if __name__ == "__main__":
    main()
