"""How the names in a study with cases become columns."""

from dataclasses import dataclass


def case_column(name: str, case: str) -> str:
    return f"{name}_{case}"


@dataclass(frozen=True)
class CaseNames:
    """The study's `cases`, and the bare names that have a value in each: `tension` for `tension_stall`."""

    cases: tuple[str, ...] = ()
    bare: frozenset[str] = frozenset()

    def column(self, name: str, case: str | None) -> str:
        return case_column(name, case) if case and name in self.bare else name

    def columns(self, name: str) -> list[str]:
        return [case_column(name, case) for case in self.cases] if name in self.bare else [name]

    def adding(self, name: str) -> "CaseNames":
        return CaseNames(self.cases, self.bare | {name})
