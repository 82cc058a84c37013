"""What a study made of a table's column, where its header alone does not say."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Reading:
    """The column `header` became the input or label `name`. A manifest stores these fields.

    `unit` is that of an input's cells, and `is_number` marks a label that the study computes with.
    """

    header: str
    name: str
    unit: str = ""
    is_number: bool = False

    @property
    def is_plain(self) -> bool:
        """Whether the header is the name, with at most a unit in brackets."""
        return "_".join(self.header.partition("(")[0].lower().split()) == self.name

    def describe(self, default_unit: str) -> str:
        unit = self.unit or default_unit
        return f"{self.header[:80]!r} as {self.name}" + (f" ({unit})" if unit else "")
