from gearstudy.tasks import reducer
from tests.tasks.reducer.test_check_values import DESIGNS, PAPER, PRESET

BENDING_LIMIT_USED = (0.85, 1, 1, 0.85)
MEAN_LIFE = (9748, 56.0, 148.5, 414.8)  # thousand hours


def _row(name, ours, published, style):
    return name, *(f"{a:{style}} ({b:{style}})" for a, b in zip(ours, published, strict=True))


def paper():
    found = [reducer(**design) for design in DESIGNS]
    fitted = [reducer(**design, **PRESET) for design in DESIGNS]
    allowed = reducer.inputs["allowed_bending_stress"].default
    yield "", "Fig. 4, opposite", "Fig. 5, opposite", "Fig. 6, single side", "Fig. 7, straddle"
    yield _row("volume, litres", [r.volume / 1e6 for r in found], [v / 1e6 for v in PAPER["volume"]], ".2f")
    yield _row("mass, kg", [r.mass for r in found], PAPER["mass"], ".2f")
    yield _row("bending limit used", [r.bending_stress / allowed for r in found], BENDING_LIMIT_USED, ".0%")
    yield _row("mean life, 1000 hours", [r.mean_life / 1000 for r in found], MEAN_LIFE, ",.0f")
    yield _row("the same, with two fitted factors", [r.mean_life / 1000 for r in fitted], MEAN_LIFE, ",.0f")
