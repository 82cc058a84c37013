"""A root-stress sweep with its arrays on two actors, beside the first release. The machine should be idle.

Both are timed from the first batch sent to the last row on disk.
"""

from statistics import median

from tests.benchmarks.measure import report
from tests.benchmarks.released import RELEASE, printed_by, unpacked_release

POINTS, ROUNDS = 12_000, 3
STUDY = {"task": "root-stress", "vary": {"profile_shift": {"from": -0.2, "to": 0.5, "count": POINTS}}}
TIMED = f"from tests.benchmarks.timed_study import timed_study; print(timed_study({STUDY}).seconds)"

if __name__ == "__main__":
    with unpacked_release() as release:
        rounds = [(printed_by(TIMED, release), printed_by(TIMED)) for _ in range(ROUNDS)]
    before, now = map(median, zip(*rounds, strict=True))
    detail = f"{POINTS} designs in {now:.2f} s beside {before:.2f} s"
    report(f"speed over commit {RELEASE}", before / now, at_least=3, detail=detail)
