"""The quick test of an input's value agrees with the full one."""

import math

import pytest

from gearstudy.tasks._registry import TASKS, load


@pytest.mark.parametrize("name", TASKS)
def test_a_plain_value_parses_to_itself_and_has_no_fault(name):
    plain = 0
    for declared in load(name).inputs.values():
        ends = [end for end in (declared.ge, declared.gt, declared.le, declared.lt) if end is not None]
        near = [math.nextafter(end, side) for end in ends for side in (-math.inf, math.inf)]
        odd = [math.nan, math.inf, -math.inf, 1e308, 2**63, True, None, "unset", "", 0, 0.0, 3.0, 4]
        values = [declared.default, *declared.choices, *map(float, ends), *map(int, ends), *near, *odd]
        for value in filter(declared.is_plain, values):
            plain += 1
            parsed = declared.parse(value)
            assert (parsed, type(parsed), declared.fault(parsed)) == (value, type(value), None), declared.name
    assert plain > 10
