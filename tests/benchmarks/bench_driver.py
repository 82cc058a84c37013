"""The driver's ceiling: how many root-stress rows a second it can take in, and so how many cores it feeds.

Two cores cannot solve fast enough to find it. So the workers replay rows, in batches of the size that a
large cluster's workers send: one second of work each.
"""

from functools import partial

from gearstudy.tasks import root_stress
from tests.benchmarks.measure import report
from tests.benchmarks.replay import replaying
from tests.benchmarks.timed_study import timed_study

SCALARS = [name for name, output in root_stress.outputs.items() if output.kind != "array"]
# Seconds for one evaluation, and how many rows to send without arrays and with them.
TASKS = {0.00025: (2_000_000, 200_000), 0.002: (1_000_000, 100_000), 0.1: (30_000, 20_000), 1.0: (3000, 3000)}


if __name__ == "__main__":
    for seconds, counts in TASKS.items():
        for kept, count in zip(({"keep": SCALARS}, {}), counts, strict=True):
            vary = {"profile_shift": {"from": -0.2, "to": 0.5, "count": count}}
            study = {"task": "root-stress", "vary": vary, "run": kept}
            timing = timed_study(study, partial(replaying, round(1 / seconds)))
            rate = count / timing.cpu
            report(
                f"cores fed, {seconds:g} s task, {'scalars' if kept else 'with arrays'}",
                rate * seconds,
                unit="",
                at_least=500 if kept and seconds == 0.002 else None,
                detail=f"{rate:,.0f} rows for each second of the driver's CPU; "
                f"{count / timing.seconds:,.0f} a second on the clock, beside its two workers",
            )
