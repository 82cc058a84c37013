"""tests/benchmarks/bench_loaded_contact.py runs `quiet-helical` with five seeds."""

import numpy as np
from pytest import approx

from gearstudy.studies import run
from gearstudy.tasks import loaded_contact
from tests.support import gearstudy
from tests.test_docs import blocks

HERE = {"workers": 0, "report": False, "progress": False}


def test_quiet_helical_halves_the_error_within_its_constraints(tmp_path):
    best = run("quiet-helical", tmp_path / "quiet", **HERE).best()
    assert best["worst_te_peak_to_peak"] <= 0.56
    assert best["worst_contact_pressure"] <= 1350 and best["worst_tip_load_share"] <= 0.5
    gearstudy("export", "quiet", "flanks.tsv", cwd=tmp_path)
    rows = [line.split("\t") for line in (tmp_path / "flanks.tsv").read_text().splitlines()]
    gear_tip = [row for row in rows if row[:2] == ["gear", "profile"]][-1]
    assert float(gear_tip[6]) == approx(best["tip_relief"], abs=1e-3)


def test_tip_relief_finds_long_relief_and_draws_it_beside_short(tmp_path):
    best = run("tip-relief", tmp_path / "relief", **HERE | {"report": True}).best()
    # Long relief spans the double contact, ε_α - 1 base pitches, and is as deep as one tooth pair bends.
    assert best["tip_relief_length"] == approx((best["transverse_contact_ratio"] - 1) * 2.952, rel=0.2)
    short = loaded_contact(torque=1000, min_torque=250, torque_steps=4, tip_relief=28)
    assert best["tip_relief"] == approx(short.te_curve[0], rel=0.2)
    assert np.argmin(best["te_by_torque"]) == 3 and best["te_by_torque"][3] < 0.25 * short.te_by_torque[3]
    assert best["te_by_torque"][0] > 2 * short.te_by_torque[0]
    page = (tmp_path / "relief" / "report.html").read_text()
    assert "Harris map" in page and "Contact pattern" in page and "could not be drawn:" not in page


def test_the_manual_carries_the_face_load_factor_into_the_rating(capsys):
    code = blocks("docs/tasks/loaded-contact.md", "python")[0]
    exec(code, {})
    assert capsys.readouterr().out.split() == code.rpartition("#")[2].split()
