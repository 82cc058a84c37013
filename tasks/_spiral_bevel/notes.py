"""What a reader must not miss about a pair that meets its limits."""

from gearstudy.tasks._declare.notes import Values
from gearstudy.tasks._rating.ratio_note import missed_ratio

_USUAL_FACE_RATIO = 1 / 3
_FEWEST_TEETH = 12
_SHARP_TOOL = 0.1  # m_n


def wide_face(design: Values, baseline: Values | None) -> str | None:
    if design.design_face_width_ratio <= _USUAL_FACE_RATIO:
        return None
    return (
        f"The face is {design.design_face_width_ratio:.2f} of the outer cone distance. Practice stops near "
        "0.3, as the small teeth at the toe are hard to cut and carry little: max_face_width_ratio sets that."
    )


def low_overlap(design: Values, baseline: Values | None) -> str | None:
    if design.overlap_ratio >= 1:
        return None
    return (
        f"The overlap ratio is {design.overlap_ratio:.2f}. Below 1 the pair loses the quiet running of "
        "spiral teeth: raise spiral_angle or the face width."
    )


def few_teeth(design: Values, baseline: Values | None) -> str | None:
    if design.pinion_teeth >= _FEWEST_TEETH:
        return None
    return (
        f"The pinion has only {design.pinion_teeth:g} teeth. Undercut and top land are checked at mid face, "
        "so have its toe checked for both."
    )


def sharp_tool(design: Values, baseline: Values | None) -> str | None:
    for name in ("pinion_tool_radius", "gear_tool_radius"):
        radius = getattr(design, name)
        if radius < _SHARP_TOOL:
            return f"{name} = {radius:.2g} modules is so sharp that the blades wear fast and mark the fillet."
    return None


def pulled_into_mesh(design: Values, baseline: Values | None) -> str | None:
    for member in ("pinion", "gear"):
        force = getattr(design, f"{member}_axial_force")
        if force < 0:
            return (
                f"An axial force of {-force:.0f} N pulls the {member} into the mesh. Its bearings must hold "
                "it without play, or the backlash closes."
            )
    return None


NOTES = (missed_ratio, wide_face, low_overlap, few_teeth, sharp_tool, pulled_into_mesh)
