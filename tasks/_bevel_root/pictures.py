"""The pictures of a straight bevel gear's root."""

import math

import numpy as np

from gearstudy.tasks._bevel_root.declaration import BevelInputs, BevelRootStress
from gearstudy.tasks._bevel_root.evaluate import outputs_of, solid
from gearstudy.tasks._bevel_root.surface import FACE_STEPS, RootSurface, root_surface
from gearstudy.tasks._declare.views import Field, Line, Picture
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.cone import Cone
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._root.pictures import fillet_shape

_ALONG_FILLET, _ALONG_FACE = (
    "along the fillet, form point to mid-space (%)",
    "along the face, toe to heel (%)",
)
_RIM = 1.5  # modules under the root, along the back cone; for the picture only


def pictures(design: BevelInputs, pair: Pair, fillet: Fillet) -> list[Picture]:
    surface = root_surface(solid(design, pair, fillet))
    found = outputs_of(design, pair, fillet, surface)
    return [
        _axial_section(design),
        fillet_shape(design.module, pair, fillet),
        *_graphs(found, "tension", "On the loaded side, where fatigue cracks start"),
        *_graphs(found, "compression", "On the tooth's other side"),
        _stress_field(design, fillet, surface),
    ]


def _graphs(found: BevelRootStress, name: str, side: str) -> list[Picture]:
    percent, label = 100 * FACE_STEPS, f"{name} (MPa)"
    across, along = f"{name}_distribution", f"{name}_along_face"
    estimate = Line("2D estimate", percent[[0, -1]], np.full(2, getattr(found, f"virtual_{name}")), "guide")
    return [
        Picture(
            f"{name.capitalize()} along the fillet",
            _ALONG_FILLET,
            label,
            [Line(name, percent, getattr(found, across))],
            caption=f"{side}, in the section of the face where it peaks.",
            band=across,
        ),
        Picture(
            f"{name.capitalize()} along the face",
            _ALONG_FACE,
            label,
            [Line(name, percent, getattr(found, along)), estimate],
            caption="The greatest across the tooth space. The 2D estimate is the virtual gear's.",
            band=along,
        ),
    ]


def _axial_section(design: BevelInputs) -> Picture:
    """The apex is the origin, and the gear's axis is x."""
    cone, shift = design.cone(), design.profile_shift
    mate = Cone(design.mate_teeth, design.pitch_angles()[1], cone.face_width)
    bodies, guides, toe = [], [], 1 - cone.face_ratio
    for name, member, x, axis in (("gear", cone, shift, 0), ("mate", mate, -shift, design.shaft_angle)):
        tip, root = design.addendum + x, x - design.dedendum
        back = max(root - _RIM, -cone.distance * math.tan(member.pitch_angle))
        # Each point of the upper half is a scale s and a height above the pitch cone at the heel.
        for part, scale, height in (
            (name, [toe, toe, 1, 1], [back, tip, tip, back]),
            (f"{name}'s root cone", [1, toe], [root, root]),
            (f"{name}'s pitch cone", [1, 0], [0, 0]),
        ):
            half = np.array(scale) * (cone.distance + 1j * np.array(height)) * np.exp(1j * member.pitch_angle)
            points = design.module * np.exp(1j * math.radians(axis)) * np.append(half, half[::-1].conj())
            if part == name:
                closed = np.append(points, points[0])
                bodies.append(Line(part, closed.real, closed.imag, "body"))
            else:
                guides.append(Line(part, points.real, points.imag, "guide"))
    return Picture(
        "Axial section",
        "along the gear's axis (mm)",
        "across the gear's axis (mm)",
        bodies + guides,
        caption=f"{design.teeth} and {design.mate_teeth} teeth of module {design.module:g} mm, on shafts at "
        f"{design.shaft_angle:g}°. The teeth and cones are to scale; the blanks are only sketched.",
        to_scale=True,
        overlay=False,
    )


def _stress_field(design: BevelInputs, fillet: Fillet, surface: RootSurface) -> Picture:
    """The loaded tooth space, unrolled: its width shrinks with the distance from the apex."""
    position = (1 - np.cos(math.pi * steps(40))) / 2
    arc = np.unique(np.concatenate([surface.arc[::2], [fillet.length, 2 * fillet.length]]))
    on_levels = np.array([np.interp(position, surface.position, stress) for stress in surface.tension.T])
    values = np.array([np.interp(arc, surface.arc, stress) for stress in on_levels.T])
    y = design.module * np.outer(design.cone().scale(position), fillet.length - arc)
    x = np.broadcast_to(design.face_width * position[:, None], y.shape)
    corners = np.arange(y.size).reshape(y.shape)[:-1, :-1].reshape(-1, 1, 1)
    triangles = corners + np.array([[0, 1, len(arc) + 1], [0, len(arc) + 1, len(arc)]])
    field = Field(
        np.column_stack([x.ravel(), y.ravel()]),
        triangles.reshape(-1, 3),
        design.unit_stress(design.pair().contact(fillet)) * values.ravel(),
        "greatest principal stress (MPa)",
    )
    return Picture(
        "Stress over the root surface",
        "along the face, from the toe (mm)",
        "along the fillet, from mid-space (mm)",
        field=field,
        caption="The tooth space next to the loaded flank, unrolled. The loaded tooth is at the top.",
        overlay=False,
    )
