"""The outputs of the spur root tasks."""

from collections.abc import Callable

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._fem.fast import fast_stress
from gearstudy.tasks._fem.kernel.structs import Mesh, Shape
from gearstudy.tasks._fem.outline import circle_shape, spline_shape, trochoid_shape
from gearstudy.tasks._fem.strips import SAFE
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.circle import circle_radius
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import tip_radius
from gearstudy.tasks._root.mate import mate_root
from gearstudy.tasks._spur_root.declaration import RootStress, SpurInputs, StressInputs
from gearstudy.tasks._spur_root.measures import Measures, measure_in_kernel, measure_in_python


def evaluate_inputs(design: StressInputs) -> RootStress:
    """`root-stress`. With the `fast` solver, the kernel draws the fillet too."""
    if design.solver != "fast":
        return evaluate(design, *design.geometry())
    pair = design.pair()
    return _evaluate_in_kernel(design, pair, *_kernel_shape(design, pair), lambda: design.geometry()[1])


def evaluate_hob(design: SpurInputs, pair: Pair, hob: Fillet) -> RootStress:
    """A trochoid, to the bit as `root-stress` gives it."""
    assert hob.tool_radius is not None
    if design.solver != "fast":
        return evaluate(design, pair, hob)
    return _evaluate_in_kernel(design, pair, trochoid_shape(hob.tool_radius), hob.tool_radius, lambda: hob)


def evaluate(design: SpurInputs, pair: Pair, fillet: Fillet, mesh: Mesh = SAFE) -> RootStress:
    """Any fillet that Python has drawn. `mesh` is for the `fast` solver alone."""
    measures = measure_in_python(pair, fillet, surface_stress(design, pair, fillet, mesh))
    return _outputs(design, pair, measures, fillet.tool_radius)


def surface_stress(design: SpurInputs, pair: Pair, fillet: Fillet, mesh: Mesh = SAFE) -> SurfaceStress:
    """By the design's solver."""
    contact = pair.contact(fillet)
    if design.solver == "fast":
        return fast_stress(fillet, contact, design.model(), mesh)
    from gearstudy.tasks._fem.reference import reference_stress

    return reference_stress(fillet, contact, design.model())


def _evaluate_in_kernel(
    design: SpurInputs, pair: Pair, shape: Shape, tool_radius: float | None, draw: Callable[[], Fillet]
) -> RootStress:
    try:
        measures = measure_in_kernel(pair, shape, design.model())
    except InvalidDesign:
        # The Python geometry names the cause more closely, unless it lies in the model.
        mate_root(pair, draw())
        raise
    return _outputs(design, pair, measures, tool_radius)


def _kernel_shape(design: StressInputs, pair: Pair) -> tuple[Shape, float | None]:
    """The fillet as the kernel takes it, and a trochoid's tool radius."""
    if design.fillet == "trochoid":
        radius = tip_radius(pair.gear, design.tool_radius)
        return trochoid_shape(radius), radius
    if design.fillet == "spline":
        bump = design.weight_strength, design.weight_center, design.weight_width
        return spline_shape(pair, design.spline_points, design.spline_start, *bump), None
    asked = design.fillet_radius if design.fillet == "circle" else None
    return circle_shape(circle_radius(pair.gear, asked)), None


def _outputs(design: SpurInputs, pair: Pair, found: Measures, tool_radius: float | None) -> RootStress:
    module, unit = design.module, design.unit_stress(pair)
    x, y, curvature, tension, compression = found.along_fillet
    return RootStress(
        tension=unit * found.tension,
        compression=unit * found.compression,
        iso_stress=unit * found.iso_stress,
        mate_iso_stress=unit * found.mate_iso_stress,
        form_factor=found.form_factor,
        stress_correction_factor=found.stress_correction_factor,
        contact_ratio=found.contact_ratio,
        center_distance=module * pair.center_distance,
        tip_diameter=2 * module * pair.gear.tip_radius,
        root_diameter=2 * module * pair.root_radius,
        tip_thickness=module * pair.gear.tip_thickness,
        mate_tip_thickness=module * pair.mate.tip_thickness,
        load_radius=module * found.load_radius,
        form_radius=module * found.form_radius,
        mate_clearance=module * found.mate_clearance,
        mate_root_clearance=module * found.mate_root_clearance,
        bottom_clearance=module * pair.bottom_clearance,
        applied_load=design.force(pair),
        applied_mate_teeth=int(pair.mate.teeth),
        applied_model_depth=design.model().depth,
        applied_tool_radius=tool_radius,
        undercut=found.undercut,
        fillet_x=module * x,
        fillet_y=module * y,
        fillet_curvature=curvature / module,
        tension_distribution=unit * tension,
        compression_distribution=unit * compression,
    )
