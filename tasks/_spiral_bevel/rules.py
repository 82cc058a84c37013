"""Which pairs cannot exist or be rated, and the margins of those that can."""

import numpy as np

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.fields import Booleans, Floats
from gearstudy.tasks._declare.margins import ROUNDING, with_least
from gearstudy.tasks._declare.rowwise import MEMBERS, given_or
from gearstudy.tasks._spiral_bevel.declaration import SpiralBevelDesign
from gearstudy.tasks._spiral_bevel.rating import WIDEST_FACE, BevelRating, Face, Gearset, weaker


def reject_contradictions(design: SpiralBevelDesign, invalid: InvalidRows) -> None:
    for name in ("face_width_ratio", "module"):
        least, most = getattr(design, f"min_{name}"), getattr(design, f"max_{name}")
        cause = (
            f"min_{name} = {{least:g}} is above max_{name} = {{most:g}}. Lower the one or raise the other."
        )
        invalid.reject(least > most, cause, least=least, most=most)
    invalid.reject(
        design.dedendum <= design.addendum,
        "No tip clearance: dedendum = {h_f:g} does not exceed addendum = {h_a:g}. Raise dedendum.",
        h_f=design.dedendum,
        h_a=design.addendum,
    )


def reject_unsound(gears: Gearset, module: Floats, rating: BevelRating, invalid: InvalidRows) -> None:
    """Names the first fault of each pair that `is_sound` denies."""
    teeth, face, eps_alpha = gears.teeth, rating.face, gears.pair.eps_alpha
    invalid.reject(
        face.mesh.face_ratio > WIDEST_FACE + ROUNDING,
        "The face is too wide for the cone: face_width = {b:g} mm is {ratio:.3g} of the outer cone distance "
        "at a module of {m:g} mm, and 0.6 is the most. Lower face_width or raise the module.",
        b=rating.b,
        ratio=face.mesh.face_ratio,
        m=module,
    )
    for member, flat in zip(MEMBERS, teeth.section.tool_flat, strict=True):
        invalid.reject(
            flat < 0,
            f"The tip radius does not fit the {member}'s tool: {member}_tool_radius = {{radius:g}} leaves a "
            f"flat of {{flat:.3g}} modules. Lower it, dedendum, pressure_angle or {member}_thickness_shift.",
            radius=getattr(gears.design, f"{member}_tool_radius"),
            flat=2 * flat,
        )
    for member, land, shift in zip(MEMBERS, teeth.top_land, ("lower", "raise"), strict=True):
        invalid.reject(
            land <= 0,
            f"The {member}'s teeth are pointed: their top land is {{land:.3g}} modules. "
            f"Add pinion_teeth, lower addendum or {shift} profile_shift.",
            land=land,
        )
    invalid.reject(
        face.mesh.eps_gamma <= 1,
        "The total contact ratio is {ratio:.4g}, and the method needs more than 1. "
        "Raise addendum, pinion_teeth or the face width.",
        ratio=face.mesh.eps_gamma,
    )
    invalid.reject(
        eps_alpha >= 2,
        "The transverse contact ratio is {ratio:.4g}, and the method needs less than 2. "
        "Lower addendum, or raise pressure_angle or spiral_angle.",
        ratio=eps_alpha,
    )
    for member, roll, shift in zip(MEMBERS, (face.g1, face.g2), ("raise", "lower"), strict=True):
        invalid.reject(
            roll <= 0,
            f"Interference: with pinion_teeth = {{z:g}} and a profile shift of {{x:.3g}}, contact is inside "
            f"the {member}'s base circle. Add teeth, raise pressure_angle or {shift} profile_shift.",
            z=gears.design.pinion_teeth,
            x=gears.pair.x[0],
        )
    for member, chord, shift in zip(MEMBERS, teeth.section.chord, ("raise", "lower"), strict=True):
        invalid.reject(
            chord <= 0,
            f"Undercut severs the {member}'s teeth: their root is {{chord:.3g}} modules thick. "
            f"Add pinion_teeth, lower dedendum or {shift} profile_shift.",
            chord=chord,
        )


def is_sound(gears: Gearset, face: Face) -> Booleans:
    teeth = gears.teeth
    cut = ((teeth.section.tool_flat >= 0) & (teeth.top_land > 0) & (teeth.section.chord > 0)).all(axis=0)
    meshes = (face.mesh.eps_gamma > 1) & (gears.pair.eps_alpha < 2) & (face.g1 > 0) & (face.g2 > 0)
    sound: Booleans = cut & meshes & (face.mesh.face_ratio <= WIDEST_FACE + ROUNDING)
    return sound


def strength_margins(design: SpiralBevelDesign, rating: BevelRating) -> tuple[Floats, Floats]:
    """Against pitting, and against root breakage."""
    return (
        weaker(rating.S_H) / design.min_contact_safety - 1,
        weaker(rating.S_F) / design.min_bending_safety - 1,
    )


def margins(gears: Gearset, module: Floats, rating: BevelRating) -> dict[str, Floats]:
    """Every margin, and `min_margin`."""
    design, mesh = gears.design, rating.face.mesh
    contact, bending = strength_margins(design, rating)
    raw = {
        "contact_margin": contact,
        "bending_margin": bending,
        "face_width_margin": _inside(
            mesh.face_ratio, design.min_face_width_ratio, design.max_face_width_ratio
        ),
        "face_modules_margin": 1 - mesh.b / design.max_face_modules,
        "module_margin": _inside(module, design.min_module, design.max_module),
        "undercut_margin": weaker(gears.teeth.undercut_reserve),
        "tip_thickness_margin": weaker(gears.teeth.top_land) - design.min_tip_thickness,
        "resonance_margin": abs(rating.N - 1) - 0.25,
    }
    found = with_least(raw)
    # An ordinary pair has a backlash margin of exactly 0, which would hide how much the rest have to spare.
    fits = with_least(_fit_margins(gears, rating))
    broken = fits.pop("min_margin")
    found["min_margin"] = np.where(broken < 0, np.minimum(broken, found["min_margin"]), found["min_margin"])
    return found | fits


def _fit_margins(gears: Gearset, rating: BevelRating) -> dict[str, Floats]:
    """Whether the teeth fit each other, and the cutter the pair."""
    design, pair = gears.design, gears.pair
    # With a smaller cutter the tooth spaces narrow towards the heel.
    least_cutter = rating.m_t * pair.cone_modules * pair.sin_beta
    return {
        "backlash_margin": -2
        * (design.pinion_thickness_shift + design.gear_thickness_shift)
        * pair.cos_alpha,
        "tip_clearance_margin": design.dedendum - design.addendum - design.min_tip_clearance,
        "fillet_margin": weaker(gears.teeth.fillet_reserve),
        "cutter_margin": given_or(design.cutter_radius / least_cutter - 1, np.ones(1)),
    }


def _inside(value: Floats, least: Floats, most: Floats) -> Floats:
    return np.minimum(value / least - 1, 1 - value / most)
