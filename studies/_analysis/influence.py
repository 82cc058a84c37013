"""Which inputs matter: how much of a result's variance each one explains.

The result is fitted by a sum of curves, one for each input. An input's share is what its curve adds to the
fit, averaged over the orders in which the curves can be added: its Shapley value, after Lindeman, Merenda and
Gold. For independent inputs the order makes no difference, and the share is Sobol's first-order index.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from gearstudy.tasks._declare.fields import Floats

_MOST_KNOTS, _LEAST_KNOTS, _ROWS_A_TERM, _MOST_ORDERS = 12, 3, 5, 120
# Lets a curve that repeats others be added, and add nothing.
_RIDGE = 1e-9


@dataclass(frozen=True)
class Influence:
    """`alone` is the part of a share that no other input could explain, as inputs may drift together."""

    shares: dict[str, float]
    alone: dict[str, float]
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
    table = np.vstack([*terms, result / np.abs(result).max()])
    table -= table.mean(axis=1, keepdims=True)
    table /= np.maximum(np.linalg.norm(table, axis=1, keepdims=True), 1e-300)
    gram = table @ table.T + _RIDGE * np.eye(len(table))

    def gains(ranks: Floats) -> Floats:
        """Of each input, added in the order of `ranks`. The factor's last row holds what each term adds."""
        order = np.argsort(ranks[owners], kind="stable")
        kept = np.append(order, len(owners))
        added = np.square(np.linalg.cholesky(gram[np.ix_(kept, kept)])[-1, :-1])
        # What is left counts per degree of freedom, so that an idle input gains nothing by chance.
        left = (1 - np.cumsum(added)) * (len(result) - 1) / (len(result) - 2 - np.arange(len(added)))
        return np.asarray(np.bincount(owners[order], -np.diff(left, prepend=1), len(terms)), dtype=float)

    shares = np.mean([gains(ranks) for ranks in _orders(len(terms))], axis=0)
    explained = float(np.clip(shares.sum(), 0, 1))
    shares = shares.clip(0, 1)
    alone = np.clip([gains(last)[index] for index, last in enumerate(np.eye(len(terms)))], 0, shares)
    return Influence(
        dict(zip(inputs, shares.tolist(), strict=True)),
        dict(zip(inputs, alone.tolist(), strict=True)),
        explained,
    )


def _orders(count: int) -> Floats:
    if math.factorial(count) <= _MOST_ORDERS:
        return np.array(list(permutations(range(count))), dtype=float)
    drawn = np.random.default_rng(0).random((_MOST_ORDERS // 2, count))
    return np.vstack([drawn, -drawn])


def _terms(values: Floats, most_knots: int, is_unordered: bool) -> Floats:
    """Hat functions, but for the first, which the mean stands for; and a step for "no value"."""
    known = np.isfinite(values)
    knots = np.unique(values[known])
    if len(knots) > most_knots and not is_unordered:
        knots = np.unique(np.quantile(values[known], np.linspace(0, 1, most_knots)))
    hats = [np.where(known, np.interp(values, knots, peak), 0.0) for peak in np.eye(len(knots))[1:]]
    if not known.all():
        hats.append(np.where(known, 0.0, 1.0))
    return np.array(hats, dtype=float).reshape(-1, len(values))
