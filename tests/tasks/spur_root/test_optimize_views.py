"""The pictures and the drawing of an optimised gear."""

from functools import cache

import numpy as np
import pytest

from gearstudy.tasks import root_optimize

GEAR = {"module": 2, "teeth": 25, "min_radius": 0.3}
views = root_optimize.views


@cache
def optimized():
    return root_optimize(**GEAR)


def test_the_pictures_show_the_fillet_found_beside_both_hobs():
    found = optimized()
    pictures = {picture.title: picture for picture in views.pictures(root_optimize.design(GEAR))}
    assert next(iter(pictures)) == "The gear"
    tension, standard, full = pictures["Tension along the fillet"].lines
    np.testing.assert_array_equal(tension.y, found.tension_distribution)
    assert standard.y.max() == pytest.approx(found.baseline_tension, rel=0.005)
    assert full.y.max() == pytest.approx(found.full_radius_tension, rel=0.005)
    for title in ("Fillet shape", "The cutter's tip", "Fillet curvature", "Compression along the fillet"):
        guides = [line.name for line in pictures[title].lines if line.style == "guide"]
        assert guides[:2] == ["standard hob", "full-radius hob"]
    np.testing.assert_array_equal(pictures["Fillet shape"].lines[0].x[::2], found.fillet_x)
    np.testing.assert_allclose(pictures["The cutter's tip"].lines[0].y[1:101], -found.cutter_y[:100])
    np.testing.assert_array_equal(pictures["Progress of the optimiser"].lines[0].y, found.tension_history)


@pytest.mark.parametrize("inputs", [{}, {"dedendum": 1.0, "min_radius": 0.05}], ids=["round", "flat"])
def test_the_drawing_has_the_cutter_open_on_its_own_layer_and_clear_of_the_gear(inputs):
    found = root_optimize(**GEAR | inputs) if inputs else optimized()
    drawing = views.drawing(root_optimize.design(GEAR | inputs))
    gear, cutter = drawing.curves
    assert (gear.layer, gear.closed, cutter.layer, cutter.closed) == ("gear", True, "cutter", False)
    x, y = cutter.vertices.T
    assert y.min() > np.hypot(*gear.vertices.T).max() + 1
    assert (np.diff(x) < 0).all()
    datum = float(drawing.note.split("y = ")[1].split()[0])
    depth = datum - np.interp(found.cutter_x, x[::-1], y[::-1])
    slope = np.angle(np.gradient(found.cutter_x + 1j * found.cutter_y))
    assert abs((depth - found.cutter_y) * np.cos(slope)).max() < drawing.tolerance
    # On the datum line, the rack's tooth is half a pitch thick.
    assert np.interp(datum, y[x > 0][::-1], x[x > 0][::-1]) == pytest.approx(2 * np.pi / 4)


def test_a_fillet_that_no_cutter_makes_has_no_cutter():
    design = root_optimize.design(GEAR | {"method": "reweight"})
    assert [curve.layer for curve in views.drawing(design).curves] == ["gear"]
    assert not [picture for picture in views.pictures(design) if "cutter" in picture.title]


def test_the_exported_mesh_lies_on_the_fillet_found():
    found, model = optimized(), views.plane_model(root_optimize.design(GEAR))
    nodes = model.points[:, 0] + 1j * model.points[:, 1]
    assert abs(nodes - complex(found.fillet_x[0], found.fillet_y[0])).min() < 1e-9
