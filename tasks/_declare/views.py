"""What can be drawn or exported from a design, as plain data. Lengths are in mm, stresses in MPa."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from gearstudy.tasks._declare.fields import Floats

In = TypeVar("In")
Indices = NDArray[np.int64]
Hand = Literal["right", "left"]


@dataclass(frozen=True)
class Line:
    """A "curve" is the subject, a "guide" only helps to read it, a "body" is closed and filled.

    A body with a hole returns to its first point, and then runs round its other edge the opposite way.
    """

    name: str
    x: Floats
    y: Floats
    style: Literal["curve", "guide", "body", "points"] = "curve"


@dataclass(frozen=True)
class Field:
    """A value at each of `points` (n × 2), linear over `triangles` (m × 3)."""

    points: Floats
    triangles: Indices
    values: Floats
    label: str


@dataclass(frozen=True)
class Picture:
    """One picture of one design. Labels carry their unit: "stress (MPa)".

    The report pairs the best design's pictures with the baseline's by title: on the same axes if
    `overlay`, else side by side. The first picture of a task heads the report. `band` names an array
    output that is the y of the first line; the range that all feasible designs span is shaded behind it.
    """

    title: str
    x_label: str
    y_label: str
    lines: Sequence[Line] = ()
    field: Field | None = None
    caption: str = ""
    to_scale: bool = False
    log_y: bool = False
    overlay: bool = True
    band: str | None = None
    y_down: bool = False


@dataclass(frozen=True)
class Polyline:
    """Vertices (n × 2) on a named layer. A closed one does not repeat its first vertex."""

    layer: str
    vertices: Floats
    closed: bool = True


@dataclass(frozen=True)
class Spline:
    """A clamped polynomial B-spline."""

    layer: str
    degree: int
    knots: Floats
    control_points: Floats


@dataclass(frozen=True)
class Circle:
    """A circle about the origin."""

    layer: str
    radius: float


@dataclass(frozen=True)
class Toothing:
    """What a bore, an outer diameter and a kerf must know of a gear. Its centre is the origin.

    The mate's tips come as far as the radius `mate_reach`. The task's results hold for a rim of at least
    `rated_rim` under the root. Helical teeth have a `hand`, which serves unless the user names one.
    """

    teeth: int
    mate_reach: float
    rated_rim: float
    internal: bool = False
    hand: Hand | None = None


@dataclass(frozen=True)
class Drawing:
    """Curves for CAD (.dxf, .svg), all within `tolerance` of the true ones; `note` says what they are.

    With `toothing`, the first curve is a whole gear: a clockwise polyline, with equally many vertices in each
    pitch. `table` holds labels and values for the shop. `warnings` say where the part falls short of the
    design that was computed.
    """

    curves: Sequence[Polyline | Spline | Circle]
    tolerance: float
    note: str
    toothing: Toothing | None = None
    table: Sequence[tuple[str, str]] = ()
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Extrusion:
    """From z = 0 to `face_width`. Each of its `helices` turns by `twist` radians, in alternate hands."""

    face_width: float
    twist: float = 0.0
    helices: int = 1


@dataclass(frozen=True)
class Taper:
    """From the heel towards the apex at the origin, as far as `toe_scale` times the heel.

    The heel is a cone from the teeth to the circle (`disc_radius`, `disc_z`), and flat inside that.
    """

    toe_scale: float
    disc_radius: float
    disc_z: float


@dataclass(frozen=True)
class Solid:
    """A gear about the z axis (.step, .stl).

    `pieces` are the smooth curves of one pitch, end to start and clockwise as seen from +z. Each is given by
    so many points (n × 3) that their polyline is the true curve, to well within `tolerance`.
    """

    pieces: Sequence[Floats]
    sweep: Extrusion | Taper
    toothing: Toothing
    tolerance: float
    note: str
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Table:
    """Columns of numbers or of the task's own words (.tsv, .csv). Their names carry the units."""

    columns: Mapping[str, Sequence[float | str]]
    note: str


@dataclass(frozen=True)
class SolvedMesh:
    """A solution for ParaView (.vtu). `cell_type` is meshio's name, and `cells` are in VTK's node order.

    `point_data` holds at least "displacement" (n × 3), "stress" (n × 6: xx, yy, zz, xy, yz, xz) and
    "von_mises" (n).
    """

    points: Floats
    cell_type: str
    cells: Indices
    point_data: Mapping[str, Floats]


@dataclass(frozen=True)
class PlaneModel:
    """An unsolved plane model (.inp), in anticlockwise 8-node quadrilaterals, corners first.

    `forces` (k × 2, N over the whole `thickness`) act on the `loaded` nodes. `node_sets` name the places
    where a user reads results, and `note` says what should be found there.
    """

    points: Floats
    cells: Indices
    fixed: Indices
    loaded: Indices
    forces: Floats
    thickness: float
    plane: Literal["stress", "strain"]
    youngs_modulus: float
    poisson_ratio: float
    node_sets: Mapping[str, Indices] = field(default_factory=dict)
    note: str = ""


@dataclass(frozen=True)
class SheetRow:
    """`values` are ready to print: one for the whole row, or one for each of the sheet's columns."""

    label: str
    symbol: str  # what follows a "_" is a subscript
    unit: str
    values: Sequence[str]


@dataclass(frozen=True)
class SheetSection:
    title: str
    rows: Sequence[SheetRow]


@dataclass(frozen=True)
class Sheet:
    """A calculation to print and sign (.html). The export adds the inputs, the verdict and the notes."""

    title: str
    columns: Sequence[str]
    sections: Sequence[SheetSection]
    assumptions: Sequence[str]


@dataclass(frozen=True)
class Views(Generic[In]):
    """Each makes its view from a design's inputs. A task has the export formats of those that it gives.

    A task of several parts gives the views of each under its name in `members`. The first is the default.
    """

    pictures: Callable[[In], Sequence[Picture]] | None = None
    drawing: Callable[[In], Drawing] | None = None
    solid: Callable[[In], Solid] | None = None
    solved_mesh: Callable[[In], SolvedMesh] | None = None
    plane_model: Callable[[In], PlaneModel] | None = None
    sheet: Callable[[In], Sheet] | None = None
    table: Callable[[In], Table] | None = None
    members: Mapping[str, "Views[In]"] = field(default_factory=dict)
