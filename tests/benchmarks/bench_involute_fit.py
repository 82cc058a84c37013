"""A fit with all its measures, in each basis."""

from functools import partial

from gearstudy.tasks import involute_fit
from tests.benchmarks.measure import least_seconds, report
from tests.tasks.involute_fit.cases import measured

FITS = {
    "default": {},
    "60 control points of order 8": {"order": 8, "control_points": 60},
    "1000 measured points": {"points": measured(count=1000)},
}

if __name__ == "__main__":
    for name, given in FITS.items():
        naut, scipy = (
            least_seconds(partial(involute_fit, basis=basis, **given), repeats=30)
            for basis in ("naut", "bspline")
        )
        detail = f"{naut * 1e3:.2f} ms against {scipy * 1e3:.2f} ms"
        report(f"involute-fit, {name}: NAUT's time over that of SciPy's basis", naut / scipy, detail=detail)
