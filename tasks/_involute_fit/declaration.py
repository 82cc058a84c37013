"""The inputs and outputs of `involute-fit`."""

from dataclasses import dataclass

from gearstudy.tasks._declare.conditions import is_unset, one_of
from gearstudy.tasks._declare.fields import Column, Columns, Floats, choice, integer, number, output, table

_PIECEWISE = one_of("basis", "naut", "bspline")


@dataclass(frozen=True, kw_only=True)
class FitDesign:
    teeth: int = integer(20, "number of teeth z", ge=5, le=500)
    module: float = number(1.5875, "mm", "module m", gt=0, pitch=True)
    pressure_angle: float = number(14.5, "degrees", "pressure angle", ge=10, le=35)
    profile_shift: float = number(
        0,
        "modules",
        "profile shift x; it sets the tip, so with `points` it moves only `tip_radius`",
        ge=-1,
        le=1.5,
    )
    addendum: float = number(
        1, "modules", "addendum; it sets the tip, so with `points` it moves only `tip_radius`", gt=0, le=2
    )
    start_fraction: float = number(
        0.1,
        "",
        "roll angle where the fit starts, as a share of the tip's",
        ge=0.01,
        le=0.9,
        applies=is_unset("points"),
    )
    basis: str = choice(
        "naut",
        ("naut", "bspline", "chebyshev"),
        "algebraic-trigonometric B-spline, polynomial B-spline, or one polynomial through Chebyshev's sites",
    )
    order: int = integer(4, "order k, the degree plus one", ge=3, le=8, applies=_PIECEWISE)
    control_points: int = integer(
        9, "number of control points: at least `order`, or for `chebyshev` at most 16", ge=3, le=60
    )
    shape: float = number(
        1, "1/rad", "frequency m of the basis's sine and cosine", ge=0, le=10, applies=one_of("basis", "naut")
    )
    sites: str = choice(
        "greville",
        ("greville", "paper"),
        "where the data lie on the spline: at the knots' means, or evenly from the base circle; "
        "with `points`, by roll angle or by chord length",
        applies=_PIECEWISE,
    )
    disk_radius: float = number(0.00254, "mm", "how far each data point may be from its true place", ge=0)
    tolerance: float = number(
        0.007, "mm", "allowed half-width of the band; with `points`, allowed deviation of any point", gt=0
    )
    points: Columns | None = table(
        "measured points of one flank, left or right, about the gear's centre, with the tooth at any angle "
        "and the rows in any order; unset fits the exact involute",
        (Column("x", "mm"), Column("y", "mm")),
    )


@dataclass(frozen=True, kw_only=True)
class FitResult:
    base_radius: float = output("mm", "radius of the base circle")
    tip_radius: float = output("mm", "radius of the tip circle")
    start_roll: float = output("degrees", "roll angle where the fitted flank starts")
    end_roll: float = output("degrees", "roll angle where it ends")
    max_deviation: float = output("mm", "the spline's largest distance from the involute, along its normal")
    rms_deviation: float = output("mm", "root mean square of that distance")
    mean_distance: float = output("mm", "mean distance between spline and involute at equal parameters")
    max_distance: float = output("mm", "largest such distance; it includes sliding along the flank")
    paper_error: float = output("mm", "Ganguly and Arondekar's measure: sqrt(sum of squared distances)/1000")
    tangent_error: float = output("degrees", "largest angle between the spline's tangent and the involute's")
    curvature_error: float = output("", "largest relative error of the curvature")
    max_residual: float = output("mm", "largest distance from a data point to the spline at its site")
    amplification: float = output("", "largest factor by which an error in the data can move the spline")
    envelope: float = output("mm", "half-width of the guaranteed band about the true flank")
    tolerance_margin: float = output(
        "mm",
        "`tolerance` less `envelope`; with `points`, "
        "`tolerance` less `disk_radius` and the largest size of `point_deviation`",
    )
    total_deviation: float | None = output(
        "mm", "ISO 1328-1's F_α of `points`: the range of `point_deviation`", optional=True
    )
    form_deviation: float | None = output(
        "mm", "f_fα of `points`: their range about the mean profile line", optional=True
    )
    slope_deviation: float | None = output(
        "mm",
        "f_Hα of `points`: that line's rise over them, positive if material gains towards the tip",
        optional=True,
    )
    flank_turn: float | None = output(
        "degrees",
        "best-fit turn of `points`: where their involute leaves the base circle, anticlockwise from +y",
        optional=True,
    )
    flank_mirrored: bool | None = output(
        "",
        "whether the flank of `points` bends anticlockwise on its way to the tip",
        "boolean",
        optional=True,
    )
    control_x: Floats = output("mm", "x of the control points", "array")
    control_y: Floats = output("mm", "y of the control points", "array")
    knots: Floats = output("degrees", "the knots, as roll angles", "array")
    roll: Floats = output("degrees", "1001 even roll angles from `start_roll` to `end_roll`", "array")
    curve_x: Floats = output("mm", "x of the spline at each `roll`", "array")
    curve_y: Floats = output("mm", "y of the spline at each `roll`", "array")
    deviation: Floats = output("mm", "normal deviation at each `roll`, positive inside the tooth", "array")
    band: Floats = output("mm", "half-width of the guaranteed band at each `roll`", "array")
    point_roll: Floats | None = output(
        "degrees", "roll angle of each row of `points`", "array", optional=True
    )
    point_deviation: Floats | None = output(
        "mm",
        "normal deviation of each row of `points` after the best-fit turn, positive inside the tooth",
        "array",
        optional=True,
    )
