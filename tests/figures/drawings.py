"""The labelled drawings of the manual."""

import numpy as np

from gearstudy.tasks import bevel_root_stress, loaded_contact, reducer, root_stress
from tests.figures.canvas import ACCENT, GUIDE, LIGHT_STEEL, STEEL, WARM, Canvas


def _polar(radius, angle):
    """The angle is clockwise from +y."""
    return 1j * radius * np.exp(-1j * angle)


def tooth():
    teeth, shift, alpha = 20, 0.25, np.radians(20)
    gear = root_stress(teeth=teeth, profile_shift=shift, module=1)
    base, tip, root = teeth / 2 * np.cos(alpha), gear.tip_diameter / 2, gear.root_diameter / 2
    pitch = 2 * np.pi / teeth

    def flank(radius):
        pressure = np.arccos(base / radius)
        on_base = (np.pi / 2 + 2 * shift * np.tan(alpha)) / teeth + np.tan(alpha) - alpha
        return _polar(radius, on_base - np.tan(pressure) + pressure)

    fillet = (gear.fillet_x + 1j * gear.fillet_y)[::4]
    right = np.append(flank(np.linspace(tip, gear.form_radius, 25)), fillet)
    one_pitch = np.append(-right.conj()[::-1], right)
    outline = np.concatenate([one_pitch * np.exp(-1j * pitch * n) for n in (-1, 0, 1)])

    canvas = Canvas(-6.2 + 6.4j, 7.2 + 12.5j)
    canvas.body([*outline, *_polar(root - 0.9, np.linspace(1.5, -1.5, 25) * pitch)])
    circles = {"tip": tip, "reference": teeth / 2, "base": base, "root": root}
    for name, radius in circles.items():
        arc = _polar(radius, np.linspace(-1.5, 1.56, 40) * pitch)
        canvas.guide(arc)
        canvas.text(arc[-1] + 0.1, f"{name} circle", "start", GUIDE)
    canvas.guide([1j * (root - 0.9), 1j * (tip + 0.3)])
    canvas.line(fillet, ACCENT, 4)

    # The force's line touches the base circle.
    load = flank(gear.load_radius)
    touch = base * load / abs(load) * np.exp(1j * np.arccos(base / gear.load_radius))
    tail = load + 0.8 * (load - touch) / abs(load - touch)
    canvas.arrow(tail, load, WARM, 2)
    canvas.label(load, 1.5 + 11.75j, "load point, and the load", WARM)
    canvas.label(0.15 + 1j * tip, 0.6 + 12.15j, "top land")
    canvas.label(-flank(tip - 0.5).conjugate(), -1.6 + 11.9j, "involute flank")
    canvas.label(-fillet[0].conjugate(), -2.4 + 11.45j, "form point")
    canvas.label(fillet[-1], 2.0 + 6.7j, "mid-space")
    canvas.label(fillet[5], 3.6 + 11.4j, "fillet", ACCENT)
    points = gear.fillet_x + 1j * gear.fillet_y
    canvas.label(points[gear.tension_distribution.argmax()], 0.9 + 7.2j, "greatest tension", WARM)
    canvas.label(
        -points[gear.compression_distribution.argmax()].conjugate(), -1.3 + 6.7j, "greatest compression"
    )
    return canvas.svg("A spur gear's tooth, and the names of its parts")


def bevel():
    face_width = 22
    gear = bevel_root_stress(teeth=20, mate_teeth=30, module=4, face_width=face_width)
    pitch, face, root = np.radians([gear.pitch_angle, gear.face_angle, gear.root_angle])
    distance, toe = gear.cone_distance, 1 - gear.face_ratio

    def at_heel(angle):
        """Where the cone of this half angle meets the back cone. The apex is 0, and the axis is +x."""
        return distance / np.cos(angle - pitch) * np.exp(1j * angle)

    outwards = 1j * np.exp(1j * pitch)
    middle = at_heel(pitch)
    back_apex = distance / np.cos(pitch)
    canvas = Canvas(-22 - 6j, 118 + 66j)
    heel_rim = at_heel(root) - 10 * outwards
    toe_rim = toe * heel_rim
    canvas.body(
        [toe * at_heel(root), at_heel(root), heel_rim, heel_rim.real, toe_rim.real, toe_rim], LIGHT_STEEL
    )
    canvas.body([toe * at_heel(root), at_heel(root), at_heel(face), toe * at_heel(face)], STEEL)
    canvas.guide([-6, back_apex + 8])
    canvas.guide([0, middle])
    canvas.guide([at_heel(face), back_apex])
    canvas.line(24 * np.exp(1j * np.linspace(0, pitch, 20)), ACCENT, 1)
    canvas.text(25 + 6j, "pitch angle δ", "start", ACCENT)
    place = canvas.dimension(toe * middle, middle, 9 * outwards)
    canvas.text(place + 1.5 * outwards, "face width b", "end", ACCENT)
    place = canvas.dimension(0, middle, 20 * outwards)
    canvas.text(place + 1.5 * outwards, "cone distance R", "end", ACCENT)
    canvas.label(0j, -5 - 3j, "apex")
    canvas.label(middle + 2 * outwards, 72 + 50j, "heel: the module is given here")
    canvas.label(toe * middle + 1.5 * outwards, 24 + 26j, "toe")
    canvas.label(0.3 * middle, 10 + 15j, "pitch cone")
    canvas.label((1 + toe) / 2 * middle - 2 * outwards, 76 + 38j, "tooth")
    canvas.label((middle + 2 * back_apex) / 3, 85 + 22j, "back cone")
    canvas.text(back_apex + 9, "the gear's axis", "start", GUIDE)
    return canvas.svg("Half of a straight bevel gear, cut along its axis")


def _reducer_shaft(canvas, arrangement, far_distance, origin):
    """The pinion's shaft, turned to lie along x."""
    given = {"arrangement": arrangement, "pinion_teeth": 30, "module": 2, "face_width": 20}
    given |= {"pinion_shaft_diameter": 20, "pinion_near_distance": 45, "pinion_far_distance": far_distance}
    layout = reducer.views.pictures(reducer.design(given))[0]
    parts = {line.name: origin + line.y + 1j * line.x for line in layout.lines}
    canvas.body(parts["pinion's shaft"], LIGHT_STEEL)
    canvas.guide(parts["pinion's axis"])
    centres = {}
    for name, part in [("wheel", "pinion"), ("near bearing", None), ("far bearing", None)]:
        corners = parts[part or f"pinion's {name}"]
        canvas.body(corners, STEEL if part else "white")
        centres[name] = corners[:4].mean()
        canvas.text(centres[name] + 1j * (np.ptp(corners.imag) / 2 + 5), name)
    return centres


def reducer_distances():
    canvas = Canvas(-70 - 68j, 330 + 62j)
    for title, arrangement, far, origin in [
        ("straddle", "straddle", 60, 10),
        ("overhung", "single_side_overhung", 110, 170),
    ]:
        centres = _reducer_shaft(canvas, arrangement, far, origin)
        canvas.text(sum(centres.values()) / 3 + 53j, title, colour=GUIDE)
        for letter, bearing, offset in [("A", "near bearing", -42j), ("B", "far bearing", -56j)]:
            place = canvas.dimension(centres["wheel"], centres[bearing], offset)
            canvas.text(place + 4j, letter, colour=ACCENT)
    return canvas.svg("The distances A and B from a reducer's wheel to its two bearings")


def harris():
    """The best design and the baseline of the example `tip-relief`."""
    canvas = Canvas(-9 - 41j, 111 + 6j)
    for left, name, length in (0, "Long", 1.7), (56, "Short", 1):
        inputs = {"torque": 1000, "min_torque": 250, "torque_steps": 4, "positions": 64, "tip_relief": 28}
        design = loaded_contact.design(inputs | {"tip_relief_length": length})
        for line in loaded_contact.views.pictures(design)[0].lines:
            points = left + 22 * line.x - 1j * line.y
            canvas.line(points, ACCENT if line.style == "curve" else GUIDE, 2)
            canvas.text(points[-1] + 1, line.name, "start")
        canvas.line([left, left - 35j, left + 44 - 35j], GUIDE, 1)
        canvas.text(left + 22 + 3.5j, f"{name} relief: 28 µm over {4 * length:g} mm of roll length")
        canvas.text(left + 22 - 38j, "two mesh cycles", colour=GUIDE)
    for lag in range(0, 40, 10):
        canvas.text(-1 - 1j * lag, f"{lag} µm", "end", GUIDE)
    return canvas.svg("Harris maps of long and short tip relief")


DRAWINGS = {"harris.svg": harris, "tooth.svg": tooth, "bevel.svg": bevel, "reducer.svg": reducer_distances}
