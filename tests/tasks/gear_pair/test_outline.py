"""The members' outlines, against cutters that are built here as polygons and rolled past them."""

import math

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq
from shapely import affinity

from gearstudy.tasks import InvalidDesign, gear_pair
from gearstudy.tasks._gear_pair.members import stage_of
from gearstudy.tasks._gear_pair.outline import tooth_outline
from tests.tasks.gear_pair.cases import ISO_HELICAL, ISO_INTERNAL, KISSSOFT

UNDERCUT = {"pinion_teeth": 13, "mate_teeth": 14, "profile_shift": 0.05, "mate_profile_shift": 0.1}
RING = {"mesh": "internal", "profile_shift": 0.3, "mate_profile_shift": -0.5, "tooth_thinning": 0.2}


def outline_of(given, name):
    with np.errstate(all="ignore"):
        stage = stage_of(gear_pair.design(given))
    return tooth_outline(stage, getattr(stage, name))


def points_below_the_tip(outline):
    points = np.concatenate([piece(np.linspace(0, 1, 8)) for piece in outline.half_pitch[1:]])
    return points[:, 0] + 1j * points[:, 1]


def rounded(polygon, radius):
    return polygon.buffer(-radius, quad_segs=64).buffer(radius, quad_segs=64)


def assert_touched_but_not_cut(paths, cutter, tolerance):
    """`paths` are those of the outline's points, as the cutter sees them."""
    lines = shapely.linestrings(paths.real, paths.imag)
    shapely.prepare(cutter)
    assert shapely.dwithin(cutter, lines, tolerance).all()
    assert not shapely.intersects(cutter.buffer(-tolerance), lines).any()


def rack_tooth(alpha, dedendum, radius, protuberance):
    """In the normal section, in modules: x along the datum line, y the depth beyond it."""

    def trapezium(angle, half_width, depth):
        sides = [(half_width - (y - depth) * math.tan(angle), y) for y in (-4, dedendum)]
        return rounded(shapely.Polygon(sides + [(-x, y) for x, y in reversed(sides)]), radius)

    # The protuberance's flank touches the same round as a main flank that is moved out by s_pr.
    depth = dedendum - radius
    center = math.pi / 4 - depth * math.tan(alpha) + (protuberance - radius) / math.cos(alpha)
    tooth = trapezium(alpha, math.pi / 4, 0)
    if protuberance:
        return tooth.union(trapezium(alpha / 2, center + radius / math.cos(alpha / 2), depth))
    return tooth


@pytest.mark.parametrize(
    "given",
    [
        {},
        UNDERCUT,
        UNDERCUT | {"helix_angle": 15, "tool_radius": 0.1, "tooth_thinning": 0.4},
        {"helix_angle": 35, "profile_shift": 0.4, "tooth_thinning": 0.3},
        {"pinion_teeth": 60, "profile_shift": 1.1, "helix_angle": 10},
        {"pressure_angle": 25},
        {"protuberance": 0.1, "dedendum": 1.4, "helix_angle": 25},
        {"protuberance": 0.3, "pinion_teeth": 150},
        UNDERCUT | {"protuberance": 0.01},
    ],
    ids=str,
)
def test_the_rack_touches_every_point_of_external_teeth_and_cuts_none(given):
    design, result = gear_pair.design(given), gear_pair(**given)
    m, alpha, beta = 4, math.radians(design.pressure_angle[0]), math.radians(design.helix_angle[0])
    dedendum, radius = design.dedendum[0], result.pinion_pitch_diameter / (2 * m)
    full_round = (math.pi / 4 - dedendum * math.tan(alpha)) * math.cos(alpha) / (1 - math.sin(alpha))
    tool_radius = given.get("tool_radius", min(0.38, full_round - 1e-6))
    tooth = rack_tooth(alpha, dedendum, tool_radius, design.protuberance[0] / m)
    datum = result.pinion_root_diameter / (2 * m) + dedendum
    turn = np.linspace(-12, 12, 3001) / (radius + 6)
    turned = points_below_the_tip(outline_of(given, "pinion"))[:, None] / m * np.exp(1j * turn)
    along = (turned.real + radius * turn) * math.cos(beta) - math.pi / 2
    assert_touched_but_not_cut(along + 1j * (datum - turned.imag), tooth, 1e-4)


def involute(angle):
    return np.tan(angle) - angle


@pytest.mark.parametrize(
    ("given", "tolerance"),
    [
        ({"mesh": "internal"}, 2e-4),
        (RING | {"cutter_teeth": 40, "gear_tool_radius": 0.3}, 2e-4),
        (ISO_INTERNAL | {"cutter_teeth": 30}, 2e-4),
        # The ellipse here is square to the tooth's axis, and not to the radius through its own centre.
        (RING | {"helix_angle": 30}, 1e-3),
    ],
    ids=range(4),
)
def test_the_shaper_touches_every_point_of_a_ring_and_cuts_none(given, tolerance):
    design, result = gear_pair.design(given), gear_pair(**given)
    m, alpha, cos_beta = design.module[0], math.radians(20), math.cos(math.radians(design.helix_angle[0]))
    z, z0 = result.gear_teeth, given.get("cutter_teeth", 24)
    alpha_t = math.atan(math.tan(alpha) / cos_beta)
    widening = design.tooth_thinning[0] / m - 2 * result.gear_profile_shift * math.tan(alpha)
    cutting = brentq(lambda angle: involute(angle) - involute(alpha_t) - widening / (z - z0), 0, 1)
    base = z0 * math.cos(alpha_t) / (2 * cos_beta)
    distance = base * (z - z0) / (z0 * math.cos(cutting))
    radii = np.linspace(base, result.gear_root_diameter / (2 * m) - distance, 150)
    angles = math.pi / (2 * z0) + involute(alpha_t) - involute(np.arccos(base / radii))
    side = np.concatenate([[0], radii * np.exp(1j * angles)])
    top = radii[-1] * np.exp(1j * np.linspace(angles[-1], -angles[-1], 30))
    corners = np.concatenate([side, top[1:-1], side[::-1].conj()])
    tooth = shapely.Polygon(np.column_stack([corners.real, corners.imag * cos_beta]))
    tooth = rounded(tooth, given.get("gear_tool_radius", 0.2))
    tooth = affinity.scale(tooth, 1, 1 / cos_beta, origin=(0, 0))
    points = points_below_the_tip(outline_of(given, "gear")) / m
    from_mid_space = points * np.exp(1j * (math.pi / z - math.pi / 2))
    turn = np.linspace(-12, 12, 3001) / z
    paths = (from_mid_space[:, None] * np.exp(1j * turn) - distance) * np.exp(-1j * turn * z / z0)
    assert_touched_but_not_cut(paths, tooth, tolerance)


@pytest.mark.parametrize(
    "given",
    [KISSSOFT, UNDERCUT, ISO_INTERNAL, RING | {"helix_angle": 20, "gear_addendum": 0.9}],
    ids=range(4),
)
def test_the_members_roll_past_each_other_with_the_reported_backlash(given):
    result, m = gear_pair(**given), given.get("module", 4)
    z1, z2, a = result.design_pinion_teeth, result.gear_teeth, result.design_center_distance
    pinion, gear = (shapely.Polygon(outline_of(given, n).polyline(1e-4 * m)) for n in ("pinion", "gear"))
    ring = given.get("mesh") == "internal"
    if ring:
        gear = shapely.Point(0, 0).buffer(result.gear_root_diameter).difference(gear)
    working_radius = a * z2 / (z2 - z1 if ring else z2 + z1)
    for turn in np.linspace(0, 2 * math.pi / z1, 3, endpoint=False):
        gear_turn = math.pi / z2 + (turn * z1 / z2 if ring else math.pi - turn * z1 / z2)
        moved = affinity.translate(affinity.rotate(pinion, turn, (0, 0), True), 0, a if ring else -a)
        near = shapely.Point(0, working_radius if ring else -working_radius).buffer(8 * m)
        mate = affinity.rotate(gear, gear_turn, (0, 0), True) & near
        assert (moved & mate).area < 1e-4 * m**2
        # Half the backlash lies on either side, measured along the line of action.
        gap = result.circumferential_backlash / 2 * math.cos(math.radians(result.working_pressure_angle))
        assert (moved & near).distance(mate) == pytest.approx(gap, abs=2e-4 * m)


def test_random_members_are_simple_and_have_the_reported_diameters():
    rng, drawn = np.random.default_rng(5), 0
    for _ in range(40):
        given = {
            "mesh": rng.choice(["external", "internal"]),
            "pinion_teeth": int(rng.integers(8, 50)),
            "ratio": rng.uniform(1, 4),
            "pressure_angle": rng.uniform(14, 28),
            "helix_angle": rng.choice([0, rng.uniform(0, 45)]),
            "profile_shift": rng.uniform(-0.5, 1.2),
            "mate_profile_shift": rng.uniform(-1, 1),
            "dedendum": rng.uniform(1.1, 1.5),
            "tooth_thinning": rng.uniform(0, 0.5),
            "protuberance": rng.choice([0, 10 ** rng.uniform(-6, -0.5)]),
        }
        try:
            result = gear_pair(**given)
        except InvalidDesign:
            continue
        for name in ("pinion", "gear"):
            outline = outline_of(given, name)
            ends = np.array([piece(np.array([0.0, 1.0])) for piece in outline.half_pitch])
            np.testing.assert_allclose(ends[1:, 0], ends[:-1, 1], atol=1e-6, rtol=0)
            vertices = outline.polyline(0.01)
            assert shapely.LinearRing(vertices).is_simple
            diameters = 2 * np.hypot(*vertices.T)
            expected = sorted(getattr(result, f"{name}_{circle}_diameter") for circle in ("root", "tip"))
            if "short of the reported" in " ".join(outline.warnings):
                assert name == "gear" and outline.root_diameter < expected[1]
                expected[1] = outline.root_diameter
            assert [diameters.min(), diameters.max()] == pytest.approx(expected, abs=1e-9)
            drawn += 1
    assert drawn > 30


def test_a_helical_gear_has_the_published_form_diameter():
    found = [outline_of(ISO_HELICAL, name).form_diameter for name in ("pinion", "gear")]
    assert found == pytest.approx([132.248, 839.084], abs=1e-3)


def test_warnings_name_an_involute_that_ends_early_and_tips_that_a_shaper_would_trim():
    assert "The involute ends" in outline_of({"protuberance": 0.3}, "pinion").warnings[-1]
    assert "trim" in outline_of({"mesh": "internal", "cutter_teeth": 14}, "gear").warnings[0]
    assert outline_of({}, "pinion").warnings == outline_of(RING, "gear").warnings == []


def test_a_ring_whose_root_no_rounded_cutter_reaches_has_the_rated_root_and_says_so():
    given = RING | {"pinion_teeth": 13, "mate_teeth": 31, "profile_shift": 0.5, "mate_profile_shift": -0.9}
    outline = outline_of(given, "gear")
    shortfall = (gear_pair(**given).gear_root_diameter - outline.root_diameter) / 2
    assert "addendum of 1.25 modules and a tip radius of 0.2." in outline.cutter
    assert f"{shortfall:.3g} mm short" in outline.warnings[0]


def test_a_ring_whose_cutter_loses_some_of_its_tip_radius_says_that_it_is_weaker():
    assert (
        "weaker"
        in outline_of(
            RING | {"pinion_teeth": 16, "mate_teeth": 36, "gear_tool_radius": 0.25}, "gear"
        ).warnings[0]
    )


def test_a_protuberance_that_leaves_no_involute_is_refused():
    with pytest.raises(InvalidDesign, match="protuberance"):
        outline_of({"protuberance": 2.5}, "pinion")
