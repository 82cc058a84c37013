"""The best designs of an earlier study that lie inside a new search's ranges."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gearstudy.studies._analysis.front import Front
from gearstudy.studies._search.problem import Dimension
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import read_manifest
from gearstudy.studies._store.reader import Rows
from gearstudy.studies._store.schema import as_numpy
from gearstudy.studies._study.plan import Plan
from gearstudy.studies._study.problem import dimension_of
from gearstudy.tasks._declare.errors import InputError

# The most starts for one objective and for a front, and the most as a share of the trials.
_MOST_BEST = 8
_MOST_ON_FRONT = 100
_SHARE = 0.2

log = logging.getLogger("gearstudy")


def best_designs(folder: Folder, plan: Plan) -> list[dict[str, Any]]:
    """Best first; or with several objectives, evenly along the front."""
    earlier = _EarlierStudy(folder, plan)
    if designs := earlier.best(exact=True):
        return designs
    if designs := earlier.best(exact=False):
        log.warning(
            f"No feasible design in {folder} lies on this study's steps, so its best are moved to the "
            "nearest values under [vary]."
        )
        return designs
    raise InputError(earlier.why_none())


class _EarlierStudy:
    """A study folder, seen through the varied inputs that it shares with `plan`."""

    def __init__(self, folder: Folder, plan: Plan) -> None:
        old = read_manifest(folder).plan
        self._folder, self._rows = folder, Rows(folder, old)
        inputs = {column.name for column in old.inputs}
        self._dimensions = [dimension_of(axis) for axis in plan.vary if axis.name in inputs]
        if not self._dimensions:
            raise InputError(f"{folder} has none of the inputs under [vary]. Start from another study.")
        self._objectives = old.objectives or plan.objectives
        self._has_results = old.outputs is not None
        for name, _ in self._objectives:
            if self._has_results and name not in self._rows.schema.names:
                raise InputError(
                    f"{folder} has no objective, and no column {name} to rank its designs by. "
                    "List the starts instead."
                )
        most = _MOST_BEST if len(self._objectives) == 1 else _MOST_ON_FRONT
        self._count = min(max(int(_SHARE * plan.total), 1), most)
        self._feasible = 0
        self._outside = dict.fromkeys((dimension.name for dimension in self._dimensions), 0)

    def best(self, exact: bool) -> list[dict[str, Any]]:
        """If not `exact`, a design between two steps of a range is moved to the nearer."""
        if not self._has_results:
            return []
        if len(self._objectives) == 1:
            return self._lowest(exact)
        front = Front(len(self._objectives))
        for rows, costs in self._candidates(exact):
            front.add(rows["point"].to_numpy(), costs)
        places = np.linspace(0, len(front.points) - 1, min(self._count, len(front.points)))
        points = front.points[np.rint(places).astype(int)].tolist()
        chosen = self._rows.take(points, list(self._outside))
        designs = {row["point"]: self._design(row) for row in chosen.to_pylist()}
        return [dict(items) for items in dict.fromkeys(tuple(designs[point].items()) for point in points)]

    def why_none(self) -> str:
        if not self._feasible:
            return f"{self._folder} has no feasible design to start from. List the starts instead."
        name = max(self._outside, key=self._outside.__getitem__)
        return (
            f"none of the feasible designs in {self._folder} lies inside this study's ranges; {name} is "
            f"outside in {self._outside[name]:,} of {self._feasible:,}. Widen [vary], or list the starts."
        )

    def _lowest(self, exact: bool) -> list[dict[str, Any]]:
        # Cost and point, by design. Rows may differ only in inputs that the new study does not vary.
        ranks: dict[tuple[Any, ...], tuple[float, int]] = {}
        for rows, costs in self._candidates(exact):
            points = rows["point"].to_numpy()
            seen: set[tuple[Any, ...]] = set()
            for row in np.lexsort((points, costs[:, 0])):
                rank = (costs[row, 0], points[row])
                if len(seen) == self._count or (len(ranks) >= self._count and rank > max(ranks.values())):
                    break
                design = tuple(self._design(rows.slice(row, 1).to_pylist()[0]).items())
                seen.add(design)
                ranks[design] = min(rank, ranks.get(design, rank))
            ranks = dict(sorted(ranks.items(), key=lambda entry: entry[1])[: self._count])
        return [dict(design) for design in ranks]

    def _candidates(self, exact: bool) -> Iterator[tuple[pa.RecordBatch, NDArray[np.float64]]]:
        """The feasible rows inside the ranges, and their objectives as costs."""
        signs = [1 if direction == "minimize" else -1 for _, direction in self._objectives]
        names = [name for name, _ in self._objectives]
        self._feasible, self._outside = 0, dict.fromkeys(self._outside, 0)
        for batch in self._rows.batches(["point", "feasible", *self._outside, *names]):
            rows = batch.filter(batch["feasible"])
            costs = np.column_stack([as_numpy(rows[name]) for name in names]) * signs
            usable = ~np.isnan(costs).any(axis=1)
            self._feasible += rows.num_rows
            for dimension in self._dimensions:
                inside = _is_inside(dimension, rows[dimension.name], exact)
                self._outside[dimension.name] += int((~inside).sum())
                usable &= inside
            if usable.any():
                yield rows.filter(usable), costs[usable]

    def _design(self, row: dict[str, Any]) -> dict[str, Any]:
        """An input that was unset is left to the sampler, unless that is one of its choices."""
        design = {}
        for dimension in self._dimensions:
            value = row[dimension.name]
            if dimension.ordered and value is not None:
                design[dimension.name] = dimension.fit(np.array([value], dtype=float))[0].item()
            elif value in dimension.choices:
                design[dimension.name] = value
        return design


def _is_inside(dimension: Dimension, cells: pa.Array, exact: bool) -> NDArray[np.bool_]:
    if not dimension.ordered:
        return np.array([cell is None or cell in dimension.choices for cell in cells.to_pylist()], dtype=bool)
    unset = np.asarray(cells.is_null().to_numpy(zero_copy_only=False))
    if not (pa.types.is_floating(cells.type) or pa.types.is_integer(cells.type)):
        return unset
    _, inside, on_step = dimension.fit(as_numpy(cells))
    return np.asarray(unset | (inside & on_step if exact else inside))
