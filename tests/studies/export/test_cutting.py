"""What a drawing adds to the outline: the shop's table, a bore and a kerf."""

import math
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely

from gearstudy.studies._export.design import export_design
from gearstudy.studies._export.options import ExportOptions
from gearstudy.tasks import gear_pair, involute_fit, root_optimize, root_stress, tooth_vibration
from gearstudy.tasks._declare.errors import InputError
from tests.studies.export.readers import SVG, dxf_entities, dxf_pairs, dxf_points, dxf_tolerance
from tests.studies.export.solids import SPUR_RING, TWO_SIDED
from tests.tasks.gear_pair.cases import ISO_INTERNAL, KISSSOFT

SMALL = {"pinion_teeth": 13, "mate_teeth": 14, "profile_shift": 0.05, "mate_profile_shift": 0.1, "module": 1}
RING = SMALL | {
    "mesh": "internal",
    "mate_teeth": 31,
    "profile_shift": 0.5,
    "mate_profile_shift": -0.5,
    "cutter_teeth": 20,
}
VIBRATION = {"teeth": 12, "root_radius": 20, "tip_radius": 26, "bore_radius": 8}


def exported(task, given, path, **options):
    """The notes and warnings in the file, the outline and the radii of the circles."""
    export_design(task, given, path, ExportOptions(**options))
    pairs = dxf_pairs(path)
    note = " ".join(pairs[at + 2][1] for at, (_, text) in enumerate(pairs) if text.startswith("Note "))
    outline, *others = dxf_entities(path)
    circles = [float(entity[40][0]) for entity in others if entity[0] == ["CIRCLE"]]
    return note, shapely.Polygon(dxf_points(outline)), circles


def paper_table(path):
    """Each text of the sheet that has another to its right, with that one."""
    rows = {}
    for text in ezdxf.readfile(path).paperspace().query("TEXT"):
        rows.setdefault(text.dxf.insert.y, []).append(text.dxf.text)
    return dict(row for row in rows.values() if len(row) == 2)


def millimetres(table, *labels):
    return [float(table[label].removesuffix(" mm")) for label in labels]


def distances(points, polygon):
    corners = shapely.get_coordinates(polygon)
    chords = shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
    return chords.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1]


def test_the_table_has_the_published_sizes_and_stays_out_of_the_model_space(tmp_path):
    exported(gear_pair, KISSSOFT, path := tmp_path / "pinion.dxf", hand="left")
    document, table = ezdxf.readfile(path), paper_table(path)
    assert [entity.dxftype() for entity in document.modelspace()] == ["LWPOLYLINE"]
    audit = document.audit()
    assert not audit.errors + audit.fixes
    sizes = millimetres(
        table, "Tip diameter", "Span over 4 teeth", "Size over 2.75 mm balls", "Centre distance"
    )
    assert sizes == pytest.approx([45.692, 16.391, 46.471, 101.845], abs=0.0015)
    expected = {
        "Teeth": "27",
        "Normal module": "1.5 mm",
        "Helix angle": "14°",
        "Hand": "left",
        "Profile shift": "0.3255",
        "Face width": "21.000 mm",
        "Accuracy class (ISO 1328-1)": "6",
        "Mate's teeth": "104",
    }
    assert {label: table[label] for label in expected} == expected


def test_a_root_task_has_the_same_table(tmp_path):
    given = {"teeth": 24, "mate_teeth": 40, "module": 2, "tooth_thinning": 0.1}
    exported(root_stress, given, path := tmp_path / "a.dxf")[1]
    exported(gear_pair, SMALL | {"pinion_teeth": 24, "mate_teeth": 40, "module": 2}, tmp_path / "b.dxf")
    table = paper_table(path)
    assert list(table) == list(paper_table(tmp_path / "b.dxf"))
    # The tables of spans give 7.7165 modules over 3 of 24 teeth.
    span = 2 * 7.7165 - 0.1 * math.cos(math.radians(20))
    sizes = millimetres(table, "Tip diameter", "Root diameter", "Centre distance", "Span over 3 teeth")
    assert sizes == pytest.approx([52, 43, 64, span], abs=1e-3)


@pytest.mark.parametrize(
    "given",
    [TWO_SIDED, SPUR_RING, SPUR_RING | {"coast_pressure_angle": 27}],
    ids=["two-sided", "ring", "both"],
)
def test_the_table_fits_the_drawn_teeth_of_a_ring_or_a_two_sided_gear(given, tmp_path):
    given = given | {"module": 2, "tooth_thinning": 0.1}
    outline = exported(root_stress, given, path := tmp_path / "a.dxf")[1]
    table, teeth, ring = paper_table(path), given["teeth"], "mesh" in given
    diameters = 2 * np.hypot(*shapely.get_coordinates(outline).T)
    drawn = [diameters.min(), diameters.max()]
    assert sorted(millimetres(table, "Tip diameter", "Root diameter")) == pytest.approx(drawn, abs=1e-3)
    assert not [label for label in table if "Span" in label]
    if coast := given.get("coast_pressure_angle"):
        assert table["Normal pressure angle"].endswith(f"° drive, {coast}° coast")
    # At that size, a ball just fits at one place in the space.
    (size,) = millimetres(table, f"Size {'between' if ring else 'over'} 3.4 mm balls")
    center = (size + 3.4 if ring else size - 3.4) / 2 / (math.cos(math.pi / 2 / teeth) if teeth % 2 else 1)
    angles = np.linspace(0.35, 0.65, 4001) * 2 * math.pi / teeth
    room = distances(center * np.column_stack([np.sin(angles), np.cos(angles)]), outline)
    assert room.max() == pytest.approx(1.7, abs=5e-4)


def test_an_svg_has_the_table_as_metadata_and_draws_only_what_is_cut(tmp_path):
    options = ExportOptions(member="gear", outer_diameter="1.4 m")
    export_design(gear_pair, ISO_INTERNAL, path := tmp_path / "ring.svg", options)
    root = ElementTree.parse(path).getroot()
    assert [shape.tag for group in root.iter(f"{SVG}g") for shape in group] == [f"{SVG}path", f"{SVG}circle"]
    assert float(root.find(f".//{SVG}circle").get("r")) == 700
    assert float(root.get("width").removesuffix("mm")) > 1400
    table = dict(line.split(": ") for line in root.find(f"{SVG}metadata").text.strip().splitlines())
    assert table["Teeth"] == "99 (internal)"
    assert millimetres(table, "Size between 21.6 mm balls") == pytest.approx([1154.9], abs=0.02)


@pytest.mark.parametrize(
    ("task", "given", "options", "circle"),
    [
        (gear_pair, SMALL, {"bore": "0.25 in"}, 3.175 - 0.1),
        (gear_pair, RING, {"member": "gear", "outer_diameter": "50"}, 25.1),
        (
            root_optimize,
            {"teeth": 15, "mate_teeth": 40, "module": 2, "profile_shift": 0.3},
            {"bore": "5"},
            2.4,
        ),
        (root_stress, TWO_SIDED | {"module": 2}, {"bore": "5"}, 2.4),
        (tooth_vibration, VIBRATION, {"bore": "16"}, 7.9),
    ],
    ids=["undercut", "ring", "optimised", "two-sided", "vibration"],
)
def test_the_path_lies_half_the_kerf_outside_the_material(task, given, options, circle, tmp_path):
    outline = exported(task, given, tmp_path / "a.dxf", **options)[1]
    note, path, circles = exported(task, given, file := tmp_path / "b.dxf", kerf="200 um", **options)
    assert circles == pytest.approx([circle])
    assert len(dxf_entities(file)) == 2
    assert path.is_valid and "tighter" not in note
    assert outline.contains(path) if "outer_diameter" in options else path.contains(outline)
    vertices = shapely.get_coordinates(path)
    along = np.concatenate([vertices, (vertices[1:] + vertices[:-1]) / 2])
    assert abs(distances(along, outline) - 0.1).max() < dxf_tolerance(file) / 2
    assert abs(distances(shapely.get_coordinates(outline), path) - 0.1).max() < dxf_tolerance(file)
    assert np.hypot(*np.diff(vertices, axis=0).T).min() > dxf_tolerance(file) / 100


def test_a_fillet_tighter_than_the_cut_gives_a_corner_and_a_note_of_what_is_left(tmp_path):
    given = RING | {"gear_tool_radius": 0.02}
    outline = exported(gear_pair, given, tmp_path / "a.dxf", member="gear")[1]
    note, path, _ = exported(gear_pair, given, tmp_path / "b.dxf", member="gear", kerf="0.3")
    assert path.is_valid
    assert abs(distances(shapely.get_coordinates(path), outline) - 0.15).max() < 1e-4
    left = distances(shapely.get_coordinates(outline), path).max() - 0.15
    assert float(re.search(r"leaves up to (\S+) mm", note)[1]) == pytest.approx(left, rel=0.05)
    assert left > 0.01


def test_a_kerf_that_would_leave_material_for_the_mate_is_refused_naming_one_that_does_not(tmp_path):
    with pytest.raises(InputError, match="too wide") as refusal:
        exported(gear_pair, SMALL, tmp_path / "a.dxf", kerf="5")
    assert not list(tmp_path.iterdir())
    widest = re.search(r"about (\S+) mm", str(refusal.value))[1]
    path = exported(gear_pair, SMALL, tmp_path / "a.dxf", kerf=widest)[1]
    result = gear_pair(**SMALL)
    deepest = np.hypot(*shapely.get_coordinates(path).T).min() - float(widest) / 2
    assert deepest < result.design_center_distance - result.gear_tip_diameter / 2
    # The space is about π/2 modules wide.
    assert 0.5 < float(widest) < math.pi / 2


def test_a_rim_thinner_than_the_rated_one_is_pointed_out(tmp_path, caplog):
    given = {"gear_rim_thickness": 2, **SMALL}
    assert "weaker" in exported(gear_pair, given, tmp_path / "a.dxf", member="gear", bore="8")[0]
    assert "weaker" not in exported(gear_pair, given, tmp_path / "a.dxf", member="gear", bore="7")[0]
    assert caplog.text.count("the results assume at least 2 mm") == 1


@pytest.mark.parametrize(
    ("task", "given", "name", "options", "message"),
    [
        (gear_pair, SMALL, "a.step", {"kerf": "0.1"}, r"--kerf does not apply to a \.step file"),
        (gear_pair, SMALL, "a.html", {"member": "gear"}, r"--member does not apply to a \.html"),
        (root_stress, {}, "a.vtu", {"bore": "10"}, "--bore does not apply"),
        (root_stress, {}, "a.dxf", {"member": "gear"}, "which has one gear"),
        (involute_fit, {}, "a.dxf", {"kerf": "0.1"}, "not the outline of a whole gear"),
        (gear_pair, SMALL, "a.dxf", {"member": "wheel"}, "not one of: pinion, gear"),
        (gear_pair, SMALL, "a.stl", {"hand": "left"}, "only to helical"),
        (gear_pair, SMALL, "a.stl", {"outer_diameter": "50"}, "only to a ring"),
        (gear_pair, RING, "a.dxf", {"member": "gear", "bore": "5"}, "Give --outer-diameter"),
        (gear_pair, RING, "a.step", {"member": "gear", "outer_diameter": "34.5"}, "no rim"),
        (gear_pair, SMALL, "a.dxf", {"bore": "10.6"}, "no rim"),
        (gear_pair, SMALL, "a.dxf", {"bore": "0.1", "kerf": "0.2"}, "cannot cut a bore"),
        (gear_pair, SMALL, "a.dxf", {"bore": "3 kg"}, "--bore = '3 kg'"),
        (gear_pair, SMALL, "a.dxf", {"kerf": "-0.1"}, "--kerf = -0.1 is out of range"),
        (gear_pair, SMALL, "a.dxf", {"kerf": "nan"}, "--kerf = "),
        (gear_pair, {"helix_angle": 30, "face_width": 1e5}, "a.step", {}, "Lower face_width"),
        (gear_pair, {"helix_angle": 30, "face_width": 1e5}, "a.stl", {}, "Lower face_width"),
    ],
)
def test_an_option_that_cannot_be_used_is_refused(task, given, name, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        export_design(task, given, tmp_path / name, ExportOptions(**options))
    assert not list(tmp_path.iterdir())


def test_eval_and_export_take_the_same_flags(run_here, ask, tmp_path):
    folder = run_here({"task": "gear-pair", "inputs": SMALL, "vary": {"helix_angle": [10, 20]}}).folder
    settings = [f"{name}={value}" for name, value in SMALL.items()]
    flags = ["--member", "gear", "--bore", "9", "--kerf", "0.004 in", "--hand", "right"]
    first, second = tmp_path / "a.svg", tmp_path / "b.svg"
    ask("eval", "gear-pair", *settings, "helix_angle=20", "--export", first, *flags)
    assert "Warning: The rim under the teeth" in ask("export", folder, second, "--point", 1, *flags).err
    assert first.read_text() == second.read_text()
    assert "Teeth: 14\n" in first.read_text() and "Kerf allowed for: 0.102 mm" in first.read_text()
    assert "--bore does not apply without --export" in ask("eval", "gear-pair", "--bore", 5, code=2).err
    for name in ("rows.csv", "rows.xlsx"):
        assert "--bore does not apply" in ask("export", folder, tmp_path / name, "--bore", 5, code=2).err
