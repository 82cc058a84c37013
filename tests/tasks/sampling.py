"""Random designs for an `ArrayTask`, and the checks that every such task must pass."""

import numpy as np
import pytest

from gearstudy.tasks import InvalidDesign


def random_designs(task, count, seed, spans):
    """Every input across its range, ends included; `spans` bounds those that have none, on a log scale."""
    rng = np.random.default_rng(seed)
    designs = {}
    for name, declared in task.inputs.items():
        if declared.kind == "text":
            designs[name] = rng.choice(declared.choices, count)
        elif declared.kind != "table":
            share = rng.uniform(-0.05, 1.05, count).clip(0, 1)
            least, most = spans.get(name, (declared.ge, declared.le))
            values = least * (most / least) ** share if name in spans else least + (most - least) * share
            values = (
                values.clip(least, most).round() if declared.kind == "whole" else values.clip(least, most)
            )
            designs[name] = np.where(rng.random(count) < 0.5 * declared.optional, np.nan, values)
    for name, declared in task.inputs.items():
        if declared.replaces:
            designs[declared.replaces][~np.isnan(designs[name])] = np.nan
    return designs


def one_of(designs, row):
    """The design's inputs as plain numbers and text, without those that are unset."""
    cells = {name: column.item(row) for name, column in designs.items()}
    return {name: cell for name, cell in cells.items() if cell == cell}


def numbers(task, result):
    return np.array([getattr(result, name) for name in task.outputs], dtype=float)


def assert_finite_or_explained(task, result):
    valid = np.equal(result.message, None)
    assert np.isfinite(numbers(task, result)[:, valid]).all()
    assert np.isnan(numbers(task, result)[:, ~valid]).all()
    assert not [cause for cause in result.message[~valid] if "floating-point" in cause or " nan" in cause]
    return valid


def assert_independent_of_the_batch(task, designs, alone):
    """Bit for bit: as a whole, shuffled, in small batches, and the first `alone` designs one by one."""
    whole = task(**designs)
    expected = numbers(task, whole)
    order = np.random.default_rng(0).permutation(len(whole.message))
    for rows in (order, order[:300], order[:16], order[:2], order[:1]):
        batch = task(**{name: column[rows] for name, column in designs.items()})
        np.testing.assert_array_equal(numbers(task, batch), expected[:, rows])
        assert batch.message.tolist() == whole.message[rows].tolist()
    for row in range(alone):
        if whole.message[row] is None:
            np.testing.assert_array_equal(numbers(task, task(**one_of(designs, row))), expected[:, row])
        else:
            with pytest.raises(InvalidDesign) as refusal:
                task(**one_of(designs, row))
            assert str(refusal.value) == whole.message[row]


def assert_fixed_equals_repeated(task, fixed, varied):
    """An input given once, or once for each design, gives the same bits."""
    count = len(next(iter(varied.values())))
    repeated = {name: np.full(count, value) for name, value in fixed.items()}
    once = numbers(task, task(**fixed, **varied))
    assert np.isfinite(once).any()
    np.testing.assert_array_equal(once, numbers(task, task(**repeated, **varied)))


def assert_every_input_matters(task, designs):
    before = numbers(task, task(**designs))
    for name, column in designs.items():
        # Other designs' values, leaving unset what was unset.
        moved = np.roll(column, 1)
        if column.dtype == float:
            moved = np.where(np.isnan(column + moved), column, moved)
        change = abs(numbers(task, task(**designs | {name: moved})) - before)
        assert (change > 0).any(), name


def assert_drawn(task, designs):
    valid = np.flatnonzero(np.equal(task(**designs).message, None))
    assert len(valid) > 10
    for row in valid:
        for picture in task.views.pictures(task.design(one_of(designs, row))):
            for line in picture.lines:
                assert line.x.shape == line.y.shape == (len(line.x),) and len(line.x), line.name
                assert np.isfinite(line.x + line.y).all(), line.name
