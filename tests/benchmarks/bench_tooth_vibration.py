"""One tooth's sector against the whole gear, on the same elements."""

from gearstudy.tasks import tooth_vibration
from tests.benchmarks.measure import least_seconds, report
from tests.tasks.tooth_vibration.reference import WholeGearModel

FORTY_TEETH = {"teeth": 40, "root_radius": 37.5, "tip_radius": 42, "bore_radius": 15, "face_width": 20}


def compare(given, **target):
    """The task is timed with all its outputs; the whole gear only up to its modes and static solution."""
    result, design, models = tooth_vibration(**given), tooth_vibration.design(given), []
    sector = least_seconds(lambda: tooth_vibration(**given))
    whole = least_seconds(lambda: models.append(WholeGearModel(design)), repeats=2)
    apart = abs(result.frequencies / models[0].all_frequencies[: design.modes] - 1).max()
    detail = f"{sector * 1e3:.0f} ms against {whole:.2f} s; frequencies agree to {apart:.0e}"
    report(
        f"tooth-vibration, {design.teeth} teeth, over the whole-gear model",
        whole / sector,
        detail=detail,
        **target,
    )


if __name__ == "__main__":
    compare({})
    compare(FORTY_TEETH, at_least=10)
