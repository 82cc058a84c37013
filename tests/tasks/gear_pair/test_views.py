import html
import re

import numpy as np
import pytest
import shapely

from gearstudy.tasks import gear_pair
from tests.support import gearstudy
from tests.tasks.gear_pair.cases import KISSSOFT


def picture(title, **given):
    return next(p for p in gear_pair.views.pictures(gear_pair.design(given)) if p.title == title)


def sheet_rows(path):
    """Each row's cells as text, under its symbol or name."""
    rows = re.findall(r"<tr[^>]*>(.*?)</tr>", path.read_text(), re.DOTALL)
    cells = [
        [html.unescape(re.sub("<[^>]*>", "", c)) for c in re.findall("<td.*?</td>", row)] for row in rows
    ]
    return {row[1] if len(row) > 1 and len(row[1]) < 8 else row[0]: row for row in cells if row}


def settings(given):
    return [f"{name}={value}" for name, value in given.items()]


@pytest.mark.parametrize("mesh", ["external", "internal"])
def test_the_safety_curves_are_the_ratings_at_those_torques(mesh):
    pitting, breakage, *_ = picture("Safety against torque", mesh=mesh, life=100).lines
    rated = gear_pair(mesh=mesh, life=100, torque=pitting.x)
    assert pitting.y == pytest.approx(rated.contact_safety)
    assert breakage.y == pytest.approx(rated.bending_safety)


@pytest.mark.parametrize("given", [{"mate_teeth": 71}, {"mesh": "internal", "gear_addendum": 0.8}, KISSSOFT])
def test_the_drawn_teeth_mesh_with_the_backlash_between_them(given):
    given = {"tooth_thinning": 0.1} | given
    gear, pinion, path = (
        shapely.LineString(np.column_stack([line.x, line.y]))
        for line in picture("The teeth in mesh", **given).lines
    )
    rated = gear_pair(**given)
    gap = rated.circumferential_backlash / 2 * np.cos(np.radians(rated.working_pressure_angle))
    assert gear.distance(pinion) == pytest.approx(gap, abs=0.01)
    assert np.hypot(*path.coords[-1]) == pytest.approx(rated.pinion_tip_diameter / 2)


def test_specific_sliding_vanishes_at_the_pitch_point_and_ends_at_the_published_value():
    pinion, gear = picture("Specific sliding", **KISSSOFT).lines
    assert np.interp(0, pinion.x, pinion.y) == pytest.approx(0, abs=1e-3)
    assert (1 - pinion.y) * (1 - gear.y) == pytest.approx(1)
    assert pinion.y[0] == pytest.approx(-0.798, abs=1e-3)


def test_the_sheet_holds_the_published_numbers_and_its_factors_multiply_out(tmp_path):
    gearstudy("eval", "gear-pair", *settings(KISSSOFT), "--export", "sheet.html", cwd=tmp_path)
    rows = sheet_rows(tmp_path / "sheet.html")

    def value(symbol, member=0):
        numbers = rows[symbol][2:-1]
        return float(numbers[min(member, len(numbers) - 1)])

    assert [value("σHG"), value("σHG", 1)] == pytest.approx([819.21, 671.10], rel=1e-3)
    assert [value("σF"), value("σF", 1)] == pytest.approx([222.22, 258.28], rel=1e-3)
    for member in (0, 1):
        strength = np.prod([value(symbol, member) for symbol in ("σHlim", "ZNT", "ZL", "Zv", "ZR")])
        assert strength == pytest.approx(value("σHG", member), rel=2e-3)
        factors = ("σFlim", "YST", "YNT", "YδrelT", "YRrelT", "YX")
        assert np.prod([value(s, member) for s in factors]) == pytest.approx(value("σFG", member), rel=2e-3)
    assert rows["power"][2:] == ["12.5", "kW"]
    assert "torque" not in rows
    assert "Signature" in (tmp_path / "sheet.html").read_text()


def test_eval_leads_with_the_safeties_and_the_limit_that_binds(tmp_path):
    first = gearstudy("eval", "gear-pair", "torque=1500", cwd=tmp_path).stdout.splitlines()[0]
    assert f"{gear_pair(torque=1500).contact_safety:.3f} against pitting of the pinion" in first
    assert first.endswith("The pair fails on pitting of the pinion (contact_margin).")


def test_the_list_of_inputs_starts_with_ten_and_leaves_none_out(tmp_path):
    text = gearstudy("tasks", "gear-pair", cwd=tmp_path).stdout.partition("OUTPUT")[0]
    names = re.findall(r"^  ([a-z_]+) ", text, re.MULTILINE)
    assert names[:3] == ["torque", "speed", "life"]
    assert len(text.split("\n\n")[2].splitlines()) == 1 + 10
    assert sorted(names) == sorted(gear_pair.inputs)
