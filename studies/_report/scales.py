"""A column as an axis: its range, its title and its bins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from gearstudy.studies._analysis.query import Query
from gearstudy.studies._formatting import show_value
from gearstudy.studies._quantities import DisplayUnit
from gearstudy.studies._report.parts import Json, numbers, plain, titled
from gearstudy.tasks._declare.fields import Floats

# Beyond this size, squares and differences overflow.
LARGEST = 1e150
_MARGIN = 0.05
_LONGEST_TICK = 20
_PLAIN = DisplayUnit("")


@dataclass(frozen=True, eq=False)
class Scale:
    """A column as an axis.

    Text and flags have `words`, and lie at 0, 1, 2, …. `steps` are all the values that numbers take.

    Its numbers are in the stored unit. `axis` and `shown` give them in the `unit` that the title names.
    """

    name: str
    title: str
    low: float
    high: float
    log: bool = False
    words: Sequence[Any] = ()
    steps: Floats | None = None
    is_integer: bool = False
    is_cut: bool = False
    unit: DisplayUnit = _PLAIN

    def shown(self, places: Any, digits: int = 17) -> list[float | None]:
        return numbers(np.asarray(places, dtype=float) / self.unit.size, digits)

    def place(self, values: Any) -> Floats:
        """Where values lie on this axis; NaN for those that it cannot show."""
        if self.words and not isinstance(self.words[0], bool):
            found = pc.index_in(pa.array(values, pa.string()), pa.array(self.words, pa.string()))
            return np.asarray(found.to_numpy(zero_copy_only=False), dtype=float)
        values = np.asarray(values, dtype=float)
        return np.where(
            values > (0 if self.log else -LARGEST), np.where(values < LARGEST, values, np.nan), np.nan
        )

    def even(self, places: Any) -> Floats:
        """Places in the measure in which this axis is evenly divided."""
        return np.asarray(np.log10(places) if self.log else places, dtype=float)

    def edges(self, most: int) -> Floats:
        """Of bins. Each holds equally many steps, or the counts would show stripes that are not there."""
        steps = np.arange(len(self.words)) if self.words else self.steps
        low, high = self.even([self.low, self.high])
        if steps is not None and len(steps) > 1:
            even = self.even(steps)
            each = 1 if self.words else -(-len(steps) // most)
            ends = (3 * even[0] - even[1]) / 2, (3 * even[-1] - even[-2]) / 2
            edges = np.array([ends[0], *((even[1:] + even[:-1]) / 2)[each - 1 :: each], ends[1]])
        elif self.is_integer and not self.log and max(-low, high) < 1e15:
            each = -(-int(high - low + 1) // most)
            edges = np.arange(np.floor(low), high + 1 + each, each)[: most + 2] - 0.5
        else:
            start, stop = self._ends(_MARGIN if self.is_cut else 1e-9)
            edges = np.linspace(start, stop, most + 1)
        return np.asarray(10**edges if self.log else edges)

    def bins(self, values: Any, edges: Floats) -> NDArray[np.intp]:
        """The bin of each value, or -1."""
        found = edges.searchsorted(self.place(values), side="right") - 1
        return np.where(found < len(edges) - 1, found, -1)

    def axis(self, margin: float = _MARGIN) -> Json:
        if self.unit.size != 1:
            low, high = self.unit.convert([self.low, self.high])
            return replace(self, low=low, high=high, is_integer=False, unit=_PLAIN).axis(margin)
        axis = titled(self.title, range=numbers(self._ends(margin)), type="log" if self.log else "linear")
        if self.words:
            labels = [plain(show_value(word), _LONGEST_TICK) for word in self.words]
            places = list(range(len(labels)))
            axis |= {"tickvals": places, "ticktext": labels, "range": [-0.5, len(labels) - 0.5]}
        elif self.is_integer and not self.log and self.high - self.low < 6:
            axis["dtick"] = 1
        return axis | ticks(self.low, self.high, self.log)

    def _ends(self, margin: float) -> tuple[float, float]:
        low, high = self.even([self.low, self.high])
        room = max(margin * (high - low), 1e-13 * abs(high)) if high > low else abs(high) / 10 or 1
        return low - room, high + room


def ticks(low: float, high: float, log: bool = False) -> Json:
    """Plain numbers where they are short. SI's small prefixes would read as part of the unit."""
    if not log:
        return {"exponentformat": "SI", "minexponent": 3} if 1e5 <= max(-low, high) < 1e12 else {}
    # plotly's own minor labels, a bare 2 and 5, read as values.
    settings: Json = {"minorloglabels": "complete"}
    if 8 <= high / low < 1e7:
        settings["dtick"] = 1 if high / low >= 100 else "D2"
    return settings | ({"exponentformat": "none"} if low >= 1e-4 and high < 1e6 else {})


def axis_title(query: Query, name: str, unit: DisplayUnit = _PLAIN) -> str:
    column = query.columns[name]
    plan = query.plan
    if column.kind in ("text", "flag"):
        return name
    if name == "point":
        return f"{'trial' if plan.search else 'point'} (number)"
    bare = query.over_cases[name].name if name in query.over_cases else column.bare_name
    declared = (
        {c.bare_name for c in (*plan.inputs, *(plan.outputs or ()))} if plan.task.kind == "builtin" else ()
    )
    return f"{name} ({unit.name or ('–' if bare in declared else 'no unit given')})"
