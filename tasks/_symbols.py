"""Textbook symbols and shop words for the inputs of the built-in tasks.

Only those with one meaning are here. F (force, face width), T (torque, teeth), N (teeth, speed), P (power,
pitch) and PD (pitch diameter, diametral pitch) have two.
"""

from collections.abc import Mapping

from gearstudy.tasks._declare.fields import Input

# In lower case, without spaces or punctuation.
_WORDS = {
    "teeth": ("z", "z1", "numberofteeth", "noofteeth", "noteeth", "numteeth", "toothcount"),
    "pinion_teeth": ("z1",),
    "mate_teeth": ("z2", "matingteeth"),
    "gear_teeth": ("z2",),
    "module": ("m", "mn", "mod"),
    "profile_shift": ("x", "x1"),
    "mate_profile_shift": ("x2",),
    "face_width": ("b", "face", "fw"),
    "pressure_angle": ("alpha", "alphan", "α", "αn", "pa"),
    "spiral_angle": ("beta", "betam", "β", "βm"),
    "ratio": ("u", "gearratio"),
}
# Units that name their input.
_UNITS = {"speed": ("rpm",), "power": ("hp", "kW")}


def symbols(inputs: Mapping[str, Input]) -> dict[str, tuple[str, str]]:
    """For each word, the input that it stands for and the unit that it implies, if any."""
    found = {word: (name, "") for name, words in _WORDS.items() if name in inputs for word in words}
    found |= {u.lower(): (name, u) for name, units in _UNITS.items() if name in inputs for u in units}
    if "spiral_angle" in inputs:
        # Its module is the transverse one, and m_n the normal one.
        found.pop("mn", None)
    return found
