"""What is refused, what breaks a limit, and what the notes say."""

import pytest

from gearstudy.tasks import InvalidDesign, gear_pair, loaded_contact
from gearstudy.tasks._declare.notes import Values, write_notes
from tests.tasks.loaded_contact.cases import BEST_KNOWN, NINE_CASES, QUIET_HELICAL
from tests.tasks.notes import notes_on


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"min_torque": 501}, "min_torque = 501 N·m is above"),
        ({"face_width": 401}, "more than 100 modules"),
        ({"center_distance": 210}, "no shift of the gear from -2 to 2"),
        ({"center_distance": 150}, "no shift of the gear from -2 to 2"),
        ({"profile_shift": -1, "mate_profile_shift": -2}, "no working pressure angle"),
        (
            {"pinion_teeth": 8, "ratio": 20, "profile_shift": -1, "addendum": 0.5},
            "pinion's tip circle lies inside",
        ),
        ({"gear_addendum": 1.3}, "gear's tips reach 0.2 mm into"),
        ({"pinion_teeth": 12, "profile_shift": 1.1, "tip_alteration": 0}, "pinion's teeth are pointed"),
        ({"gear_tooth_thinning": 4}, "gear's teeth are pointed"),
        ({"tool_radius": 0.48}, "the largest that does is 0.4719"),
        ({"pressure_angle": 30, "dedendum": 1.5}, "the tool is pointed"),
        ({"pinion_bore_diameter": 17}, "between 17.2 mm, a fifth of its root diameter, and 78 mm"),
        ({"gear_bore_diameter": 271}, "Change gear_bore_diameter"),
        ({"addendum": 0.5}, "must be at least 0.5 and 1"),
        ({"addendum": 0.5, "tip_alteration": -0.25, "helix_angle": 30}, "must be at least 0.5 and 1"),
        ({"pinion_teeth": 12}, "pinion's fillet or undercut.*Raise profile_shift"),
        ({"pinion_teeth": 40, "mate_teeth": 12}, "gear's fillet or undercut.*the gear's shift"),
        ({"dedendum": 1.02, "tool_radius": 0.55}, "fillet or undercut"),
        ({"torque": 30_000}, "give way by more than 0.1 modules"),
        ({"torque": 1e300}, "give way by more than 0.1 modules"),
        ({"youngs_modulus": 1e-300}, "give way by more than 0.1 modules"),
        ({"torque": 5000, "misalignment_tolerance": 3000}, "give way by more than 0.1 modules"),
    ],
)
def test_a_pair_that_cannot_be_computed_is_refused_with_its_cause(inputs, cause):
    with pytest.raises(InvalidDesign, match=cause):
        loaded_contact(**inputs)


def test_a_tool_radius_rounded_up_is_taken_as_the_largest():
    assert loaded_contact(tool_radius=0.4725) == loaded_contact(tool_radius=0.472)


@pytest.mark.parametrize(
    ("inputs", "broken"),
    [
        ({}, None),
        ({"addendum": 1.15, "tool_radius": 0.2}, None),
        ({"addendum": 1.2, "tool_radius": 0.2}, "clearance_margin"),
        ({"pinion_teeth": 14, "profile_shift": 0.9, "mate_profile_shift": -0.9}, "tip_thickness_margin"),
        ({"addendum": 0.6, "helix_angle": 10}, "contact_ratio_margin"),
    ],
)
def test_the_limits_are_those_of_gear_pair(inputs, broken):
    found, rated = loaded_contact(**inputs), gear_pair(**inputs)
    names = [limit.removesuffix(" >= 0") for limit in loaded_contact.limits]
    assert [name for name in names if getattr(found, name) < 0] == ([broken] if broken else [])
    assert [getattr(found, name) for name in names] == pytest.approx([getattr(rated, name) for name in names])
    assert (broken or "the transmission error is up to") in loaded_contact.verdict(values_of(inputs), None)


def values_of(inputs):
    defaults = {name: declared.default for name, declared in loaded_contact.inputs.items()}
    return Values(defaults | inputs | vars(loaded_contact(**inputs)), set(defaults) - set(inputs))


SOUND = {"tip_relief": 22, "tip_relief_length": 2, "min_torque": 300, "misalignment_tolerance": 2}
# A search for the least error found this pair, whose dips fall between the 32 positions.
BETWEEN_STEPS = {"addendum": 1.03, "dedendum": 1.33, "pressure_angle": 18.73, "profile_shift": 0.02}
BETWEEN_STEPS |= {
    "mate_profile_shift": -0.6,
    "tool_radius": 0.15,
    "tip_relief": 4.71,
    "tip_relief_length": 2.93,
}


def test_a_sound_design_has_no_notes():
    assert notes_on(loaded_contact, **SOUND) == ""


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "Tips carry up to 4.7 % of the load"),
        ({"tip_relief": 12, "tip_relief_length": 1.6}, "Round or chamfer"),
        (SOUND | {"gear_tip_relief_length": 0.2}, "only 0.2 modules long"),
        (SOUND | {"pinion_end_relief": 9, "end_relief_length": 0.02}, "only 0.25 modules long"),
        (SOUND | {"torque": 2000}, "constrain worst_contact_pressure"),
        (SOUND | {"pinion_lead_crown": 70}, "much of it idles"),
        ({"tip_relief": 20}, "give min_torque"),
        (BETWEEN_STEPS, "A peak falls between the steps"),
        (QUIET_HELICAL | NINE_CASES | BEST_KNOWN, "good to about"),
        ({"pinion_teeth": 19, "ratio": 1.025}, "from the 1.025 that was asked for"),
    ],
)
def test_a_note_warns_of_what_the_numbers_hide(inputs, words):
    assert words in notes_on(loaded_contact, **inputs)


def test_notes_name_an_assumed_alignment_and_a_stress_above_the_baselines():
    notes = " ".join(write_notes(loaded_contact.notes, values_of({"pinion_lead_crown": 30}), values_of({})))
    assert "give misalignment_tolerance" in notes and "worst_pinion_root_stress by" in notes
