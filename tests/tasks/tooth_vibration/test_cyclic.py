import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import brentq
from scipy.special import jv, jvp, yv, yvp

from gearstudy.tasks import tooth_vibration
from gearstudy.tasks._tooth_vibration.analysis import analyse, scales
from gearstudy.tasks._tooth_vibration.modes import lowest_modes
from gearstudy.tasks._tooth_vibration.outline import tooth_outline
from gearstudy.tasks._tooth_vibration.solution import solve
from tests.tasks.tooth_vibration.reference import WholeGearModel

GEARS = {
    "even": {"teeth": 6},
    "odd, many modes": {"teeth": 5, "profile": "s", "modes": 47, "poisson_ratio": 0.49},
    "thin rim": {"teeth": 8, "profile": "arcs", "bore_radius": 0.585, "modes": 1, "poisson_ratio": 0},
    "small bore": {"teeth": 13, "profile": "involute", "root_radius": 0.72, "bore_radius": 0.05},
}


@pytest.fixture(scope="module", params=GEARS.values(), ids=GEARS)
def both(request):
    design = tooth_vibration.design(request.param | {"refinement": 0.5, "face_width": 3})
    result, solution = analyse(design)
    return SimpleNamespace(design=design, result=result, solution=solution, whole=WholeGearModel(design))


def test_the_sector_has_every_mode_of_the_whole_gear(both):
    omega = np.sqrt(both.solution.modes.eigenvalues) / scales(both.design).time
    np.testing.assert_allclose(omega, both.whole.omega, rtol=1e-9)


def test_the_count_of_modes_is_that_of_the_whole_gear(both):
    model, omega = both.solution.model, math.tau * both.whole.all_frequencies * scales(both.design).time
    for below in np.flatnonzero(np.diff(omega) > 1e-6 * omega[1:])[::3]:
        counts = model.count_below(omega[below] * omega[below + 1])
        assert counts @ np.where(model.single, 1, 2) == below + 1


def test_the_sector_responds_as_the_whole_gear_does(both):
    assert both.result.tip_compliance == pytest.approx(both.whole.compliance, rel=1e-4)
    expected = both.whole.amplitude(both.result.response_frequency)
    np.testing.assert_allclose(both.result.response_amplitude, expected, rtol=0, atol=1e-4 * expected.max())


def test_the_exported_fields_solve_the_whole_gear(both):
    whole, solved = both.whole, tooth_vibration.views.solved_mesh(both.design)
    nodes = np.empty(len(solved.points), int)
    nodes[whole.basis.mesh.dofs.element_dofs.T] = solved.cells
    np.testing.assert_allclose(solved.points[nodes, :2].T, whole.basis.mesh.doflocs, atol=1e-14)
    static = solved.point_data["displacement"][nodes, :2].ravel()
    np.testing.assert_allclose(static, 10 * whole.static, rtol=0, atol=1e-3 * static.max())
    shapes = np.array(
        [v[nodes, :2].ravel() for name, v in solved.point_data.items() if name.startswith("mode")]
    ).T
    assert shapes.shape[1] == min(both.design.modes, 10)
    elastic, inertia = (whole.stiffness @ shapes)[whole.free], (whole.mass @ shapes)[whole.free]
    np.testing.assert_allclose(
        elastic, inertia * whole.omega[:10][: shapes.shape[1]] ** 2, atol=1e-4 * abs(elastic).max()
    )
    products = shapes[whole.free].T @ inertia
    np.testing.assert_allclose(products, np.diag(products.diagonal()), rtol=0, atol=1e-9 * products.max())


def test_an_annulus_has_its_exact_frequencies():
    """u = A J1(kr) + B Y1(kr), held at 10 mm and free at 50 mm, where u' + c u/r = 0."""

    def frequency(modulus, c, low, high):
        def free_edge(k):
            j, y = (
                k * slope(1, 50 * k) + c * value(1, 50 * k) / 50 for value, slope in [(jv, jvp), (yv, yvp)]
            )
            return j * yv(1, 10 * k) - y * jv(1, 10 * k)

        return brentq(free_edge, low, high) * math.sqrt(modulus / 8e-9) / math.tau

    torsional = frequency(193_000 / 2.58, -1, 0.005, 0.03)
    radial = frequency(193_000 / (1 - 0.29**2), 0.29, 0.02, 0.06)
    assert (torsional, radial) == pytest.approx((5797.638, 35900.107), abs=1e-3)
    # Teeth half a micrometre deep leave a plain ring.
    ring = {"profile": "arcs", "teeth": 12, "bore_radius": 10, "root_radius": 49.9995, "tip_radius": 50}
    design = tooth_vibration.design(ring)
    modes = solve(tooth_outline(design), design).modes
    found = np.sqrt(modes.eigenvalues[modes.harmonics == 0]) / scales(design).time / math.tau
    np.testing.assert_allclose(found[:2], [torsional, radial], rtol=2e-4)


def test_a_double_mode_within_one_harmonic_is_not_missed():
    """One Lanczos vector sees a double eigenvalue once. Only the count of modes shows the other."""
    eigenvalues = np.sort(np.append(np.arange(1.0, 400) ** 2, 4))
    model = SimpleNamespace(
        teeth=1,
        harmonics=np.arange(1),
        single=np.ones(1, bool),
        load=np.ones(400),
        mass=sparse.identity(400, format="csr"),
        displace=lambda loads: loads / eigenvalues,
        count_below=lambda limit: np.count_nonzero(eigenvalues < limit),
    )
    np.testing.assert_allclose(lowest_modes(model, 3).eigenvalues, [1, 4, 4])
