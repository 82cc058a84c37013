"""What an engineer must be told of a root design that its limits let pass."""

from gearstudy.tasks._declare.notes import Note, Values

# Usual practice, in modules for the clearance.
LEAST_CONTACT_RATIO = 1.2
_LEAST_BOTTOM_CLEARANCE = 0.1
# Stresses closer than this share are equal, within what the ISO formula can tell.
_ALIKE = 0.01


def assumed_mate(design: Values, baseline: Values | None) -> str | None:
    if design.mate_teeth is not None and not design.assumed("mate_teeth"):
        return None
    return (
        f"A mate of {design.mate_teeth or design.teeth} teeth is assumed. A larger one may cut into this "
        "fillet: give mate_teeth."
    )


def weaker_mate(design: Values, baseline: Values | None) -> str | None:
    if not _mate_is_weaker(design):
        return None
    stresses = f"mate_iso_stress is {design.mate_iso_stress:.4g} MPa"
    change = "is"
    if baseline and baseline.iso_stress is None:
        baseline = None
    if baseline and not _mate_is_weaker(baseline):
        change = "has become"
    if baseline and abs(design.mate_iso_stress / baseline.mate_iso_stress - 1) > _ALIKE:
        stresses += f" ({baseline.mate_iso_stress:.4g} in the baseline)"
    return (
        f"The mate {change} the weaker gear: with a standard fillet, {stresses}, against this gear's "
        f"iso_stress of {design.iso_stress:.4g} MPa. In the same material, the mate's root limits the pair."
    )


def _mate_is_weaker(design: Values) -> bool:
    return design.iso_stress is not None and bool(design.mate_iso_stress > (1 + _ALIKE) * design.iso_stress)


def shared_load(design: Values, baseline: Values | None) -> str | None:
    # A row of an older revision has no such factor, and no mate_iso_stress.
    if design.contact_ratio < 2 or not hasattr(design, "mate_iso_stress"):
        return None
    return (
        f"At a contact ratio of {design.contact_ratio:.4g}, two teeth share the load, and the stresses are "
        "for 0.7 of it. Tip relief takes that sharing away, as do pitch errors and wider centres: the "
        "stresses are then up to 43% higher. The task loaded-contact computes the sharing, with any relief."
    )


def low_contact_ratio(design: Values, baseline: Values | None) -> str | None:
    if design.contact_ratio >= LEAST_CONTACT_RATIO:
        return None
    return (
        f"The contact ratio is only {design.contact_ratio:.3f}, which leaves little for tip chamfers and "
        f"mounting errors. In a study, add the constraint contact_ratio >= {LEAST_CONTACT_RATIO}."
    )


def small_bottom_clearance(design: Values, baseline: Values | None) -> str | None:
    if not 0 <= design.bottom_clearance / design.module < _LEAST_BOTTOM_CLEARANCE - 1e-9:
        return None
    return (
        f"The tips pass only {design.bottom_clearance:.3g} mm from the roots, which leaves little for "
        "runout and oil. Raise dedendum, or in a study add the constraint "
        f"bottom_clearance >= {_LEAST_BOTTOM_CLEARANCE} * module."
    )


PAIR_NOTES: tuple[Note, ...] = (
    assumed_mate,
    weaker_mate,
    shared_load,
    low_contact_ratio,
    small_bottom_clearance,
)
