"""Which inputs matter: the share of a result's variance that only one input explains.

The result is fitted by a sum of curves, one for each input. An input's share is what the fit loses without
its curve. For independent inputs that is Sobol's first-order index. In a search, where all inputs drift
together, it gives no credit to an input that only follows the others.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.fields import Floats

_MOST_KNOTS = 12
_LEAST_KNOTS = 3
_ROWS_A_TERM = 5


@dataclass(frozen=True)
class Influence:
    """`explained` is the share that all the curves explain together."""

    shares: dict[str, float]
    explained: float


def influence(inputs: Mapping[str, Floats], unordered: Collection[str], result: Floats) -> Influence | None:
    """None if the rows are too few to tell. The `unordered` inputs hold codes, not sizes."""
    known = np.isfinite(result)
    result = result[known]
    if not inputs or not len(result) or result.min() == result.max():
        return None
    knots = min(max(len(result) // (2 * _ROWS_A_TERM * len(inputs)), _LEAST_KNOTS), _MOST_KNOTS)
    terms = [_terms(values[known], knots, name in unordered) for name, values in inputs.items()]
    owners = np.repeat(np.arange(len(terms)), [len(own) for own in terms])
    if not 0 < _ROWS_A_TERM * len(owners) <= len(result):
        return None
    basis = np.concatenate(terms)
    basis -= basis.mean(axis=1, keepdims=True)
    result = result - result.mean()
    result /= np.abs(result).max()
    gram, moments, total = basis @ basis.T, basis @ result, result @ result

    def unexplained(kept: Floats) -> float:
        # Per degree of freedom, so that the terms of an idle input gain nothing by chance.
        weights, _, rank, _ = np.linalg.lstsq(gram[np.ix_(kept, kept)], moments[kept], rcond=1e-10)
        return float((1 - weights @ moments[kept] / total) * (len(result) - 1) / (len(result) - 1 - rank))

    left = unexplained(owners >= 0)
    shares = {name: min(max(unexplained(owners != i) - left, 0.0), 1.0) for i, name in enumerate(inputs)}
    return Influence(shares, min(max(1 - left, 0.0), 1.0))


def _terms(values: Floats, most_knots: int, is_unordered: bool) -> Floats:
    """Hat functions, but for the first, which the mean stands for; and a step for "no value"."""
    known = np.isfinite(values)
    knots = np.unique(values[known])
    if len(knots) > most_knots and not is_unordered:
        knots = np.unique(np.quantile(values[known], np.linspace(0, 1, most_knots)))
    hats = [np.where(known, np.interp(values, knots, peak), 0.0) for peak in np.eye(len(knots))[1:]]
    return np.array([*hats, *[~known] * (not known.all())], dtype=float).reshape(-1, len(values))
