"""Adds the compiled kernel to the build. All else is in pyproject.toml."""

import runpy
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext

KERNEL = Path("tasks/_fem/kernel")
kernel = runpy.run_path(str(KERNEL / "build.py"))


class WithKernel(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildKernel(build_ext):
    def run(self) -> None:
        in_place = self.editable_mode or self.inplace
        kernel["build"](KERNEL if in_place else Path(self.build_lib, "gearstudy", KERNEL))


class AnyPythonWheel(bdist_wheel):
    """ctypes loads the kernel, so one wheel serves every Python on its platform."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    distclass=WithKernel,
    cmdclass={"build_ext": BuildKernel, "bdist_wheel": AnyPythonWheel},
    # pip fetches this for the build alone, and only where the machine has no compiler.
    setup_requires=[] if kernel["system_compiler"]() else [kernel["FALLBACK_COMPILER"]],
)
