"""Kills drivers at random moments, and compares their studies with unbroken runs: `make soak`."""

import argparse
import os
import shutil
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from itertools import count
from multiprocessing import get_context
from pathlib import Path

import tests.conftest  # noqa: F401  (one thread, and loopback only)
from tests.s3 import s3_server
from tests.soak.processes import preload
from tests.soak.scenario import MOST_KILLS, soak_one


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000, help="how many must hit a live run")
    parser.add_argument("--seed", type=int, default=0, help="sets the studies, signals and delays")
    parser.add_argument("--jobs", type=int, default=2, help="studies at a time")
    options = parser.parse_args()
    root, began = Path(tempfile.mkdtemp(prefix="gearstudy-soak-")), time.monotonic()
    preload()
    with s3_server() as server:
        os.environ.update(server.environment)
        results = soak(root, options)
    seconds = time.monotonic() - began
    kills = [kill for result in results for kill in result.kills]
    faults = [result for result in results if result.fault]
    print(f"\n{len(kills):,} kills in {len(results)} studies, seed {options.seed}, {seconds:.0f} s")
    for aspect in ("plan", "features", "place", "workers", "command", "signals", "saved"):
        counts = Counter(getattr(kill, aspect) for kill in kills)
        print(f"  {aspect}: " + ", ".join(f"{name} {number}" for name, number in sorted(counts.items())))
    print(f"{len(faults)} studies went wrong" + (f"; their files are in {root}" if faults else ""))
    if not faults:
        shutil.rmtree(root)
    return 1 if faults else 0


def soak(root, options):
    results, running, numbers, left = [], {}, count(), options.kills
    with ProcessPoolExecutor(options.jobs, get_context("fork")) as pool:
        while left or running:
            while left and len(running) < options.jobs:
                share = min(left, MOST_KILLS)
                running[pool.submit(soak_one, root, options.seed, next(numbers), share)] = share
                left -= share
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                results.append(result := future.result())
                left += running.pop(future) - len(result.kills)
                total = sum(len(result.kills) for result in results)
                verdict = f"FAULT: {result.fault}" if result.fault else "same rows"
                print(f"{total:5} {result.name}: {len(result.kills)} kills, {verdict}", flush=True)
            if sum(bool(result.fault) for result in results) >= 20:
                left = 0
    return results


if __name__ == "__main__":
    sys.exit(main())
