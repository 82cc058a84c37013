"""The pictures, and the grinder's table."""

import csv
import math

import numpy as np
import pytest
from pytest import approx

from gearstudy.studies._export.design import export_design
from gearstudy.tasks import gear_pair, loaded_contact
from tests.tasks.loaded_contact.cases import NINE_CASES, QUIET_HELICAL, valid_designs


def pictures_of(inputs):
    return loaded_contact.views.pictures(loaded_contact.design(inputs))


def test_the_pictures_show_the_outputs():
    inputs = QUIET_HELICAL | NINE_CASES
    found = loaded_contact(**inputs)
    harris, pattern, by_torque, share, face, root = pictures_of(inputs)
    assert harris.y_down and [line.name for line in harris.lines] == [
        "100 N·m",
        "200 N·m",
        "300 N·m",
        "no load",
    ]
    assert harris.lines[2].x[[0, -1]] == approx([0, 2]) and harris.lines[2].y[32:64] == approx(found.te_curve)
    assert abs(harris.lines[3].y).max() < 0.01
    across, roll = pattern.field.points[pattern.field.values.argmax()]
    row, column = np.unravel_index(found.contact_pattern.argmax(), (16, 24))
    assert pattern.field.values.max() == found.contact_pressure and across == approx(
        1.25 * (column + 0.5), abs=0.7
    )
    rolls = pattern.field.points[:, 1]
    assert (roll - rolls.min()) / np.ptp(rolls) == approx((row + 0.5) / 16, abs=0.04)
    assert by_torque.lines[0].y[-1] == approx(found.te_by_torque[-1])
    assert share.lines[0].y.max() == approx(100 * found.max_load_share)
    assert face.lines[0].y[2:-2] == approx(found.face_load)
    assert [line.y.max() for line in root.lines] == [found.pinion_root_stress, found.gear_root_stress]


def test_any_valid_design_is_drawn():
    for inputs, _ in valid_designs(15, seed=2):
        for picture in pictures_of(inputs):
            assert all(np.isfinite(line.x + line.y).all() for line in picture.lines), inputs


@pytest.fixture(scope="module")
def traces(tmp_path_factory):
    path = tmp_path_factory.mktemp("grinder") / "flanks.tsv"
    modified = {"tip_relief": 12, "tip_relief_length": 1.3, "gear_tip_relief": 0, "gear_profile_crown": 4}
    modified |= {"pinion_lead_slope": -10, "gear_end_relief": 6, "end_relief_length": 0.13}
    export_design(loaded_contact, QUIET_HELICAL | modified, path)
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))

    def column(member, trace, name):
        return np.array(
            [float(row[name]) for row in rows if (row["member"], row["trace"]) == (member, trace)]
        )

    return column


@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_a_profile_trace_runs_from_the_active_diameter_to_the_tip(traces, member):
    rated = vars(gear_pair(**QUIET_HELICAL))
    diameters = traces(member, "profile", "diameter (mm)")
    assert diameters[[0, -1]] == approx(
        [rated[f"{member}_{end}_diameter"] for end in ("active", "tip")], abs=2e-4
    )
    angles = np.degrees(np.sqrt((diameters / rated[f"{member}_base_diameter"]) ** 2 - 1))
    assert traces(member, "profile", "roll angle (degrees)") == approx(angles, abs=2e-3)


def test_the_traces_hold_each_modification_and_never_add_material(traces):
    def removal(member, trace):
        return traces(member, trace, "removal transverse (um)")

    rolls = traces("pinion", "profile", "roll length (mm)")
    start = rolls[-1] - 1.3 * 2.5
    assert abs(rolls - start).min() < 2e-4
    assert removal("pinion", "profile") == approx(np.interp(rolls, [start, rolls[-1]], [0, 12]), abs=2e-3)
    assert removal("gear", "profile")[[0, 20, 40]] == approx([4, 0, 4], abs=1e-3)
    assert removal("pinion", "lead") == approx(np.linspace(10, 0, 41), abs=1e-3)
    places = traces("gear", "lead", "face position (mm)")
    assert removal("gear", "lead") == approx(np.interp(places, [0, 3.9, 26.1, 30], [6, 0, 0, 6]), abs=1e-3)
    base_helix = math.asin(math.sin(math.radians(20)) * math.cos(math.radians(20)))
    assert traces("gear", "lead", "removal normal (um)")[0] == approx(6 * math.cos(base_helix), abs=1e-3)
