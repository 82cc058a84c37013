from gearstudy.tasks import spiral_bevel
from tests.tasks.spiral_bevel.test_check_values import DESIGNS, PUBLISHED, SAMPLE_1
from tests.validation.page import error, percent

SHOWN = ["contact_stress", "contact_safety"]
SHOWN += [f"{member}_bending_{what}" for what in ("stress", "safety") for member in ("pinion", "gear")]


def sample():
    found = vars(spiral_bevel(**SAMPLE_1))
    errors = {name: error(found[name], value) for name, value in PUBLISHED.items()}
    yield "output", "published", "ours", "difference"
    for name in SHOWN:
        yield f"`{name}`", PUBLISHED[name], f"{found[name]:.5g}", percent(errors[name])
    yield f"the worst of all {len(errors)} published values", "", "", percent(max(errors.values()))


def article():
    yield "the article's design", "pitting safety", "root safety", "`volume`, litres", "`overlap_ratio`"
    for name, inputs in zip(["start", "optimum"], DESIGNS[:2], strict=True):
        pair = spiral_bevel(**inputs)
        root_safety = min(pair.pinion_bending_safety, pair.gear_bending_safety)
        yield (
            name,
            *(f"{x:.2f}" for x in (pair.contact_safety, root_safety, pair.volume / 1e6, pair.overlap_ratio)),
        )
