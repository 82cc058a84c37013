"""Which pairs cannot exist or be rated, and the margins of those that can.

A size that does not exist is NaN, so each test is written as "not (what must hold)".
"""

import numpy as np

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.margins import with_least
from gearstudy.tasks._gear_pair.members import Member, Stage, cutter_teeth
from gearstudy.tasks._gear_pair.rating import Rating
from gearstudy.tasks._rating.bending import NOTCH_RANGE
from gearstudy.tasks._rating.dynamic_factor import RESONANCE_END

_ROUNDING = 1e-9


def reject_invalid(stage: Stage, invalid: InvalidRows) -> None:
    """Each pair keeps its first fault, so the causes come in the order in which they build on each other."""
    _reject_inputs(stage, invalid)
    _reject_teeth(stage, invalid)
    _reject_centers(stage, invalid)
    for reject in (_reject_tip_circle, _reject_pointed, _reject_clearance, _reject_interference):
        for member in stage.members:
            reject(member, invalid)
    invalid.reject(
        ~((stage.pair.eps_alpha >= 1) & (stage.pair.eps_alpha <= 2.5)),
        "The transverse contact ratio is {ratio:.4g}, and ISO 6336 rates 1 to 2.5. It rises with addendum "
        "and the teeth, and falls with pressure_angle, helix_angle and the shifts.",
        ratio=stage.pair.eps_alpha,
    )
    for reject in (_reject_tool, _reject_root, _reject_rim):
        for member in stage.members:
            reject(member, invalid)


def _own(member: Member, name: str) -> str:
    """The input that sets `name` for this member."""
    if name == "profile_shift" and member.name == "gear":
        return "the gear's shift"
    return f"gear_{name}" if member.name == "gear" else name


def _reject_inputs(stage: Stage, invalid: InvalidRows) -> None:
    design = stage.design
    for member in stage.members:
        material = member.material
        if bounds := material.steel.hardness:
            invalid.reject(
                (material.hardness < bounds.low) | (material.hardness > bounds.high),
                f"The {member.name}'s hardness is {{hardness:g}}, and {material.name} steel is rated from "
                f"{bounds.low:g} to {bounds.high:g} {bounds.scale}. Change {_own(member, 'hardness')}, or "
                f"leave it out and give {_own(member, 'contact_limit')} and {_own(member, 'bending_limit')}.",
                hardness=material.hardness,
            )
    invalid.reject(
        (design.helices == 2) & (design.helix_angle == 0),
        "helices = 2 is a double helical pair, but helix_angle is 0. Give a helix_angle, or set helices = 1.",
    )
    invalid.reject(
        (design.pinion_offset > 0) & (np.isnan(design.bearing_span) | np.isnan(design.shaft_diameter)),
        "A pinion_offset bends the shaft by its size. Give bearing_span and shaft_diameter too.",
    )


def _reject_teeth(stage: Stage, invalid: InvalidRows) -> None:
    z1, z2 = stage.pair.pinion.z, abs(stage.pair.gear.z)
    invalid.reject(
        (z1 < 6) | (z1 > 500),
        "At this module and ratio, center_distance = {a:g} mm gives the pinion {z1:g} teeth, and it needs 6 "
        "to 500. Change module or center_distance.",
        a=stage.design.center_distance,
        z1=z1,
    )
    invalid.reject(
        z2 < z1,
        "The gear has {z2:g} teeth and the pinion {z1:g}. The pinion is the smaller member: swap the two, "
        "and give the smaller one's torque and speed.",
        z1=z1,
        z2=z2,
    )
    if stage.gear.ring:
        z0 = cutter_teeth(stage.design, stage.pair)
        invalid.reject(
            z2 <= np.maximum(z1, z0),
            "A ring of {z2:g} teeth needs more than its pinion ({z1:g}) and its cutter ({z0:g}). "
            "Raise ratio or mate_teeth, or lower cutter_teeth.",
            z0=z0,
            z1=z1,
            z2=z2,
        )


def _reject_centers(stage: Stage, invalid: InvalidRows) -> None:
    design, pair = stage.design, stage.pair
    z1, z2 = pair.pinion.z, abs(pair.gear.z)
    invalid.reject(
        np.isnan(design.center_distance) & ~(pair.alpha_w > 0),
        "The pair has no working pressure angle: the shifts add up to {shifts:.4g}, with {z1:g} and {z2:g} "
        f"teeth. {'Lower' if stage.gear.ring else 'Raise'} profile_shift or mate_profile_shift.",
        shifts=pair.pinion.x + pair.gear.x,
        z1=z1,
        z2=z2,
    )
    invalid.reject(
        ~((pair.alpha_w > 0) & (abs(pair.gear.x) <= 2)),
        "center_distance = {a:g} mm does not fit {z1:g} and {z2:g} teeth, which stand {a_0:.5g} mm apart "
        "unshifted: no shift of the gear from -2 to 2 makes up for that. Change the teeth, module or "
        "helix_angle.",
        a=design.center_distance,
        a_0=abs(pair.pinion.d + pair.gear.d) / 2,
        z1=z1,
        z2=z2,
    )


def _reject_tip_circle(member: Member, invalid: InvalidRows) -> None:
    change = "Lower" if member.ring else "Raise"
    invalid.reject(
        ~(member.gear.d_a / member.gear.d_b > 1),
        f"The {member.name}'s tip circle lies inside its base circle, where there is no involute. "
        f"{change} {_own(member, 'profile_shift')} or {_own(member, 'addendum')}, or add teeth.",
    )


def _reject_pointed(member: Member, invalid: InvalidRows) -> None:
    land = member.gear.tip_thickness()
    invalid.reject(
        ~(land > 0),
        f"The {member.name}'s teeth are pointed: their top land is {{land:.2g}} mm. Lower "
        f"{_own(member, 'profile_shift')}, {_own(member, 'addendum')} or {_own(member, 'tooth_thinning')}.",
        land=np.round(land, 3),
    )


def _reject_clearance(member: Member, invalid: InvalidRows) -> None:
    clearance = member.engagement.tip_clearance
    invalid.reject(
        clearance < -_ROUNDING,
        f"The {member.name}'s tips reach {{depth:.2g}} mm into the mate's root. Lower "
        f"{_own(member, 'addendum')} or tip_alteration, or deepen the mate's dedendum.",
        depth=-clearance,
    )


def _reject_interference(member: Member, invalid: InvalidRows) -> None:
    invalid.reject(
        ~(member.engagement.start_roll * member.gear.z > 0),
        f"Involute interference: the mate's tip meets the {member.name} inside its base circle, with {{z:g}} "
        f"teeth. Raise {_own(member, 'profile_shift')}, add teeth, or shorten the mate's addendum.",
        z=abs(member.gear.z),
    )


def _reject_tool(member: Member, invalid: InvalidRows) -> None:
    more_teeth = ", or raise cutter_teeth" if member.ring else ""
    invalid.reject(
        member.root.section.tool_flat < -_ROUNDING,
        f"A tip radius of {{radius:.3g}} modules does not fit the {member.name}'s tool. Lower "
        f"{_own(member, 'tool_radius')}, {_own(member, 'dedendum')} or pressure_angle{more_teeth}.",
        radius=member.root.tool_radius,
    )


def _reject_root(member: Member, invalid: InvalidRows) -> None:
    section = member.root.section
    cutter = ", or lower cutter_teeth" if member.ring else ""
    invalid.reject(
        ~((section.chord > 0) & (section.fillet_radius > 0) & (member.root.load.arm > 0)),
        f"The {member.name}'s fillet has no critical section that ISO 6336-3 can rate. Bring "
        f"{_own(member, 'profile_shift')} nearer to 0, or add teeth{cutter}.",
    )


def _reject_rim(member: Member, invalid: InvalidRows) -> None:
    least = 1.75 * member.gear.system.m if member.ring else member.gear.h / 2
    invalid.reject(
        member.rim_thickness <= least,
        "gear_rim_thickness = {rim:g} mm is too thin for ISO 6336-3. Make it more than {least:.4g} mm.",
        rim=member.rim_thickness,
        least=least,
    )


def margins(stage: Stage, rating: Rating) -> dict[str, Floats]:
    """The ten margins, each of the worse member, and their least."""
    design, pair, dynamics = stage.design, stage.pair, rating.loads.dynamics
    pinion, gear = (_member_margins(stage, member) for member in stage.members)
    raw = {name: np.minimum(pinion[name], gear[name]) for name in pinion}
    raw |= {
        "contact_margin": rating.contact_safety / design.min_contact_safety - 1,
        "bending_margin": rating.bending_safety / design.min_bending_safety - 1,
        "tip_interference_margin": pair.ring_tip_gap() / design.module if stage.gear.ring else np.ones(1),
        "contact_ratio_margin": pair.eps_alpha - design.min_contact_ratio,
        "resonance_margin": np.maximum(dynamics.N_S - dynamics.N, dynamics.N - RESONANCE_END),
    }
    return with_least(raw)


def _member_margins(stage: Stage, member: Member) -> dict[str, Floats]:
    design, m, q_s = stage.design, stage.design.module, member.root.section.notch
    least_notch, most_notch = NOTCH_RANGE
    return {
        "undercut_margin": member.root.undercut_reserve,
        "tip_thickness_margin": member.gear.tip_thickness() / m - design.min_tip_thickness,
        "clearance_margin": member.engagement.tip_clearance / m - design.min_tip_clearance,
        "interference_margin": (member.engagement.active_diameter - member.root.form_diameter) / (2 * m),
        "notch_margin": np.minimum(q_s / least_notch - 1, 1 - q_s / most_notch),
    }
