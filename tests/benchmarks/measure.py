"""Timing and reporting, shared by the benchmarks."""

import time


def least_seconds(work, repeats=5, clock=time.process_time):
    """The least of several timings, which other load on the machine disturbs least."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def report(what, figure, *, at_least=None, at_most=None, unit="×", detail=""):
    """One line: the figure as measured, and whether it meets its target."""
    verdict = ""
    if at_least is not None:
        verdict = f" (target ≥ {at_least:g}{unit}: {'met' if figure >= at_least else 'MISSED'})"
    if at_most is not None:
        verdict = f" (target ≤ {at_most:g}{unit}: {'met' if figure <= at_most else 'MISSED'})"
    print(f"{what}: {figure:.4g}{unit}{verdict}{f'  [{detail}]' if detail else ''}", flush=True)
