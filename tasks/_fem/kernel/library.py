"""Loads the kernel, and runs its jobs."""

import ctypes
import math
import os
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.kernel.build import HERE, BuildFailed, current_libraries

Output = TypeVar("Output", bound=ctypes.Structure)

# Only the pages that a job touches take memory: about 0.3 MB for an everyday gear.
_MEMORY_BYTES = 64 << 20

# By `Status` in base.h. Where Python's own geometry can name the cause more closely, callers ask it.
_FAILURES = {
    1: "The fillet does not fit the tooth space. Choose another fillet, or change the dedendum or the shift.",
    2: "The contact ratio is below 1. Add teeth, raise addendum or change the profile shifts.",
    3: "The mesh folds over itself: the fillet is too sharp, or overhangs too far, for this tooth. "
    "Choose a larger or plainer fillet, or raise model_depth.",
    4: "The fillet is too sharp or too wavy to be meshed. Choose a larger or plainer fillet.",
}


def load(variant: str) -> ctypes.CDLL:
    """The build "base" or "avx2", from the folder in GEARSTUDY_KERNEL_FOLDER or else the package's."""
    folder = Path(os.environ.get("GEARSTUDY_KERNEL_FOLDER") or HERE)
    try:
        library = ctypes.CDLL(str(current_libraries(folder)[variant]))
    except (BuildFailed, OSError) as error:
        raise BuildFailed(
            f"The compiled kernel in {folder} is missing, older than its source or from another kind of "
            f"machine, and could not be replaced. Install gearstudy again with pip. {error}"
        ) from None
    pointer = ctypes.c_void_p
    library.run.argtypes = [pointer, ctypes.c_size_t, pointer, pointer, pointer]
    return library


@cache
def fastest() -> ctypes.CDLL:
    """The build with AVX2, unless the processor lacks that or GEARSTUDY_AVX2 is 0."""
    base = load("base")
    return load("avx2") if base.has_avx2() and os.environ.get("GEARSTUDY_AVX2") != "0" else base


# A checkout whose source has changed compiles here, and so never under a design's time limit. If that fails,
# the first job says why.
with suppress(BuildFailed):
    fastest()


class _Memory(threading.local):
    """Each thread has its own, since a job runs without Python's lock."""

    def __init__(self) -> None:
        self.numbers = np.empty(_MEMORY_BYTES // 8)
        self.address = self.numbers.ctypes.data


_memory = _Memory()


def run(job: str, given: ctypes.Structure, output_type: type[Output]) -> Output:
    """The arrays that the output points to last until this thread's next job."""
    library, output = fastest(), output_type()
    status = library.run(
        _memory.address,
        _MEMORY_BYTES,
        getattr(library, job),
        ctypes.addressof(given),
        ctypes.addressof(output),
    )
    if status in _FAILURES:
        raise InvalidDesign(_FAILURES[status])
    if status:
        raise ValueError(
            f"The kernel's {job} was given a count out of range, or a load that is off the flank."
        )
    return output


def copied(address: int, *shape: int) -> Floats:
    """A copy of an array that the last job gave back."""
    first = (address - _memory.address) // 8
    return _memory.numbers[first : first + math.prod(shape)].reshape(shape).copy()
