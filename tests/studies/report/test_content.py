"""What the report says and plots, against the rows."""

import re
import shutil
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

from gearstudy.studies._report.field import outlines
from gearstudy.studies._report.page import write_report
from gearstudy.studies._store.bucket import BucketFolder
from gearstudy.studies._store.folder import open_folder
from gearstudy.tasks import InvalidDesign, root_stress, vectorized
from gearstudy.tasks._declare.views import Field
from tests.studies.report.reading import Report
from tests.studies.report.studies import ODD, TOLERANCE, grid, plate

SEARCH = {
    "task": plate,
    "vary": {"width": {"from": 5, "to": 20}, "depth": {"from": 2, "to": 8}},
    "search": {"trials": 40, "sampler": "random"},
    "goal": {"maximize": ["stress"], "constraints": ["volume >= 4000"]},
}
FILLET = {
    "task": "root-stress",
    "vary": {"tool_radius": [0.2, 0.3, 0.38]},
    "goal": {"minimize": ["tension"]},
    "baseline": {"tool_radius": 0.25},
}


def test_the_first_screen_has_the_answer_and_the_limit_that_binds(report):
    made = report(grid(4, minimize=["volume"], constraints=["stress <= 40"]))
    assert (
        made.answer == "The best of 16 designs has volume 3000 mm³, 37.5% less than the baseline's 4800 mm³."
    )
    assert "Limits that bind stress ≤ 40 at 33.333 MPa. Without it, point 0 has volume 1000 mm³." in made.text
    assert "width 5 12 mm bottom of its range" in made.text and "running" not in made.text
    assert {"volume (mm³)", "width (mm)", "depth (mm)"} <= made.axis_titles()


def test_limits_that_only_together_rule_out_a_better_design_are_named(report):
    made = report(grid(4, minimize=["stress"], constraints=["depth <= 7", "depth * depth <= 50"]))
    assert (
        "None alone. Point 11 has stress 6.25 MPa, but breaks depth ≤ 7 and depth * depth ≤ 50." in made.text
    )


def test_the_contour_holds_each_row_in_its_place(report):
    made = report(grid(4, minimize=["stress"], constraints=["volume <= 8000"]))
    (contour,), (veil,) = made.traces("contour"), made.traces("infeasible", card="stress")
    width, depth = np.meshgrid(contour["x"], contour["y"])
    assert (contour["x"], contour["y"]) == ([5, 10, 15, 20], [2, 4, 6, 8])
    assert contour["z"] == pytest.approx(6000 / (width * depth**2), rel=1e-8)
    assert np.array_equal(veil["z"], 100 * width * depth > 8000)


def test_the_history_is_the_best_feasible_so_far(report):
    made, records = report(SEARCH), []
    for row in made.rows:
        if row["feasible"] and (not records or row["stress"] > records[-1][1]):
            records.append((row["point"], row["stress"]))
    (steps,) = made.traces("best so far")
    assert list(zip(steps["x"], steps["y"], strict=True)) == [*records, (39, records[-1][1])]
    assert made.points("infeasible") == [row["point"] for row in made.rows if not row["feasible"]]


def test_a_tolerance_study_has_its_yield_and_a_histogram_split_at_the_limit(report):
    made = report(TOLERANCE)
    stress = np.array([row["stress"] for row in made.rows])
    assert made.answer.startswith(f"The yield is {np.mean(stress <= 40):.1%}")
    for name, own in (("feasible", stress[stress <= 40]), ("infeasible", stress[stress > 40])):
        (bars,) = made.traces(name, card="stress")
        x = np.array(bars["x"])
        edges = np.append(x, 2 * x[-1] - x[-2]) - (x[1] - x[0]) / 2
        assert bars["y"] == np.histogram(own, edges)[0].tolist() and sum(bars["y"]) == len(own)
        assert np.abs(edges - 40).min() < 1e-9


def test_a_large_scatter_plot_is_binned_but_for_its_best_designs(report):
    made = report(grid(300, minimize=["volume"], constraints=["stress <= 40"]))
    table = pq.read_table(Path(made.folder, "results")).to_pandas()
    feasible = table[table.feasible].sort_values(["volume", "point"])
    assert made.points("leaders") == feasible.point[:200].tolist()
    assert len(made.held["columns"][0]["values"]) <= 401, "the leaders, the sampled lines and the baseline"
    for name, own in (("feasible", feasible), ("infeasible", table[~table.feasible])):
        bins = made.traces(f"{name} bins", section="inputs")[0]
        counts = np.histogram2d(own.volume, own.width, [bins["y"], bins["x"]])[0]
        assert np.array_equal(np.nan_to_num(np.array(bins["z"], dtype=float)), counts)
        assert counts.sum() == len(own)


@pytest.mark.parametrize(("count", "drawn"), [(9000, 9000), (100_000, 20_000)])
def test_a_front_is_whole_up_to_a_size_and_then_keeps_its_knee_and_ends(report, count, drawn):
    study = {"task": vectorized(lambda x: {"y": 1 / x}), "vary": {"x": {"from": 1, "to": count, "step": 1}}}
    made = report(study | {"goal": {"minimize": ["x", "y"]}})
    front = set(made.points("front"))
    assert drawn - 3 <= len(front) <= drawn and {0, count - 1, *made.points("best")} <= front
    assert ("are drawn, evenly" in made.text) == (drawn < count) and made.size < 10e6


def test_a_tasks_pictures_show_the_rows_numbers_and_the_feasible_band(report):
    made = report(FILLET)
    curves = np.array([row["tension_distribution"] for row in made.rows if row["feasible"]])
    place = {"card": "Tension along the fillet"}
    assert made.traces("best: tension", **place)[0]["y"] == pytest.approx(curves[-1], rel=1e-6)
    baseline = root_stress(tool_radius=0.25).tension_distribution
    assert made.traces("baseline: tension", **place)[0]["y"] == pytest.approx(baseline, rel=1e-6)
    band = np.append(curves.min(axis=0), curves.max(axis=0)[::-1])
    assert made.traces("band", **place)[0]["y"] == pytest.approx(band, rel=1e-6)
    assert made.plots[0]["section"] == "answer" and made.plots[0]["layout"]["yaxis"]["scaleanchor"] == "x"
    assert len({(t["marker"]["cmin"], t["marker"]["cmax"]) for t in made.traces("field")}) == 1


def test_a_ring_is_drawn_as_two_loops_with_no_line_across_its_rim(report):
    inputs = {"mesh": "internal", "teeth": 60, "mate_teeth": 20, "module": 1, "mate_profile_shift": -0.0}
    made = report({"task": "root-stress", "inputs": inputs, "vary": {"tool_radius": [0.2]}})
    (ring,) = made.traces("gear", card="The gear")
    lifted = ring["x"].index(None)
    teeth, rim = (
        np.hypot(ring["x"][part], ring["y"][part]) for part in (np.s_[:lifted], np.s_[lifted + 1 :])
    )
    assert teeth.max() < 31.5 < rim.min() == pytest.approx(rim.max())
    assert "with profile shift 0." in made.text


def test_pictures_that_cannot_be_made_give_way_to_the_stored_arrays(report, caplog):
    folder = report(FILLET).folder
    manifest = Path(folder, "manifest.json")
    manifest.write_text(re.sub(r'"revision": \d+', '"revision": -1', manifest.read_text()))
    write_report(open_folder(folder))
    made = Report(folder)
    assert "could not be drawn: root-stress has changed" in made.text and "could not be drawn" in caplog.text
    assert made.answer.startswith("The best of 3") and made.traces("best: tension_distribution")


def test_a_users_arrays_are_plotted_as_they_are_and_a_long_one_keeps_its_peak(report):
    def model(x):
        return {"y": x, "short": [x, 5, 2], "long": 1.0 * (np.arange(50_000) == 31_337)}

    made = report({"task": model, "vary": {"x": [3, 1]}})
    assert made.traces("short")[0]["y"] == [3, 5, 2]
    (long,) = made.traces("long")
    assert long["x"][long["y"].index(1)] == 31_337 and len(long["x"]) <= 2000


def test_filled_contours_have_the_right_area_and_keep_a_hole():
    x, y = (values.ravel() for values in np.meshgrid(np.arange(4.0), np.arange(4.0)))
    squares = np.array([0, 1, 2, 4, 6, 8, 9, 10])[:, None, None]
    field = Field(np.column_stack([x, y]), (squares + np.array([[0, 1, 5], [0, 5, 4]])).reshape(-1, 3), x, "")

    def areas(level):
        loops = outlines(field, level)
        return sorted(abs(a @ np.roll(b, 1) - b @ np.roll(a, 1)) / 2 for a, b in (loop.T for loop in loops))

    assert [areas(level) for level in (-np.inf, 0.5, 1.25, 4)] == [[1, 9], [1, 7.5], [4.5], []]


@pytest.mark.parametrize(
    "goal", ["loss", "huge", "rare", "level", "passes", "rate", "loss level", "huge passes rare"]
)
def test_odd_values_lose_no_part_of_the_page(report, goal):
    made = report(ODD | {"goal": {"minimize": goal.split()}})
    assert {"pictures", "causes"} <= set(made.sections) and ("inputs" in made.sections or goal == "huge")
    assert "18 failed" in made.text and "ValueError: rate 1000.0 diverged" in made.text


def test_with_nothing_feasible_the_nearest_miss_is_shown(report):
    made = report(grid(4, minimize=["stress", "volume"], constraints=["stress <= 1"]))
    assert made.answer == "Nothing is feasible: of 16 computed designs, none meets stress <= 1."
    assert (
        "nearest miss point 15" in made.text and "Limits that it breaks stress ≤ 1 at 4.6875 MPa" in made.text
    )
    assert "The baseline is infeasible" in made.text and "front" not in made.sections


def test_a_study_of_one_row_has_a_report(report):
    made = report({"task": plate, "inputs": {"width": 10, "depth": 4}})
    assert made.answer == "1 design, computed." and "stress 37.5 MPa" in made.text


def test_no_ok_row_leaves_the_causes_grouped(report):
    def never(x):
        raise InvalidDesign(f"tip of {x / 7:.3f} mm is pointed") if x else KeyError("k")

    made = report({"task": never, "vary": {"x": [0, 1, 2, 3]}, "goal": {"minimize": ["y"]}})
    assert made.answer.startswith("No design could be computed") and made.sections == ["answer", "causes"]
    assert "3 75.0% 1 tip of 0.143 mm is pointed" in made.text and "1 25.0% 0 KeyError" in made.text


@pytest.mark.parametrize("study", [SEARCH, TOLERANCE, grid(6, minimize=["stress", "volume"])])
def test_a_running_study_has_a_report_from_its_first_moment(run_here, study):
    place = run_here(study).folder
    folder, (part,) = open_folder(place), Path(place, "results").iterdir()
    with folder.locked():
        for count in (9, 2, 1, 0):
            pq.write_table(pq.read_table(part).slice(0, count), part) if count else shutil.rmtree(part.parent)
            write_report(folder)
            text = Report(place).text
            assert f"running, {count} done" in text and "could not be drawn" not in text


def test_a_report_states_a_new_question_and_is_written_to_a_bucket(run_here):
    place = Path(run_here(grid(4)).folder)
    write_report(BucketFolder(place.as_uri()), maximize="volume / stress", where="width < 12")
    made = Report(place)
    assert "maximize volume / stress where width < 12" in made.text and "could not be drawn" not in made.text
    assert made.points("best") == [7] and "volume / stress (mm³/MPa)" in made.axis_titles()


def test_every_plot_and_the_held_designs_are_in_the_unit_that_the_axis_names(report):
    vary = {"width": [100, 200, 300], "depth": [100, 200]}
    study = {"task": plate, "vary": vary, "baseline": {"width": 200, "depth": 150}}
    made = report(study | {"goal": {"maximize": ["volume"], "constraints": ["volume <= 5000000"]}})
    assert made.answer == "The best of 6 designs has volume 4 L, 33.3% more than the baseline's 3 L."
    assert "volume ≤ 5 L at 4 L. Without it, point 5 has volume 6 L." in made.text
    assert made.traces("contour")[0]["z"] == [[1, 2, 3], [2, 4, 6]]
    volume = next(column for column in made.held["columns"] if column["name"] == "volume")
    assert (volume["unit"], volume["values"]) == ("L", [1, 2, 2, 4, 3, 6, 3])
    axes = [plot["layout"]["yaxis"] for plot in made.plots]
    ranges = [axis["range"] for axis in axes if axis.get("title") == {"text": "volume (L)"}]
    assert ranges == [pytest.approx([0.75, 6.25])] * 2
