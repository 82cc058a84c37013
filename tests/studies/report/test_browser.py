"""The report in headless Chromium. `visit` checks the console, the network and that every plot is drawn."""

import csv
import tomllib
from pathlib import Path
from typing import Annotated

import pytest

from gearstudy.studies import load
from gearstudy.studies._study.source import examples
from gearstudy.tasks import InvalidDesign, Unit
from tests.studies.report.studies import ODD, TOLERANCE, grid


def centre(dot):
    dot.scroll_into_view_if_needed()
    box = dot.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def dots(page, section, name):
    """Of the first plot in the section that has such a trace."""
    find = """(section, name) => [...section.querySelectorAll('.scatterlayer .trace')]
        .findIndex(trace => trace.__data__[0].trace.name === name)"""
    index = page.locator(section).evaluate(find, name)
    return page.locator(f"{section} .scatterlayer .trace").nth(index).locator(".point")


def test_a_click_on_the_front_shows_that_design(report, visit):
    made = report(grid(6, minimize=["stress", "volume"], constraints=["depth <= 7"]))
    front = load(made.folder).pareto().to_pylist()
    page = visit(made)
    chosen, knee = page.locator("#chosen"), next(row for row in front if row["knee"])
    assert f"Point {knee['point']}, the knee" in chosen.inner_text()
    assert dots(page, "#front", "front").count() == len(front)
    page.mouse.click(*centre(dots(page, "#front", "front").last), delay=50)
    page.wait_for_selector(f"#chosen h3:text-is('Point {front[-1]['point']}')")
    lines = [line.split() for line in chosen.inner_text().splitlines()]
    assert ["stress", "300", f"{knee['stress']:.5g}", "MPa"] in lines
    assert ["volume", "1000", f"{knee['volume']:.5g}", "mm³"] in lines
    assert dots(page, "#front", "chosen").count() == 1
    page.mouse.click(*centre(dots(page, "#inputs", "baseline")), delay=50)
    page.wait_for_selector("#floating h3:text-is('Baseline')")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def bright_points(page, name):
    """The points of the front's plot that are not dimmed, as the page draws them."""
    script = "dots => dots.filter(dot => dot.style.opacity > 0.5).map(dot => points[dot.__data__.data])"
    return set(dots(page, "#front", name).evaluate_all(script))


def test_a_brush_picks_out_designs_on_the_front_and_a_box_on_the_front_brushes(report, visit):
    made = report(grid(6, minimize=["stress", "volume"]))
    front = load(made.folder).pareto().to_pylist()
    page = visit(made)
    # The depth axis runs from 2 to 8 in steps of 1.2, so its upper half holds 5.6, 6.8 and 8.
    strip = page.locator("#front .brush[data-name=depth]")
    x, middle = centre(strip)
    drag(page, (x, middle), (x, strip.bounding_box()["y"] - 5))
    page.wait_for_selector(".selection button")
    page.evaluate("showing")
    deep = [row for row in front if row["depth"] > 5]
    assert 0 < len(deep) < len(front)
    assert bright_points(page, "front") == {row["point"] for row in deep}
    assert f"{len(deep)} of {len(front)} on the front, 18 of 36 feasible" in page.inner_text(".selection")
    assert page.inner_text(".selection").startswith("depth 5 to 8.24 mm")
    page.click(".selection button")
    page.evaluate("showing")
    assert len(bright_points(page, "front")) == len(front)

    page.locator("#front .modebar-btn[data-val=select]").click()
    x, y = centre(dots(page, "#front", "front").last)
    drag(page, (x - 12, y - 12), (x + 12, y + 12))
    page.wait_for_selector(".selection button")
    page.evaluate("showing")
    assert bright_points(page, "front") == {front[-1]["point"]}
    assert page.locator(".brush div:visible").count() == 2
    lines = (
        "parallelPlot().data.find(trace => trace.name == 'selected Pareto front').rows.map(r => points[r])"
    )
    assert page.evaluate(lines) == [front[-1]["point"]]


STUDIES = {
    "binned": grid(100, minimize=["stress", "volume"], constraints=["depth <= 7"]),
    "tolerance": TOLERANCE,
    "odd values": ODD | {"goal": {"minimize": ["rate"], "maximize": ["passes"]}},
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_report_of_each_kind_of_study_is_drawn(report, show, name):
    made = report(STUDIES[name])
    assert show(made).locator("h1").inner_text() == made.answer and len(made.plots) > 4


CLIPPED = Path(__file__).with_name("clipped.js").read_text()
PHONE, NARROWEST_TWO_COLUMNS = 360, 910  # px
SCALES_OF_DRAWINGS = """plots => plots.map(plot => plot._fullLayout)
    .filter(layout => layout.yaxis.scaleanchor)
    .map(layout => [layout.xaxis._m, layout.yaxis._m])"""
TRIALS = {"involute-fit": 16, "reducer": 100, "reducer-front": 60, "reducer-stock": 60, "spiral-bevel": 40}


def clipped_at(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.wait_for_selector(f"body[data-drawn='{width}']")
    return page.evaluate(CLIPPED)


def small(example):
    """The example with a few trials or points, or the first rows of its table."""
    path = examples()[example]
    study = tomllib.loads(path.read_text(encoding="utf-8"))
    sweep = study.get("sweep", {})
    if "search" in study:
        study["search"]["trials"] = TRIALS.get(example, 4)
    elif "points" in sweep:
        sweep["points"] = 16
    elif "table" not in sweep:
        study["vary"] = {name: _two_values(axis) for name, axis in study["vary"].items()}
    return study, path


def _two_values(axis):
    return [axis[0], axis[-1]] if isinstance(axis, list) else [axis["from"], axis["to"]]


@pytest.mark.parametrize("example", examples())
def test_an_examples_page_has_units_and_no_clipped_text_down_to_a_phone(report, show, example, tmp_path):
    study, path = small(example)
    if table := study.get("sweep", {}).get("table"):
        (tmp_path / table).write_text("".join(path.with_name(table).read_text().splitlines(True)[:3]))
        study["sweep"]["table"] = str(tmp_path / table)
    made = report(study)
    page = show(made, pruned=True)
    assert {"pictures", "limits"} <= set(made.sections)
    texts = {field.name for field in load(made.folder).table.schema if field.type == "string"}
    assert {title for title in made.axis_titles() if not title.endswith(")")} <= texts
    for x, y in page.locator(".plot").evaluate_all(SCALES_OF_DRAWINGS):
        assert x == pytest.approx(-y, rel=1e-3), "a drawing is to scale"
    titles = page.locator("figure h3").all_text_contents()
    assert len(set(titles)) == len(titles)
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert page.evaluate(CLIPPED) == []
    assert clipped_at(page, PHONE) == []
    # The plots of half cards were narrower on the phone than they will be now.
    page.evaluate("document.querySelectorAll('figure:not(.wide) .plot').forEach(plot => plot.remove())")
    assert clipped_at(page, NARROWEST_TWO_COLUMNS) == []


def test_the_check_for_clipped_text_finds_a_table_that_is_cut_off(report, show):
    page = show(report(grid(2, minimize=["stress"])))
    assert page.evaluate(CLIPPED) == []
    page.locator("#answer table").evaluate("table => table.style.width = '900px'")
    assert "cut off in #answer: MPa" in page.evaluate(CLIPPED)


def test_users_text_stays_text_in_the_report(report, visit, tmp_path):
    markup, closing = "<b>R&amp;D</b>%{x}", "</script><img src=x onerror=alert(1)><!--"
    name = "<i>y</i> $a$ %{y}"

    def model(steel: str, size: Annotated[float, Unit("<u>mm</u>")]):
        if size == 3:
            raise InvalidDesign(closing)
        return {name: size + len(steel), "note": closing, f"{markup} curve": [1, size]}

    with (tmp_path / "t.csv").open("w", newline="") as file:
        rows = [[steel, size, closing] for steel in (markup, "{{ 7*7 }}") for size in (1, 2, 3)]
        csv.writer(file).writerows([["steel", "size", "<s>part</s>"], *rows])
    made = report({"task": model, "sweep": {"table": str(tmp_path / "t.csv")}})
    assert not made.tags & {"img", "i", "u", "s"} and closing in made.text and "{{ 7*7 }}" in made.text
    page = visit(made)
    # A long title is broken into lines.
    lines = "texts => texts.map(t => [...t.childNodes].map(line => line.textContent).join(' '))"
    drawn = page.locator(".plot text").evaluate_all(lines)
    assert {markup, f"{name} (no unit given)", "size (<u>mm</u>)", f"{markup} curve (no unit given)"} <= set(
        drawn
    )
    place = centre(dots(page, "#inputs", "feasible").first)
    page.mouse.move(*place)
    assert f"steel {markup}" in page.locator(".hovertext").text_content()
    page.mouse.click(*place, delay=50)
    page.wait_for_selector("#floating h3:text-is('Point 0')")
    assert closing in page.locator("#floating").inner_text() and page.locator("img, i, u, s").count() == 0
