"""A sweep with cases, beside the same evaluations as rows of their own. The machine should be idle."""

from gearstudy.tasks import vectorized
from tests.benchmarks.measure import report
from tests.benchmarks.timed_study import timed_study

FORCES = [10.0, 20.0, 40.0, 80.0]


@vectorized
def bar(width, depth, force):
    return {"stress": force / (width * depth), "sag": force / (width * depth**3)}


def sweep(designs, *, as_cases):
    vary = {
        "width": {"from": 1, "to": 2, "count": designs // 1000},
        "depth": {"from": 1, "to": 2, "count": 1000},
    }
    study = {"task": bar, "vary": vary, "goal": {"minimize": "sag", "constraints": "stress <= 50"}}
    if as_cases:
        return timed_study(study | {"cases": {f"f{force:g}": {"force": force} for force in FORCES}})
    return timed_study(study | {"vary": vary | {"force": FORCES}})


if __name__ == "__main__":
    one, crossed = sweep(10**6, as_cases=True), sweep(10**6, as_cases=False)
    detail = f"{one.seconds:.2f} s against {crossed.seconds:.2f} s"
    what = "1,000,000 designs in 4 cases, time over 4,000,000 rows"
    report(what, one.seconds / crossed.seconds, at_most=1.2, detail=detail)
    five = sweep(5 * 10**6, as_cases=True)
    detail = f"{five.peak_mb:.0f} MB against {one.peak_mb:.0f} MB"
    report(
        "five times the designs, driver's peak memory", five.peak_mb / one.peak_mb, at_most=1.3, detail=detail
    )
