"""The pair's axial section, and its safeties against the module and against the torque."""

from dataclasses import replace

import numpy as np

from gearstudy.tasks._declare.fields import Booleans, Floats
from gearstudy.tasks._declare.rowwise import MEMBERS, for_one
from gearstudy.tasks._declare.views import Line, Picture
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign
from gearstudy.tasks._spiral_bevel.rating import BevelRating, Gearset, rate, weaker
from gearstudy.tasks._spiral_bevel.rules import is_sound
from gearstudy.tasks._spiral_bevel.sizing import sized_and_rated

_RIM = 1.5  # m_n under the root, along the back cone; for the picture only


def pictures(design: SpiralBevelDesign) -> list[Picture]:
    gears, module, rating = for_one(sized_and_rated, design)
    modules, torques = module * np.geomspace(0.7, 1.4, 121), gears.torque * np.linspace(0.4, 1.6, 121)
    with np.errstate(all="ignore"):
        by_module, by_torque = rate(gears, modules), rate(replace(gears, torque=torques), module)
    return [
        _section(gears, rating),
        Picture(
            "Safety against module",
            "outer transverse module (mm)",
            "safety (–)",
            _safeties(gears, modules, by_module, module, rating),
            caption="The weaker member's safeties at other modules, with the duty and the other inputs held.",
            overlay=False,
        ),
        Picture(
            "Safety against torque",
            "pinion torque (N·m)",
            "safety (–)",
            _safeties(gears, torques, by_torque, gears.torque, rating),
            caption="The weaker member's safeties when this pair carries another torque at the same speed.",
            overlay=False,
        ),
    ]


def _safeties(gears: Gearset, x: Floats, along: BevelRating, at: Floats, own: BevelRating) -> list[Line]:
    sound: Booleans = np.broadcast_to(is_sound(gears, along.face), x.shape)
    ends, design = x[[0, -1]], gears.design
    return [
        Line("pitting", x[sound], weaker(along.S_H)[sound]),
        Line("root breakage", x[sound], weaker(along.S_F)[sound]),
        Line("required against pitting", ends, design.min_contact_safety.repeat(2), "guide"),
        Line("required against root breakage", ends, design.min_bending_safety.repeat(2), "guide"),
        Line("this design", at.repeat(2), np.concatenate([weaker(own.S_H), weaker(own.S_F)]), "points"),
    ]


def _section(gears: Gearset, rating: BevelRating) -> Picture:
    """The apex is the origin; the pinion's axis is x, and the gear's y."""
    pair, design = gears.pair, gears.design
    R_m, b, m_n = (rating.m_t * pair.cone_modules).item(), rating.b.item(), rating.m_n.item()
    inner, outer = R_m - b / 2, R_m + b / 2
    bodies, guides = [], []
    for number, member in enumerate(MEMBERS):
        cos_delta, sin_delta = pair.cos_delta[number].item(), pair.cos_delta[1 - number].item()
        # Heights above the pitch cone, over the cone distance.
        tip = (design.addendum + pair.x[number]).item() * m_n / R_m
        root = (pair.x[number] - design.dedendum).item() * m_n / R_m
        rim = max(root - _RIM * m_n / R_m, -sin_delta / cos_delta)
        shapes = {
            member: ([inner, inner, outer, outer], [root, tip, tip, rim]),
            f"{member}'s root cone": ([inner, outer], [root, root]),
            f"{member}'s pitch cone": ([outer, 0], [0, 0]),
        }
        for name, (distance, height) in shapes.items():
            axial = np.array(distance) * (cos_delta - np.array(height) * sin_delta)
            radial = np.array(distance) * (sin_delta + np.array(height) * cos_delta)
            if "root" in name:  # through the front face, so that both halves are one line
                axial, radial = axial[::-1], radial[::-1]
            axial, radial = np.append(axial, axial[::-1]), np.append(radial, -radial[::-1])
            x, y = (axial, radial) if member == "pinion" else (radial, axial)
            if name == member:
                bodies.append(Line(name, np.append(x, x[0]), np.append(y, y[0]), "body"))
            else:
                guides.append(Line(name, x, y, "guide"))
    return Picture(
        "Axial section",
        "along the pinion's axis (mm)",
        "along the gear's axis (mm)",
        bodies + guides,
        caption="Cones, face width and mid-face tooth depth are to scale. The teeth's taper and the blanks' "
        "backs are not rated, and are only sketched.",
        to_scale=True,
        overlay=False,
    )
