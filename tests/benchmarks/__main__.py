"""Runs every `bench_*.py` here, or those named, each in a process of its own on one BLAS thread."""

import os
import subprocess
import sys
from pathlib import Path

known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
names = sys.argv[1:] or known
if unknown := set(names) - set(known):
    sys.exit(f"Unknown benchmark {', '.join(unknown)}. Choose from: {', '.join(known)}.")
one_thread = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
broken = []
for name in names:
    print(f"\n== {name} ==", flush=True)
    command = [sys.executable, "-m", f"tests.benchmarks.bench_{name}"]
    if subprocess.run(command, env=os.environ | one_thread, check=False).returncode:
        broken.append(name)
sys.exit(f"These benchmarks did not run to their end: {', '.join(broken)}" if broken else 0)
