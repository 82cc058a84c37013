"""Code that swallows Ctrl-C goes on with half a result, which must not become a row."""

import shutil
import signal
import subprocess
import sys

import pytest

from gearstudy.studies import resume
from gearstudy.studies._run.signals import raise_on_signal
from tests.support import rows, write

# Ctrl-C arrives just as SciPy loads the Sobol sequence's table. The same process then goes on.
SOBOL = """
    import os, signal, sys, time
    import numpy as np
    from gearstudy.studies import resume

    def interrupt_once(path, *rest, load=np.load, **options):
        if "sobol" in str(path):
            np.load = load
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.2)
        return load(path, *rest, **options)

    np.load = interrupt_once
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        resume(sys.argv[1], retry_failed=True, workers=0, report=False)
    except KeyboardInterrupt:
        resume(sys.argv[1], workers=0, report=False)
    else:
        sys.exit("never interrupted")
"""


def test_ctrl_c_at_the_start_of_a_sobol_sweep_changes_no_point(tmp_path, run_here):
    study = write(
        tmp_path,
        # The first point is the same with any table, so the interrupted batch must be a later one.
        model_py="def f(x, z):\n    assert not 0.5 < x < 0.75\n    return {'y': x + z}",
        study_toml="""
            task = "model.py:f"
            vary = { x = { from = 0, to = 1 }, z = { from = 0, to = 1 } }
            sweep = { method = "sobol", points = 16 }
        """,
    )
    run_here(study, tmp_path / "unbroken")
    assert rows(tmp_path / "unbroken")[0]["status"] == "ok"
    out = shutil.copytree(tmp_path / "unbroken", tmp_path / "out")
    subprocess.run([sys.executable, write(tmp_path, script_py=SOBOL), out], check=True)
    assert rows(tmp_path / "out") == rows(tmp_path / "unbroken")


def test_the_result_of_a_task_that_swallows_a_signal_is_not_saved(tmp_path, run_here):
    study = write(
        tmp_path,
        model_py=f"""
            import os, signal

            def f(x):
                try:
                    if x == 3 and not os.path.exists({str(tmp_path / "sent")!r}):
                        os.mkdir({str(tmp_path / "sent")!r})
                        signal.raise_signal(signal.SIGTERM)
                    return {{"y": 2.0 * x}}
                except BaseException:
                    return {{"y": -1.0}}
        """,
        study_toml='task = "model.py:f"\nvary.x = [1, 2, 3, 4]',
    )
    with pytest.raises(KeyboardInterrupt):
        run_here(study, tmp_path / "out")
    resume(tmp_path / "out", workers=0, report=False, progress=False)
    assert [row["y"] for row in rows(tmp_path / "out")] == [2, 4, 6, 8]


def test_an_interrupt_that_a_library_wraps_in_its_own_error_is_still_an_interrupt():
    with pytest.raises(KeyboardInterrupt), raise_on_signal():
        try:
            signal.raise_signal(signal.SIGTERM)
        except KeyboardInterrupt as interrupt:
            raise TypeError("cannot build the schema") from interrupt
    with pytest.raises(TypeError), raise_on_signal():
        raise TypeError("no signal came")
