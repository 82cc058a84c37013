"""The inputs of the root tasks, in groups that the spur and bevel tasks combine.

A dataclass lists the fields of its last base first.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from gearstudy.tasks._declare.conditions import nonzero, one_of
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import choice, real, whole
from gearstudy.tasks._spur_root.checks import CheckInputs
from gearstudy.tasks._spur_root.circle import circle
from gearstudy.tasks._spur_root.duty import LoadInputs
from gearstudy.tasks._spur_root.fillet import Fillet
from gearstudy.tasks._spur_root.mesh import DEEPEST, Model
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.rack import trochoid
from gearstudy.tasks._spur_root.spline import bump_weights, spline

KEY_INPUTS = ("teeth", "mate_teeth", "module", "pressure_angle", "profile_shift", "face_width", "load")
SIZES = ("module", "teeth", "mate_teeth", "face_width", "tip_diameter", "center_distance")
FILLETS = ("trochoid", "circle", "full-round", "spline")
_USUAL_DEPTH = 3.0  # modules
_SPLINE = one_of("fillet", "spline")
_BUMP = _SPLINE & nonzero("weight_strength")


@dataclass(frozen=True, kw_only=True)
class _GearInputs:
    teeth: int = whole(20, "number of teeth z", ge=6, le=400)
    module: float = real(24, "mm", "module m", gt=0, pitch=True)
    pressure_angle: float = real(20, "degrees", "pressure angle α", ge=14, le=30)
    profile_shift: float = real(0, "modules", "profile shift x", ge=-1, le=1.2)
    addendum: float = real(1, "modules", "addendum h_a of both gears, before the shift", ge=0.5, le=1.5)
    dedendum: float = real(1.25, "modules", "dedendum h_f, which is the cutter's addendum", ge=0.6, le=1.8)
    tooth_thinning: float = real(
        0, "mm", "arc taken off this gear's tooth thickness on the reference circle, for backlash", ge=0
    )
    face_width: float = real(50, "mm", "face width b", gt=0)
    mate_teeth: int | None = whole(None, "the mate's teeth; unset: the same as teeth", ge=6, le=1000)
    mate_profile_shift: float = real(0, "modules", "the mate's profile shift", ge=-1, le=1.2)


@dataclass(frozen=True, kw_only=True)
class PairInputs(CheckInputs, LoadInputs, _GearInputs):
    def pair(self) -> Pair:
        return self._pair

    @cached_property
    def _pair(self) -> Pair:
        return Pair(
            teeth=self.teeth,
            mate_teeth=self.mate_teeth or self.teeth,
            pressure_angle=math.radians(self.pressure_angle),
            shift=self.profile_shift,
            mate_shift=self.mate_profile_shift,
            addendum=self.addendum,
            dedendum=self.dedendum,
            thinning=self.tooth_thinning / self.module,
            tolerance=self.center_distance_tolerance / self.module,
        )

    def mate_in_words(self) -> str:
        mate = f"{self.mate_teeth or self.teeth} teeth with profile shift {self.mate_profile_shift:g}"
        assumed = " (assumed, as mate_teeth is not given)" if self.mate_teeth is None else ""
        return f"For a mate of {mate}{assumed}."

    def force(self, pair: Pair) -> float:
        """F in N. Its arm is the base radius."""
        return self.force_at(pair.gear.base_radius * self.module)

    def unit_stress(self, pair: Pair) -> float:
        """F/(b m) in MPa, the unit in which the solvers give stresses."""
        unit = self.force(pair) / self.face_width / self.module
        if not (1e-100 < unit < 1e100 and 1e-100 < self.module < 1e100):
            raise InvalidDesign(
                f"A force of {self.force(pair):g} N with face_width = {self.face_width:g} and module = "
                f"{self.module:g} is beyond the range of the arithmetic. Check their units."
            )
        return unit


@dataclass(frozen=True, kw_only=True)
class ModelInputs:
    model_teeth: int = whole(3, "teeth in the model; the middle one is loaded", choices=(3, 5, 7, 9))
    model_depth: float | None = real(
        None,
        "modules",
        "depth below the root circle at which the model is held, not a thin rim; unset: 3, or what fits",
        ge=1,
        le=20,
    )
    youngs_modulus: float = real(
        210_000, "MPa", "Young's modulus; only exported displacements depend on it", gt=0
    )
    poisson_ratio: float = real(0.3, "", "Poisson's ratio", ge=0, le=0.45)

    def model_of(self, teeth: int, pair: Pair, plane: Literal["stress", "strain"] = "stress") -> Model:
        """The model of a gear with this many real teeth."""
        if self.model_teeth >= teeth:
            raise InvalidDesign(
                f"model_teeth = {self.model_teeth} must be less than teeth = {teeth}. Lower model_teeth."
            )
        depth = self.model_depth or min(_USUAL_DEPTH, DEEPEST * pair.root_radius)
        return Model(self.model_teeth, depth, plane, self.poisson_ratio)


@dataclass(frozen=True, kw_only=True)
class KnotInputs:
    spline_points: int = whole(20, "inner knots of a spline fillet", ge=6, le=60, applies=_SPLINE)


@dataclass(frozen=True, kw_only=True)
class RadiusInputs:
    tool_radius: float | None = real(
        None,
        "modules",
        "the cutter's tip radius; unset: 0.38, or the largest that fits if that is less",
        ge=0.05,
        le=1,
        applies=one_of("fillet", "trochoid"),
    )
    fillet_radius: float = real(
        0.38, "modules", "radius of a circular fillet", ge=0.1, le=1, applies=one_of("fillet", "circle")
    )

    def plain_fillet(self, pair: Pair, shape: str) -> Fillet:
        """A trochoid, circle or full-round."""
        if shape == "trochoid":
            return trochoid(pair, self.tool_radius)
        return circle(pair, self.fillet_radius if shape == "circle" else None)


@dataclass(frozen=True, kw_only=True)
class ShapeInputs(RadiusInputs, KnotInputs):
    """All that shapes one of the `FILLETS`."""

    spline_start: float = real(
        0,
        "",
        "where the spline leaves the involute; 0 lowest, 1 where contact begins",
        ge=0,
        le=1,
        applies=_SPLINE,
    )
    weight_strength: float = real(
        0,
        "",
        "logarithm of the height of the bump in the spline's curvature weights",
        ge=0,
        le=3,
        applies=_SPLINE,
    )
    weight_center: float = real(
        0.3, "", "the bump's place; 0 at the flank, 1 at mid-space", ge=0, le=1, applies=_BUMP
    )
    weight_width: float = real(0.3, "", "the bump's width", ge=0.1, le=1, applies=_BUMP)

    def shaped_fillet(self, pair: Pair, shape: str) -> Fillet:
        if shape != "spline":
            return self.plain_fillet(pair, shape)
        bump = self.weight_strength, self.weight_center, self.weight_width
        return spline(pair, self.spline_start, bump_weights(self.spline_points, *bump))


@dataclass(frozen=True, kw_only=True)
class SpurInputs(ModelInputs, PairInputs):
    """What both spur tasks take, `KnotInputs` aside."""

    plane: Literal["stress", "strain"] = choice(
        "stress", ("stress", "strain"), "plane stress (a narrow face) or plane strain (a wide one)"
    )
    solver: str = choice(
        "fast", ("fast", "reference"), "fast, or a slower and finer check on it in scikit-fem"
    )

    def model(self) -> Model:
        return self.model_of(self.teeth, self.pair(), self.plane)
