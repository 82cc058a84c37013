"""Runs each of the kernel's jobs on seeded designs, from the whole range of the inputs and beyond it.

`.ci/check-kernel` runs this file under the sanitisers. The tests compare the builds on fewer designs.
"""

import ctypes
import logging
import math
from contextlib import suppress
from random import Random
from unittest.mock import patch

import numpy as np

from gearstudy.tasks import InvalidDesign, loaded_contact, root_optimize, root_stress
from gearstudy.tasks._fem.kernel import library
from gearstudy.tasks._fem.strips import condense_pitch, solve_tooth
from gearstudy.tasks._loaded_contact.members import cached_stage
from tests.tasks.fem.builds import runnable_builds, using_build
from tests.tasks.fem.test_strips import LOADS, TEETH, in_kernel
from tests.tasks.loaded_contact.cases import wide_inputs
from tests.tasks.spur_root.gears import FILLETS, any_inputs

ABSURD = (math.nan, math.inf, -math.inf, 0.0, -1.0, 1e-300, 1e300, 1e6)


def outcome(task, inputs):
    """The bytes of all the outputs, or why the design is invalid."""
    try:
        return as_bytes(task(**inputs))
    except InvalidDesign as error:
        return str(error)


def as_bytes(record):
    values = record if isinstance(record, tuple) else vars(record).values()
    return b"".join(np.asarray(v).tobytes() for v in values if isinstance(v, float | np.ndarray))


def stress_designs(count, seed):
    random = np.random.default_rng(seed)
    return [
        any_inputs(random, FILLETS[number % 4]) | {"center_distance_tolerance": 0.05 * (number % 3)}
        for number in range(count)
    ]


def outcomes(designs, searches, seed=0):
    """Of that many designs of `root-stress` and of `root-optimize`, and of contacts and tabled outlines."""
    stress = stress_designs(designs, seed)
    found = [outcome(root_stress, inputs) for inputs in stress]
    valid = [inputs for inputs, result in zip(stress, found, strict=True) if isinstance(result, bytes)]
    for number, inputs in enumerate(valid[:searches]):
        shared = {name: inputs[name] for name in inputs if name in root_optimize.inputs}
        method = ("hobbable", "free", "reweight")[number % 3]
        found.append(outcome(root_optimize, shared | {"method": method}))
    cached_stage.cache_clear()
    draws = Random(seed)
    found += [outcome(loaded_contact, wide_inputs(draws)) for _ in range(designs // 6)]
    jobs = solve_tooth, condense_pitch
    return found + [as_bytes(in_kernel(job, name, LOADS)) for name in TEETH for job in jobs]


def numbers_in(struct):
    """Each real field, as (its struct, its name), through nested structs and pointers to them."""
    for name, kind in struct._fields_:
        value = getattr(struct, name)
        if kind is ctypes.c_double:
            yield struct, name
        elif isinstance(value, ctypes.Structure):
            yield from numbers_in(value)
        elif isinstance(value, ctypes._Pointer) and value and isinstance(value[0], ctypes.Structure):
            yield from numbers_in(value[0])


def spoil_jobs(designs, seed=0):
    """Repeats real jobs with one absurd number each, as Python's checks would never pass. Counts refusals."""
    with patch.object(library, "run", wraps=library.run) as recorder:
        outcomes(designs, 0, seed)
    random, refused = np.random.default_rng(seed), 0
    for call in recorder.call_args_list:
        fields = list(numbers_in(call.args[1]))
        for _ in range(12):
            struct, name = fields[random.integers(len(fields))]
            sound = getattr(struct, name)
            setattr(struct, name, random.choice(ABSURD))
            refused += 1
            with suppress(InvalidDesign, ValueError):
                library.run(*call.args)
                refused -= 1
            setattr(struct, name, sound)
    return refused


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for seed, variant in enumerate(runnable_builds()):
        with using_build(variant):
            valid = sum(isinstance(result, bytes) for result in outcomes(1000, 3, seed))
            refused = spoil_jobs(100, seed)
        assert valid > 200 and refused > 50
        print(f"{variant}: {valid} designs were solved, and {refused} spoilt jobs refused.")
