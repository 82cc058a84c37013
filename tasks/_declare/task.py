"""A task: a pure function with declared inputs, outputs, limits and views."""

import inspect
import logging
import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pkgutil import resolve_name
from typing import Any, Generic, SupportsIndex, TypeVar

import numpy as np

from gearstudy.tasks._declare.conditions import Condition
from gearstudy.tasks._declare.docstring import task_docstring
from gearstudy.tasks._declare.equality import compare_by_value
from gearstudy.tasks._declare.errors import InputError, InvalidDesign, unknown_name
from gearstudy.tasks._declare.fields import Input, Output, check_declared, declarations, table_columns
from gearstudy.tasks._declare.notes import Note
from gearstudy.tasks._declare.views import Views

In = TypeVar("In")
Out = TypeVar("Out")

_log = logging.getLogger("gearstudy")
_MOST_LISTED = 1000


class Task(Generic[In, Out]):
    """A pure function with declared inputs and outputs. Called with keywords, it checks them and computes.

    Parameters
    ----------
    name, summary
        The task's name, and one sentence on what it computes.
    compute
        Takes an instance of `inputs` and returns one of `outputs`, or raises InvalidDesign.
    inputs
        A dataclass whose fields are made by `number`, `integer` and `choice`.
    outputs
        A dataclass whose fields are made by `output`. Its `==` is replaced by one that compares arrays too.
    revision
        Rises whenever a built-in task's numbers change. A user's task is recognised by its code instead.
    limits
        What a feasible design must meet, written like a study's constraints: "diameter <= 500".
    headline
        The few outputs that a summary shows.
    views
        The functions that draw and export a design.

    Other Parameters
    ----------------
    These serve the built-in tasks, and may change.

    verdict
        A note that leads a single design's result.
    notes
        Functions that say in words what a reader must not miss about a design.
    key_inputs
        The inputs whose defaults are worth showing, as they decide the answer.
    sizes
        The inputs and outputs that one would order the part by.
    check_study
        Raises for a range that one input sets on another. Before a study runs, it gets each input's fixed
        value, list or two bounds, where known.
    applies
        When an input applies in this task, in place of what a shared declaration says.
    """

    vectorized = False
    # The inputs that `admit` has added.
    admitted: frozenset[str] = frozenset()

    def __init__(
        self,
        name: str,
        summary: str,
        compute: Callable[..., Out],
        inputs: type[In],
        outputs: type[Out],
        *,
        revision: int | str = 1,
        limits: Sequence[str] = (),
        headline: Sequence[str] = (),
        verdict: Note | None = None,
        notes: Sequence[Note] = (),
        key_inputs: Sequence[str] = (),
        sizes: Sequence[str] = (),
        views: Views[In] | None = None,
        check_study: Callable[[Mapping[str, Sequence[Any]]], None] | None = None,
        applies: Mapping[str, Condition | None] | None = None,
    ) -> None:
        check_declared(inputs, Input)
        check_declared(outputs, Output)
        if not isinstance(views, Views | None):
            raise InputError(f"The views of {name} must be a Views, such as views=Views(pictures).")
        self.name = name
        self.summary = summary
        self.revision = revision
        self.limits = _as_tuple(limits)
        self.headline = _as_tuple(headline)
        self.check_study = check_study
        self.verdict = verdict
        self.notes = tuple(notes)
        self.key_inputs = tuple(key_inputs)
        self.sizes = tuple(sizes)
        self.views: Views[In] = views or Views()
        self.inputs: dict[str, Input] = declarations(inputs)
        for input_name, condition in (applies or {}).items():
            self.inputs[input_name] = replace(self.inputs[input_name], applies=condition)
        self._warned: set[str] = set()
        self.outputs: dict[str, Output] = declarations(outputs)
        self.output_units = {output.name: output.unit for output in self.outputs.values()}
        for shown in self.headline:
            if shown not in self.outputs:
                raise unknown_name("output", shown, self.outputs, f"the headline of {name}")
        self._compute = compute
        self._input_type = inputs
        self._output_type = outputs
        compare_by_value(outputs)
        self.__name__ = name.replace("-", "_")
        self.__doc__ = task_docstring(
            summary, self.inputs.values(), self.outputs.values(), self.limits, self.vectorized
        )
        keyword = inspect.Parameter.KEYWORD_ONLY
        self.__signature__ = inspect.Signature(
            [inspect.Parameter(n, keyword, default=i.default) for n, i in self.inputs.items()]
        )

    def __call__(self, **given: Any) -> Out:
        self.warn_inapplicable(given)
        return self._compute(self.design(given))

    def compute_batch(
        self, fixed: Mapping[str, Any], varied: Mapping[str, Any], count: int
    ) -> tuple[Any, dict[int, str]]:
        """How a study calls any task. It gets the outputs by name, and why any design is invalid, by row.

        A `vectorized` task gets an array of `count` values for each `varied` input. Any other gets one
        design. Nothing is warned of, as a study does that before it starts.
        """
        result = self._compute(self.design(self._without_defaults(fixed) | dict(varied)))
        return {name: getattr(result, name) for name in self.outputs}, {}

    def admit(self, names: Iterable[str]) -> None:
        """Makes inputs of these names, if the task takes any keyword."""

    def __repr__(self) -> str:
        return f"<gearstudy task {self.name}>"

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """A built-in task pickles by its public name, as a function does."""
        if self.is_builtin:
            return resolve_name, (f"gearstudy.tasks:{self.__name__}",)
        return super().__reduce_ex__(protocol)

    @property
    def is_builtin(self) -> bool:
        return getattr(sys.modules["gearstudy.tasks"], self.__name__, None) is self

    def design(self, given: Mapping[str, Any]) -> In:
        """The checked inputs of one design, as its `views` take them."""
        return self._input_type(**self._with_tables(self.check(given)))

    def input(self, name: str, place: str = "") -> Input:
        if name not in self.inputs:
            raise unknown_name("input", name, self.inputs, place or self.name)
        return self.inputs[name]

    def check(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """`given`, parsed and in range, with None for each input that another replaces."""
        parsed = {
            name: declared.parse(value)
            for name, value in given.items()
            if not (declared := self.input(name)).is_plain(value)
        }
        values = {**given, **parsed}
        present = [name for name, value in values.items() if value is not None]
        replaced = self.replaced(present)
        for name, value in parsed.items():
            if name not in replaced and (fault := self.inputs[name].fault(value)):
                raise InvalidDesign(fault)
        self.check_needs(present)
        return values | dict.fromkeys(replaced)

    def replaced(self, given: Collection[str]) -> list[str]:
        """The inputs that the `given` ones replace. Giving both of a pair is an error."""
        replacing = [name for name in given if self.inputs[name].replaces]
        pairs = [(name, other) for name in replacing for other in self.replaced_by(name)]
        for name, other in pairs:
            if other in given:
                raise InvalidDesign(both_given(name, other))
        return [other for _, other in pairs]

    def replaced_by(self, name: str) -> list[str]:
        """`power` replaces `torque`, and with it the `load` that `torque` replaces."""
        other = self.inputs[name].replaces
        return [other, *self.replaced_by(other)] if other else []

    def alternatives(self, name: str) -> list[str]:
        """The inputs that cannot be given together with this one."""
        return [*self.replaced_by(name), *(other for other in self.inputs if name in self.replaced_by(other))]

    def check_needs(self, given: Collection[str]) -> None:
        for name in given:
            if (other := self.inputs[name].needs) and other not in given:
                raise InvalidDesign(f"{name} needs {other}, which is not given. Give {other} too.")

    def inapplicable(self, values: Mapping[str, Any]) -> dict[str, Condition]:
        """The inputs that change nothing in the design `values`, each with when it would apply."""
        design = {name: declared.default for name, declared in self.inputs.items()} | dict(values)
        return self.never_applicable({name: [value] for name, value in design.items()})

    def warn_inapplicable(self, given: Mapping[str, Any], *, strict: bool = False) -> None:
        """Warns once of each given input that does not apply, so that a loop does not repeat itself.

        Unless `strict`, an input at its default is passed over: a stored row gives them all.
        """
        for name, value in given.items():
            declared = self.inputs.get(name)
            if not declared or not declared.applies or value is None or (name in self._warned and not strict):
                continue
            if self._plainly_holds(declared.applies, given):
                continue
            if not strict and _is_single(value) and declared.parse(value) == declared.default:
                continue
            others = (self.inputs[other] for other in declared.applies.names)
            listed = {other.name: _values(other, given.get(other.name, other.default)) for other in others}
            possible = {other: values for other, values in listed.items() if values}
            if not declared.applies.can_hold(possible):
                self._warned.add(name)
                _log.warning(f"{name} is not used: it applies only when {declared.applies}.")

    def _plainly_holds(self, condition: Condition, given: Mapping[str, Any]) -> bool:
        """A quick test for the usual call. Values that need parsing are left to the full one."""
        for clause in condition.alternatives[0]:
            other = self.inputs[clause.name]
            value = given.get(clause.name, other.default)
            if not (other.is_plain(value) and clause.holds(value)):
                return False
        return True

    def never_applicable(self, possible: Mapping[str, Sequence[Any]]) -> dict[str, Condition]:
        """The same for many designs. `possible` lists each input's values; one left out may take any."""
        conditions = {name: i.applies for name, i in self.inputs.items() if i.applies}
        return {name: condition for name, condition in conditions.items() if not condition.can_hold(possible)}

    def _without_defaults(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Checking a default again on every call would only cost time."""
        return {name: value for name, value in values.items() if value != self.inputs[name].default}

    def _with_tables(self, values: dict[str, Any]) -> dict[str, Any]:
        for name, value in values.items():
            if self.inputs[name].kind == "table" and value is not None:
                values[name] = table_columns(self.inputs[name], value)
        return values


def _as_tuple(texts: Sequence[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)


def _is_single(value: Any) -> bool:
    return isinstance(value, str | int | float) or getattr(value, "ndim", None) == 0


def _values(declared: Input, given: Any) -> list[Any]:
    """The values in an argument. None are listed for an array that is too long to look through."""
    if given is None or declared.kind == "table" or _is_single(given):
        return [declared.parse(given)]
    cells = np.asarray(given)
    if cells.size > _MOST_LISTED:
        return []
    return [None if cell != cell else declared.parse(cell) for cell in cells.ravel().tolist()]


def both_given(name: str, other: str) -> str:
    return f"{name} replaces {other}, and both are given. Leave one of them out."
