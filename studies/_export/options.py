"""What a user may ask of an outline or a solid, beyond the design."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from gearstudy.tasks._declare.errors import InputError

Length = Literal["bore", "outer_diameter", "kerf"]
_LONGEST = 1e9  # mm


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """The options as they were typed. The command line takes its help from here.

    Parameters
    ----------
    member
        Which gear of a pair: pinion (the default) or gear.
    bore
        Diameter of the hole in an external gear, in mm or with a unit ("3/4 in").
    outer_diameter
        Outside diameter of a ring.
    kerf
        Width of the laser's or the wire's cut. The path is drawn half of it outside the material.
    hand
        Hand of this member's helix. A solid's default is right, or left for an external gear.
    """

    member: str | None = None
    bore: str | None = None
    outer_diameter: str | None = None
    kerf: str | None = None
    hand: Literal["right", "left"] | None = None

    def allow_only(self, names: Collection[str], where: str) -> None:
        for name, value in vars(self).items():
            if value is not None and name not in names:
                raise InputError(f"{flag(name)} does not apply {where}. Leave it out.")

    def length(self, name: Length) -> float | None:
        """In mm. A bore or a kerf of 0 is none."""
        from gearstudy.tasks._declare.fields import Input

        declared = Input(flag(name), "real", "mm", ge=0, lt=_LONGEST)
        size: float | None = declared.parse(getattr(self, name))
        if fault := declared.fault(size):
            raise InputError(fault)
        return size


NO_OPTIONS = ExportOptions()


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
