"""A gear's bore, a ring's outer diameter and the hand of its helix, checked against its teeth."""

from gearstudy.studies._export.options import ExportOptions
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.views import Toothing

# In tolerances of the outline. Chords could cross a thinner rim.
_THINNEST_RIM = 100


def check_options(toothing: Toothing, options: ExportOptions) -> None:
    if toothing.internal and options.bore is not None:
        raise InputError("--bore does not apply to a ring, whose teeth line its hole. Give --outer-diameter.")
    if not toothing.internal and options.outer_diameter is not None:
        raise InputError("--outer-diameter applies only to a ring, and this gear is external. Leave it out.")
    if options.hand and not toothing.hand:
        raise InputError("--hand applies only to helical teeth, and these are straight. Leave it out.")


def rim_diameter(toothing: Toothing, options: ExportOptions) -> float | None:
    """Where the rim ends: the bore, or a ring's outer diameter."""
    return options.length("outer_diameter") if toothing.internal else options.length("bore") or None


def rim_warnings(toothing: Toothing, diameter: float, root_radius: float, tolerance: float) -> list[str]:
    """Refuses a diameter that leaves no rim, and warns of one that leaves a thin rim."""
    rim = diameter / 2 - root_radius if toothing.internal else root_radius - diameter / 2
    flag, remedy = ("--outer-diameter", "Raise") if toothing.internal else ("--bore", "Lower")
    if rim < _THINNEST_RIM * tolerance:
        raise InputError(
            f"{flag} {diameter:g} mm leaves no rim under the teeth, whose root diameter is "
            f"{2 * root_radius:.6g} mm. {remedy} it."
        )
    if rim >= toothing.rated_rim - tolerance:
        return []
    return [
        f"The rim under the teeth is {rim:.4g} mm thick, and the results assume at least "
        f"{toothing.rated_rim:.4g} mm, so this gear is weaker than computed."
    ]


def rim_name(toothing: Toothing) -> str:
    return "outer diameter" if toothing.internal else "bore"
