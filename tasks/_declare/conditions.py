"""When an input applies, as data that can be tested and put into words.

one_of("fillet", "spline") & nonzero("weight_strength")
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Clause:
    """A test of one other input."""

    name: str
    test: Literal["one of", "set", "unset", "nonzero"]
    choices: tuple[Any, ...] = ()

    def holds(self, value: Any) -> bool:
        if self.test == "one of":
            return value in self.choices
        if self.test == "nonzero":
            return value is not None and bool(value != 0)
        return (value is not None) == (self.test == "set")

    def __str__(self) -> str:
        if self.test == "one of":
            *others, last = map(str, self.choices)
            return f"{self.name} = {', '.join(others)} or {last}" if others else f"{self.name} = {last}"
        words = {"set": "is given", "unset": "is unset", "nonzero": "is not 0"}
        return f"{self.name} {words[self.test]}"


@dataclass(frozen=True)
class Condition:
    """Holds when every clause of one of its `alternatives` does. Join conditions with & and |."""

    alternatives: tuple[tuple[Clause, ...], ...]

    def __and__(self, other: "Condition") -> "Condition":
        return Condition(tuple(a + b for a in self.alternatives for b in other.alternatives))

    def __or__(self, other: "Condition") -> "Condition":
        return Condition(self.alternatives + other.alternatives)

    def __str__(self) -> str:
        """The words that follow "applies only when"."""
        return ", or when ".join(" and ".join(map(str, clauses)) for clauses in self.alternatives)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(clause.name for clauses in self.alternatives for clause in clauses))

    def can_hold(self, possible: Mapping[str, Any]) -> bool:
        """`possible` lists the values that each input takes. One that it leaves out may take any."""
        return any(
            all(c.name not in possible or any(map(c.holds, possible[c.name])) for c in clauses)
            for clauses in self.alternatives
        )


def one_of(name: str, *choices: Any) -> Condition:
    return Condition(((Clause(name, "one of", choices),),))


def is_set(name: str) -> Condition:
    return Condition(((Clause(name, "set"),),))


def is_unset(name: str) -> Condition:
    return Condition(((Clause(name, "unset"),),))


def nonzero(name: str) -> Condition:
    return Condition(((Clause(name, "nonzero"),),))
