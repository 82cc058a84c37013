"""A sweep's point as a function of its index alone, so that nothing ever holds all the points."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearstudy.studies._study.axes import range_values
from gearstudy.studies._study.plan import Axis, Sweep
from gearstudy.studies._uninterrupted import uninterrupted
from gearstudy.tasks._declare.fields import Floats

Words = NDArray[np.uint64]
_TABULATED = 100_000


class SweepPoints:
    """`listed` holds the values of each axis that is a list, as an array of its column's type."""

    def __init__(
        self, sweep: Sweep, axes: tuple[Axis, ...], listed: dict[str, NDArray[Any]], seed: int
    ) -> None:
        self._sweep, self._axes, self._seed = sweep, axes, seed
        short = (axis for axis in axes if axis.count and axis.count <= _TABULATED)
        self._values = listed | {axis.name: range_values(axis, np.arange(axis.count or 0)) for axis in short}
        self._sobol: Any = None

    def columns(self, points: NDArray[np.int64]) -> dict[str, NDArray[Any]]:
        """Every row of a table gets the same points, so that the rows compare fairly."""
        index = points % self._sweep.points if self._sweep.table_rows > 1 else points
        if self._sweep.method == "grid":
            columns = {}
            for axis in reversed(self._axes):
                index, place = np.divmod(index, axis.size or 1)
                columns[axis.name] = self._at(axis, place)
            return columns
        shares = self._shares(index)
        return {axis.name: self._drawn(axis, share) for axis, share in zip(self._axes, shares, strict=True)}

    def _at(self, axis: Axis, place: NDArray[np.int64]) -> NDArray[Any]:
        return self._values[axis.name][place] if axis.name in self._values else range_values(axis, place)

    def _drawn(self, axis: Axis, share: Floats) -> NDArray[Any]:
        """The axis's value at each share of its distribution, which lies strictly between 0 and 1."""
        if axis.size:
            return self._at(axis, np.minimum((share * axis.size).astype(np.int64), axis.size - 1))
        if axis.mean is not None and axis.sd is not None:
            from scipy.special import ndtri

            values = axis.mean + axis.sd * ndtri(share)
            return np.asarray(np.rint(values) if axis.whole else values)
        if not axis.log:
            return np.minimum(axis.low + share * (axis.high - axis.low), axis.high)
        low, high = (axis.low - 0.5, axis.high + 0.5) if axis.whole else (axis.low, axis.high)
        values = low * (high / low) ** share
        return np.asarray(np.clip(np.rint(values) if axis.whole else values, axis.low, axis.high))

    def _shares(self, index: NDArray[np.int64]) -> list[Floats]:
        if self._sweep.method == "sobol":
            return list(self._sobol_shares(index).T)
        words, shares = index.astype(np.uint64), []
        for number in range(len(self._axes)):
            keys = np.random.SeedSequence([self._seed, number]).generate_state(7, np.uint64).astype(np.uint64)
            share = ((split_mix(words, keys[0]) >> np.uint64(12)) + 0.5) * 2.0**-52
            if self._sweep.method == "lhs":
                stratum = _shuffled(words, self._sweep.points, keys[1:])
                share = np.minimum((stratum + share) / self._sweep.points, 1 - 2.0**-53)
            shares.append(share)
        return shares

    def _new_sobol(self) -> Any:
        from scipy.stats import qmc

        return qmc.Sobol(len(self._axes), bits=30, rng=np.random.default_rng(self._seed))

    def _sobol_shares(self, index: NDArray[np.int64]) -> Floats:
        if self._sobol is None:
            # SciPy swallows an interrupt while it loads its direction numbers, and keeps wrong ones.
            self._sobol = uninterrupted(self._new_sobol)
        first, last = int(index.min()), int(index.max())
        # The points are far apart, or pass from the end of one table row to the next row.
        if last - first > 4 * len(index) + 1000:
            return np.concatenate([self._sobol_shares(half) for half in np.array_split(index, 2)])
        if first < self._sobol.num_generated:
            self._sobol.reset()
        if first > self._sobol.num_generated:
            self._sobol.fast_forward(first - self._sobol.num_generated)
        with warnings.catch_warnings(action="ignore"):  # About counts that are no power of 2.
            return np.asarray(self._sobol.random(last - first + 1)[index - first] + 2.0**-31)


def split_mix(words: Words, key: np.uint64) -> Words:
    """Steele, Lea and Flood's SplitMix64: the random word at each place of the stream that `key` starts."""
    words = key + (words + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    words = (words ^ (words >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return words ^ (words >> np.uint64(31))


def _shuffled(words: Words, count: int, keys: Words) -> Words:
    """Where a random permutation of 0 .. count - 1 sends each word.

    A Feistel network permutes the next power of 4; a result beyond `count` is sent through again.
    """
    half = np.uint64(max(((count - 1).bit_length() + 1) // 2, 2))
    mask = (np.uint64(1) << half) - np.uint64(1)
    words, outside = words.copy(), np.arange(len(words))
    while len(outside):
        left, right = words[outside] >> half, words[outside] & mask
        for key in keys:
            left, right = right, left ^ (split_mix(right, key) & mask)
        words[outside] = (left << half) | right
        outside = outside[words[outside] >= count]
    return words
