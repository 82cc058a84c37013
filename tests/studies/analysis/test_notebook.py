"""What a notebook shows of `Results`."""

from xml.etree import ElementTree

from gearstudy.tasks import InvalidDesign
from tests.studies.report.studies import grid


def shown(results):
    return ElementTree.fromstring(results._repr_html_())


def test_a_notebook_shows_the_answer_and_the_best_design(run_here):
    page = shown(run_here(grid(2, minimize=["stress"])))
    assert "The best of 4 designs has stress 4.688 MPa" in "".join(page.itertext())
    assert ["depth", "8 mm", "4 mm", None] in [[cell.text for cell in row] for row in page.iter("tr")]


def test_a_notebook_says_why_nothing_is_feasible(run_here):
    page = shown(run_here(grid(2, minimize=["stress"], constraints=["stress < 1"])))
    assert "none meets stress < 1" in "".join(page.itertext())


def test_users_text_stays_text_in_a_notebook(run_here):
    markup = "<img src='x' onerror='alert(1)'/>&amp;"

    def model(steel):
        if steel == "bad":
            raise InvalidDesign(markup)
        return {"<b>y</b>": 1.0}

    page = shown(run_here({"task": model, "vary": {"steel": [markup, "bad"]}}))
    assert not {"img", "b"} & {element.tag for element in page.iter()}
    assert "".join(page.itertext()).count(markup) == 2 and "<b>y</b>" in page.itertext()
