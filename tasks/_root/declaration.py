"""Groups of inputs and outputs that the spur and bevel root tasks combine.

A dataclass lists the fields of its last base first.
"""

import math
from dataclasses import dataclass
from typing import Literal

from gearstudy.tasks._declare.conditions import is_set, nonzero, one_of
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats, integer, number, output
from gearstudy.tasks._fem.grid import Model
from gearstudy.tasks._geometry.circle import circle
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import trochoid
from gearstudy.tasks._geometry.spline import bump_weights, spline


@dataclass(frozen=True, kw_only=True)
class LoadInputs:
    load: float | None = number(1000, "N", "whole force F of the mesh, normal to the flank", gt=0)
    torque: float | None = number(None, "N*m", "torque on this gear, in place of load", gt=0, replaces="load")
    power: float | None = number(
        None, "kW", "power, with speed, in place of load or torque", gt=0, replaces="torque", needs="speed"
    )
    speed: float | None = number(None, "rpm", "speed of this gear", gt=0, applies=is_set("power"))

    def force_at(self, arm: float) -> float:
        """F in N: `load`, or the torque over `arm`, in mm. T = 30000 P/(π n) in N·m, from kW and rpm."""
        if self.power is not None:
            assert self.speed is not None
            return 1000 * (30_000 * self.power / (math.pi * self.speed)) / arm
        if self.torque is not None:
            return 1000 * self.torque / arm
        assert self.load is not None
        return self.load


PAIR_LIMITS = (
    "mate_root_clearance >= 0",
    "tip_thickness >= min_tip_thickness * module",
    "mate_tip_thickness >= min_tip_thickness * module",
)


@dataclass(frozen=True, kw_only=True)
class CheckInputs:
    center_distance_tolerance: float = number(
        0, "mm", "the fillets must also clear when the gears stand this much closer; no stress changes", ge=0
    )
    min_tip_thickness: float = number(
        0.25, "modules", "least top land that is feasible, on both gears", ge=0, le=1.5
    )


FILLETS = ("trochoid", "circle", "full-round", "spline")
_USUAL_DEPTH = 3.0  # modules
_DEEPEST = 0.95  # of the root radius: the most that a model's depth may be
_SPLINE = one_of("fillet", "spline")
_BUMP = _SPLINE & nonzero("weight_strength")


@dataclass(frozen=True, kw_only=True)
class ModelInputs:
    model_teeth: int = integer(3, "teeth in the model; the middle one is loaded", choices=(3, 5, 7, 9))
    model_depth: float | None = number(
        None,
        "modules",
        "depth below the root circle at which the model is held, not a thin rim; unset: 3, or what fits",
        ge=1,
        le=20,
    )
    youngs_modulus: float = number(
        210_000, "MPa", "Young's modulus; only exported displacements depend on it", gt=0
    )
    poisson_ratio: float = number(0.3, "", "Poisson's ratio", ge=0, le=0.45)

    def model_of(self, teeth: int, pair: Pair, plane: Literal["stress", "strain"] = "stress") -> Model:
        """The model of a gear with this many real teeth."""
        if self.model_teeth >= teeth:
            raise InvalidDesign(
                f"model_teeth = {self.model_teeth} must be less than teeth = {teeth}. Lower model_teeth."
            )
        deepest = math.inf if pair.gear.is_ring else _DEEPEST * pair.root_radius
        depth = self.model_depth or min(_USUAL_DEPTH, deepest)
        if depth > deepest:
            raise InvalidDesign(
                f"model_depth = {depth:g} reaches too near the centre of a gear whose root radius is "
                f"{pair.root_radius:.4g} modules. Lower it to {math.floor(1000 * deepest) / 1000:g} or less, "
                "or leave it unset."
            )
        return Model(self.model_teeth, depth, plane, self.poisson_ratio)


@dataclass(frozen=True, kw_only=True)
class KnotInputs:
    spline_points: int = integer(20, "inner knots of a spline fillet", ge=6, le=60, applies=_SPLINE)


@dataclass(frozen=True, kw_only=True)
class RadiusInputs:
    tool_radius: float | None = number(
        None,
        "modules",
        "the cutter's tip radius; unset: 0.38 (a ring's shaper: 0.2), or the largest that fits",
        ge=0.05,
        le=1,
        applies=one_of("fillet", "trochoid"),
    )
    fillet_radius: float = number(
        0.38, "modules", "radius of a circular fillet", ge=0.1, le=1, applies=one_of("fillet", "circle")
    )

    def plain_fillet(self, pair: Pair, shape: str) -> Fillet:
        """A trochoid, circle or full-round."""
        if shape == "trochoid":
            return trochoid(pair.gear, self.tool_radius)
        return circle(pair.gear, self.fillet_radius if shape == "circle" else None)


@dataclass(frozen=True, kw_only=True)
class ShapeInputs(RadiusInputs, KnotInputs):
    """All that shapes one of the `FILLETS`."""

    spline_start: float = number(
        0,
        "",
        "where the spline leaves the involute; 0 lowest, 1 where contact begins",
        ge=0,
        le=1,
        applies=_SPLINE,
    )
    weight_strength: float = number(
        0,
        "",
        "logarithm of the height of the bump in the spline's curvature weights",
        ge=0,
        le=3,
        applies=_SPLINE,
    )
    weight_center: float = number(
        0.3, "", "the bump's place; 0 at the flank, 1 at mid-space", ge=0, le=1, applies=_BUMP
    )
    weight_width: float = number(0.3, "", "the bump's width", ge=0.1, le=1, applies=_BUMP)

    def shaped_fillet(self, pair: Pair, shape: str) -> Fillet:
        if shape != "spline":
            return self.plain_fillet(pair, shape)
        bump = self.weight_strength, self.weight_center, self.weight_width
        return spline(pair, self.spline_start, bump_weights(self.spline_points, *bump))


CLEARS_THE_MATE = "mate_clearance >= min_clearance"


@dataclass(frozen=True, kw_only=True)
class LimitInputs:
    min_clearance: float = number(
        0, "mm", "least mate_clearance that is feasible; free and hobbable keep to it where they can", ge=0
    )
    min_radius: float = number(
        0.15,
        "modules",
        "least radius of curvature of the fillet (free) or the cutter's tip (hobbable)",
        ge=0.02,
        le=0.4,
        applies=one_of("method", "free", "hobbable"),
    )


@dataclass(frozen=True, kw_only=True)
class CutterOutputs:
    cutter_x: Floats = output(
        "mm",
        "hobbable only: 101 points of the cutter's tip curve, flank end first: distance from its centre "
        "line. For a two-sided tooth they cover the whole tip, drive flank first",
        "array",
    )
    cutter_y: Floats = output("mm", "those points' depth beyond the cutter's datum line", "array")
