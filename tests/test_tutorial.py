"""The tutorial's commands print what it shows, and its story is true."""

import re

import ezdxf
import pytest

from tests.tutorial import PAGE, follow

NUMBER = r"\d+\.?\d*"


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    return folder, follow(folder)


def numbers(pattern, page):
    return [float(number) for number in re.findall(pattern.format(f"({NUMBER})"), " ".join(page.split()))]


def test_the_outputs_are_those_shown(followed):
    printed, shown = followed[1], PAGE.read_text()
    assert re.sub(NUMBER, "#", printed).split() == re.sub(NUMBER, "#", shown).split(), "Run: make tutorial"
    # Another processor may end a search a little earlier or later.
    assert numbers("{}", printed) == pytest.approx(numbers("{}", shown), rel=0.01), "Run: make tutorial"


def test_only_the_optimised_fillet_reaches_the_required_safety(followed):
    today, round_tip, optimised = numbers("{} against root breakage", followed[1])
    assert today < round_tip < 1.4 < optimised


def test_the_ratio_that_is_rated_is_the_one_that_was_found(followed):
    page = followed[1]
    ratio = numbers(" tension {} MPa", page)[-1] / numbers("baseline_tension {} MPa", page)[0]
    quoted, rated = numbers("(?:pinion_root_stress_ratio=|that is ){}", page)
    # Rounded up. Another processor may end the search a little further on.
    assert ratio <= quoted == rated < ratio + 0.015


def test_the_drawing_has_the_pinion_and_its_cutter(followed):
    layers = {entity.dxf.layer for entity in ezdxf.readfile(followed[0] / "pinion.dxf").modelspace()}
    assert "cutter" in layers and len(layers) > 1
