"""What a reader must not miss about a loaded pair. Most of it is what a wide search exploits."""

from dataclasses import fields, replace

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.notes import Values
from gearstudy.tasks._declare.rowwise import MEMBERS
from gearstudy.tasks._loaded_contact.cycle import slice_count
from gearstudy.tasks._loaded_contact.declaration import ContactInputs
from gearstudy.tasks._loaded_contact.evaluate import evaluate
from gearstudy.tasks._rating.ratio_note import missed_ratio

_SMALL_TIP_SHARE = 0.5  # %
_SHORTEST_RELIEF = 0.5  # modules
_GREAT_FACE_LOAD_FACTOR = 2
_ENDURED_PRESSURE = 1500  # MPa: σ_Hlim of case-hardened steel
_NOTICEABLE = 0.1
# Against solid finite elements, a helical pair's peak to peak erred by 0.25 µm at a mean of 20.
_HELICAL_ERROR = 0.0125
_FINE_POSITIONS, _FINE_SLICES = 128, 96
_MARGINS = {
    "tip_thickness_margin": "the top land",
    "clearance_margin": "the tip clearance",
    "contact_ratio_margin": "the contact ratio",
}


def _inputs(design: Values) -> ContactInputs:
    return ContactInputs(**{field.name: getattr(design, field.name) for field in fields(ContactInputs)})


def _is_modified(design: Values, *names: str) -> bool:
    inputs = _inputs(design)
    return any(inputs.own(member, name) for member in MEMBERS for name in names)


def verdict(design: Values, _: Values | None) -> str:
    cases = (
        "Over all cases"
        if design.min_torque or design.misalignment_tolerance
        else f"At {design.torque:g} N·m"
    )
    words = (
        f"{cases} the transmission error is up to {design.worst_te_peak_to_peak:.3g} µm peak to peak, and "
        f"the contact pressure up to {design.worst_contact_pressure:.0f} MPa."
    )
    broken = [f"{limit} ({name})" for name, limit in _MARGINS.items() if getattr(design, name) < 0]
    return f"{words} The pair fails on {' and '.join(broken)}." if broken else words


def loaded_tips(design: Values, _: Values | None) -> str | None:
    share = design.worst_tip_load_share
    if share == 0:
        return None
    remedy = f"More tip_relief unloads them: keep worst_tip_load_share below {_SMALL_TIP_SHARE:g}."
    return (
        f"Tips carry up to {share:.2g} % of the load, off the path of contact. A sharp tip bears more than "
        f"the pressure given here. {remedy if share > _SMALL_TIP_SHARE else 'Round or chamfer the tips.'}"
    )


def short_relief(design: Values, _: Values | None) -> str | None:
    inputs = _inputs(design)
    lengths = [inputs.own(m, "tip_relief_length") for m in MEMBERS if inputs.own(m, "tip_relief")]
    if _is_modified(design, "end_relief"):
        lengths.append(design.end_relief_length * design.face_width / design.module)
    if min(lengths, default=_SHORTEST_RELIEF) >= _SHORTEST_RELIEF:
        return None
    return (
        f"A relief is only {min(lengths):.2g} modules long. Its start is then an edge, which bears more than "
        f"the pressure given here. Make it at least {_SHORTEST_RELIEF:g} modules long."
    )


def high_pressure(design: Values, _: Values | None) -> str | None:
    if design.worst_contact_pressure <= _ENDURED_PRESSURE:
        return None
    return (
        f"The pressure of {design.worst_contact_pressure:.0f} MPa is above the {_ENDURED_PRESSURE} MPa that "
        "case-hardened steel endures. No strength is checked here: constrain worst_contact_pressure."
    )


def narrow_contact(design: Values, _: Values | None) -> str | None:
    """Heavy crown makes a soft spring, whose lag varies little."""
    if design.face_load_factor <= _GREAT_FACE_LOAD_FACTOR:
        return None
    return (
        f"Part of the face carries {design.face_load_factor:.2g} times the mean load at full torque, so "
        "much of it idles. Cancel a misalignment with a lead slope, and crown only for its tolerance."
    )


def raised_stress(design: Values, baseline: Values | None) -> str | None:
    names = ("worst_contact_pressure", "worst_pinion_root_stress", "worst_gear_root_stress")
    rises = {name: getattr(design, name) / getattr(baseline, name) - 1 for name in names} if baseline else {}
    listed = [f"{name} by {rise:.0%}" for name, rise in rises.items() if rise > _NOTICEABLE]
    return f"Against the baseline, this raises {' and '.join(listed)}." if listed else None


def one_case_only(design: Values, _: Values | None) -> str | None:
    sentences = []
    if design.min_torque is None and _is_modified(design, "tip_relief", "profile_crown", "profile_slope"):
        sentences.append("A relief suits one torque, and may be loud at a lighter one: give min_torque.")
    if design.assumed("misalignment_tolerance"):
        sentences.append("No scatter of the alignment is assumed: give misalignment_tolerance.")
    return " ".join(sentences) or None


def coarse_steps(design: Values, _: Values | None) -> str | None:
    """A search favours designs whose peaks fall between the positions or inside a slice, so look closer."""
    inputs = _inputs(design)
    positions, slices = max(inputs.positions, _FINE_POSITIONS), max(slice_count(inputs), _FINE_SLICES)
    try:
        fine = evaluate(replace(inputs, positions=positions, slices=slices))
    except InvalidDesign as error:
        return f"With positions = {positions} and slices = {slices} the design is invalid. {error}"
    missed = [
        f"{name} is {getattr(fine, name):.4g} {unit}"
        for name, unit in (("worst_te_peak_to_peak", "µm"), ("worst_contact_pressure", "MPa"))
        if getattr(fine, name) > (1 + _NOTICEABLE) * getattr(design, name)
    ]
    if not missed:
        return None
    return (
        f"A peak falls between the steps: with positions = {positions} and slices = {slices}, "
        f"{' and '.join(missed)}. Raise those two inputs."
    )


def below_accuracy(design: Values, _: Values | None) -> str | None:
    error = _HELICAL_ERROR * abs(design.te_mean)
    if design.helix_angle == 0 or error < 0.25 * design.worst_te_peak_to_peak:
        return None
    return (
        f"This helical pair's peak to peak is good to about {error:.2g} µm, so a smaller difference between "
        "two designs means little."
    )


def rounded_ratio(design: Values, baseline: Values | None) -> str | None:
    return missed_ratio(design, baseline) if design.mate_teeth is None else None


NOTES = [
    *(loaded_tips, short_relief, high_pressure, narrow_contact, raised_stress),
    *(coarse_steps, one_case_only, below_accuracy, rounded_ratio),
]
