"""A whole `root_stress` evaluation, beside plain scikit-fem with quadratic triangles.

For each gear, the baseline gets the coarsest mesh of a ladder whose two peaks are within 0.5 % of the
converged ones. Its time covers geometry, mesh, assembly, solve and peaks, but none of the other outputs.
"""

import statistics
from functools import partial

import numpy as np
from skfem import Basis, ElementTriP2, ElementVector, MeshTri2, condense, solve
from skfem.models.elasticity import linear_elasticity, plane_stress

from gearstudy.tasks import InvalidDesign, root_stress
from gearstudy.tasks._fem.grid import half_pitch
from gearstudy.tasks._fem.lagrange import gauss, piecewise
from gearstudy.tasks._fem.spacing import Density
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._fem.whole_model import whole_model
from gearstudy.tasks._geometry.polar import as_columns
from tests.benchmarks.measure import least_seconds, report
from tests.tasks.fem.builds import runnable_builds, using_build
from tests.tasks.spur_root.gears import usual_inputs, valid_designs

GEARS = 8
LADDER = [Density(flank=2, step=0.7, rim=0.4, across=2, order=2).times(1.15**k) for k in range(14)]
# A 9-node cell as two 6-node triangles.
HALVES = [[0, 1, 2, 4, 5, 8], [0, 2, 3, 8, 6, 7]]


def plain(inputs, density):
    """Peak tension and compression in MPa, and the number of unknowns."""
    design = root_stress.design(inputs)
    pair, fillet = design.geometry()
    whole = whole_model(half_pitch(fillet, design.model().depth, density), design.model_teeth)
    triangles = whole.cells[:, HALVES].reshape(-1, 6)
    mesh = MeshTri2(as_columns(whole.points).T.copy(), triangles.T.copy())
    basis = Basis(mesh, ElementVector(ElementTriP2()))
    unknowns = np.empty((len(whole.points), 2), int)
    unknowns[triangles] = basis.element_dofs.T.reshape(-1, 6, 2)
    stiffness = linear_elasticity(*plane_stress(1.0, design.poisson_ratio)).assemble(basis)
    load = basis.zeros()
    contact = pair.contact(fillet)
    loaded, shares = whole.flank_shares(contact.radius)
    load[unknowns[loaded]] = as_columns(shares * contact.force)
    displacement = solve(*condense(stiffness, load, D=unknowns[whole.fixed].ravel()))[unknowns] @ [1, 1j]

    # The strain along the outline at its Gauss points, which needs fewer elements than stresses at nodes do.
    arc = np.append(whole.grid.arc, 2 * fillet.length - whole.grid.arc[-2::-1])
    value, slope = piecewise(2, len(arc), tuple(gauss(2)[0]))
    loaded, other = (
        (slope @ displacement[n] / (slope @ whole.points[n])).real for n in map(whole.space, (1, -1))
    )
    surface = SurfaceStress(value @ arc, loaded, -other)
    return design.unit_stress(pair) * np.array([surface.peak_tension, surface.peak_compression]), basis.N


def coarsest(inputs, converged):
    for density in LADDER:
        try:
            peaks, unknowns = plain(inputs, density)
        except InvalidDesign:
            continue
        if abs(peaks / converged - 1).max() <= 0.005:
            return density, unknowns
    raise AssertionError(f"No mesh of the ladder is within 0.5 % for {inputs}")


def peaks(found):
    return np.array([found.tension, found.compression])


def applicable_inputs(random, fillet):
    inputs = usual_inputs(random, fillet)
    unused = root_stress.inapplicable(inputs)
    return {name: value for name, value in inputs.items() if name not in unused}


def compare(fillet, targets):
    designs = valid_designs(fillet, GEARS, seed=1, draw=applicable_inputs)
    converged = [peaks(root_stress(**inputs, solver="reference")) for inputs in designs]
    error = max(abs(peaks(root_stress(**i)) / c - 1).max() for i, c in zip(designs, converged, strict=True))
    meshes = [coarsest(*gear) for gear in zip(designs, converged, strict=True)]

    def all_fast():
        for inputs in designs:
            root_stress(**inputs)

    slow, fast = [], {variant: [] for variant in runnable_builds()}
    for inputs, (density, _) in zip(designs, meshes, strict=True):
        slow.append(least_seconds(partial(plain, inputs, density), repeats=3))
        for variant, times in fast.items():
            with using_build(variant):
                times.append(least_seconds(all_fast, repeats=15) / GEARS)
    slow, unknowns = statistics.mean(slow), statistics.median(count for _, count in meshes)
    for variant, times in fast.items():
        seconds = statistics.mean(times)
        detail = f"{1e3 * seconds:.3f} ms beside {1e3 * slow:.0f} ms with about {unknowns:.0f} unknowns"
        what = f"{fillet}, {'with' if variant == 'avx2' else 'without'} AVX2: speed over plain scikit-fem"
        report(what, slow / seconds, at_least=targets[variant], detail=detail)
    report(f"{fillet}: worst error of {GEARS} gears", 100 * error, at_most=0.5, unit=" %")


if __name__ == "__main__":
    compare("trochoid", {"avx2": 150, "base": 100})
    compare("spline", {"avx2": 100, "base": 60})
