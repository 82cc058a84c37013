"""The compiled kernel's builds: the same bits from each, and when one is made."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from gearstudy.tasks import root_stress
from gearstudy.tasks._fem.kernel import build, library
from tests.tasks.fem.builds import runnable_builds, using_build
from tests.tasks.fem.exercise import outcome, outcomes, spoil_jobs, stress_designs

needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")


def test_the_builds_with_and_without_avx2_give_the_same_bits():
    if "avx2" not in runnable_builds():
        pytest.skip("needs a processor with AVX2")
    found = {}
    for variant in ("base", "avx2"):
        with using_build(variant):
            found[variant] = outcomes(240, 3)
    assert sum(isinstance(result, bytes) for result in found["base"]) > 50
    assert found["base"] == found["avx2"]


def test_a_design_gives_the_same_bits_whatever_ran_before_it_or_beside_it():
    designs = stress_designs(120, seed=3)
    expected = [outcome(root_stress, inputs) for inputs in designs]
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(lambda inputs: outcome(root_stress, inputs), designs[::-1])) == expected[::-1]
    for inputs, result in zip(designs, expected, strict=True):
        library._memory.numbers[: 1 << 18] = float("nan")
        assert outcome(root_stress, inputs) == result


def test_absurd_numbers_end_in_an_error_and_never_in_a_crash():
    assert spoil_jobs(60) > 20


@pytest.fixture
def small_kernel(tmp_path):
    """A copy of the build script, with the least source that it can compile."""
    shutil.copy(build.__file__, tmp_path)
    (tmp_path / "src").mkdir()
    (tmp_path / "src" / "one.c").write_text("int one(void) { return 1; }\n")
    return tmp_path


def first_use(folder):
    """In a new process: the name of the base library, and the file that it is."""
    code = "import build; p = build.current_libraries(build.HERE)['base']; print(p.name, p.stat().st_ino)"
    return subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True).split()


@needs_compiler
def test_workers_that_start_together_compile_once_and_again_when_the_source_changes(small_kernel):
    with ThreadPoolExecutor(4) as threads:
        first, *others = threads.map(first_use, [small_kernel] * 4)
    assert others == [first] * 3
    (small_kernel / "src" / "one.c").write_text("int one(void) { return 2; }\n")
    name, _ = first_use(small_kernel)
    assert name != first[0]
    assert [path.name for path in small_kernel.glob("kernel-base-*")] == [name]
    assert not list(small_kernel.glob(".building-*"))


def test_a_missing_library_that_cannot_be_built_names_the_remedy(tmp_path, monkeypatch):
    monkeypatch.setenv("GEARSTUDY_KERNEL_FOLDER", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(build.BuildFailed, match=r"Install gearstudy again.*needs a C compiler"):
        library.load("base")
