"""Chooses one of the kernel's builds, in place of the fastest."""

from unittest.mock import patch

from gearstudy.tasks._fem.kernel import library


def runnable_builds():
    return ["avx2", "base"] if library.load("base").has_avx2() else ["base"]


def using_build(variant):
    loaded = library.load(variant)
    return patch.object(library, "fastest", lambda: loaded)
