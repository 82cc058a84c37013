"""A gear as a whole body, which is what STEP and STL have in common.

Its toothed side is one pitch, repeated about the z axis and swept from the lower end to the upper. The rest
of its surface is a polyline revolved about that axis.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearstudy.studies._export import blank
from gearstudy.studies._export.options import ExportOptions
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Extrusion, Hand, Solid, Taper

# Shares of the tolerance.
_SHORTEST_PIECE, _ON_CIRCLE = 0.5, 1e-4


class Placement(NamedTuple):
    """Takes the pitch to a section across the face: scales it, turns it anticlockwise, and lifts it."""

    scale: float
    turn: float
    lift: float

    def matrix(self) -> Floats:
        """4 × 3, for rows (x, y, z, 1)."""
        cos, sin = self.scale * math.cos(self.turn), self.scale * math.sin(self.turn)
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, self.scale], [0, 0, self.lift]])


class Corner(NamedTuple):
    """A point of the revolved polyline."""

    radius: float
    z: float


@dataclass(frozen=True)
class Body:
    """`pieces` are those of a `Solid`, but start on the root circle. `sections` change linearly in between.

    `profile` runs from the lower end's root circle to the upper end's. Its first and last segments stand for
    the two faces that the teeth bound.
    """

    pieces: list[Floats]
    teeth: int
    internal: bool
    sections: list[Placement]
    profile: list[Corner]
    tolerance: float
    note: str
    warnings: list[str]

    @property
    def radius(self) -> float:
        """Of the teeth's furthest point."""
        return max(float(_radii(piece).max()) for piece in self.pieces)

    def repeated(self, points: Floats) -> Floats:
        """Points (… × 3) of the first pitch in every pitch, on a new first axis."""
        turns = [Placement(1, -2 * math.pi * k / self.teeth, 0).matrix()[:3] for k in range(self.teeth)]
        return np.array([points @ turn for turn in turns])


def between(low: Placement, high: Placement, steps: int) -> Floats:
    """The matrices of `steps` + 1 evenly spaced sections."""
    return np.array([Placement(*values).matrix() for values in np.linspace(low, high, steps + 1)])


def placed(points: Floats, matrices: Floats) -> Floats:
    """Points (n × 3) in each section: sections × n × 3."""
    sections: Floats = np.column_stack([points, np.ones(len(points))]) @ matrices
    return sections


def body_of(solid: Solid, options: ExportOptions) -> Body:
    toothing, sweep = solid.toothing, solid.sweep
    blank.check_options(toothing, options)
    pieces = _faces(solid)
    root = Corner(float(_radii(pieces[0])[0]), float(pieces[0][0, 2]))
    notes, warnings = [solid.note], list(solid.warnings)
    diameter = blank.rim_diameter(toothing, options)
    if diameter is not None:
        least_scale = sweep.toe_scale if isinstance(sweep, Taper) else 1
        warnings += blank.rim_warnings(toothing, diameter, least_scale * root.radius, solid.tolerance)
        notes.append(f"The {blank.rim_name(toothing)} is {diameter:g} mm.")
    elif toothing.internal:
        diameter = 2 * (root.radius + toothing.rated_rim)
        notes.append(
            f"The outer diameter is {diameter:.6g} mm, the least that the results assume: "
            "--outer-diameter sets it."
        )
    radius = diameter / 2 if diameter else 0.0
    if isinstance(sweep, Taper):
        sections = [Placement(sweep.toe_scale, 0, 0), Placement(1, 0, 0)]
        toe, heel = (_bevel_end(root, sweep, section.scale, radius, solid.tolerance) for section in sections)
        profile = [*toe, *reversed(heel)]
    else:
        hand = options.hand or toothing.hand
        sections, width = _helices(sweep, hand), sweep.face_width
        profile = [root, Corner(radius, 0), Corner(radius, width), Corner(root.radius, width)]
        if hand:
            helix = "helix" if sweep.helices == 1 else "helix that starts at z = 0"
            notes.append(f"The {helix} is {hand}-handed{'' if options.hand else ': --hand sets it'}.")
    return Body(
        pieces,
        toothing.teeth,
        toothing.internal,
        sections,
        profile,
        solid.tolerance,
        " ".join(notes),
        warnings,
    )


def _radii(points: Floats) -> Floats:
    return np.hypot(points[:, 0], points[:, 1])


def arc_lengths(points: Floats) -> Floats:
    return np.concatenate([[0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()])


def _faces(solid: Solid) -> list[Floats]:
    """The pieces that each make a face: without slivers, and with the halves of a tip or root arc joined."""
    pieces = [piece for piece in solid.pieces if arc_lengths(piece)[-1] > _SHORTEST_PIECE * solid.tolerance]
    exact = _ON_CIRCLE * solid.tolerance

    def on_one_circle(first: Floats, second: Floats) -> bool:
        return bool(np.ptp(_radii(np.concatenate([first, second]))) < exact)

    # The first piece that leaves the root circle.
    depths = np.array([_radii(piece)[0] for piece in pieces]) * (1 if solid.toothing.internal else -1)
    on_root = np.flatnonzero(depths > depths.max() - exact)
    first = next(k for k in on_root if not on_one_circle(pieces[k], pieces[k]))
    to_next_pitch = Placement(1, -2 * math.pi / solid.toothing.teeth, 0).matrix()[:3]
    faces: list[Floats] = []
    for piece in [*pieces[first:], *(piece @ to_next_pitch for piece in pieces[:first])]:
        if faces and on_one_circle(faces[-1], piece):
            faces[-1] = np.concatenate([faces[-1], piece[1:]])
        else:
            faces.append(piece)
    return faces


def _helices(sweep: Extrusion, hand: Hand | None) -> list[Placement]:
    """A right-hand helix turns anticlockwise as it rises."""
    twist = -sweep.twist if hand == "left" else sweep.twist
    return [
        Placement(1, twist * (k % 2), sweep.face_width * k / sweep.helices) for k in range(sweep.helices + 1)
    ]


def _bevel_end(
    root: Corner, taper: Taper, scale: float, bore_radius: float, tolerance: float
) -> list[Corner]:
    """From the root circle to the bore, which may take away the whole disc."""
    root = Corner(scale * root.radius, scale * root.z)
    disc = Corner(scale * taper.disc_radius, scale * taper.disc_z)
    if bore_radius < disc.radius - tolerance:
        return [root, disc, Corner(bore_radius, disc.z)]
    slope = (disc.z - root.z) / (disc.radius - root.radius)
    return [root, Corner(bore_radius, root.z + slope * (bore_radius - root.radius))]
