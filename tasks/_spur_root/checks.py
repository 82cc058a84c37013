"""What every root task checks beside its own fillet: the tips, the mate's root and the mounting."""

from dataclasses import dataclass

from gearstudy.tasks._declare.fields import real

PAIR_LIMITS = (
    "mate_root_clearance >= 0",
    "tip_thickness >= min_tip_thickness * module",
    "mate_tip_thickness >= min_tip_thickness * module",
)


@dataclass(frozen=True, kw_only=True)
class CheckInputs:
    center_distance_tolerance: float = real(
        0, "mm", "the fillets must also clear when the gears stand this much closer; no stress changes", ge=0
    )
    min_tip_thickness: float = real(
        0.25, "modules", "least top land that is feasible, on both gears", ge=0, le=1.5
    )
